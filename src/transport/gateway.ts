// grpc-gateway prints a status as JSON, and answers 500 in its place if it does not know one detail's type.

import { type Detail, typeNameOf } from "../model/detail.js";

const STANDARD =
  /^google\.rpc\.(ErrorInfo|RetryInfo|DebugInfo|QuotaFailure|PreconditionFailure|BadRequest|RequestInfo|ResourceInfo|Help|LocalizedMessage)$/;

export function isStandardDetail(item: Detail): boolean {
  return STANDARD.test(typeNameOf(item));
}

/**
 * It forwards some of the request's headers under its prefix. A request may have none of those, and then
 * what shows is a Go client that adds `x-forwarded-host` and, unlike other proxies, no `x-forwarded-proto`.
 */
export function isFromGateway(headers: Iterable<readonly [string, unknown]>): boolean {
  let [host, proto, go] = [false, false, false];
  for (const [name, value] of headers) {
    if (name.startsWith("grpcgateway-")) return true;
    host ||= name === "x-forwarded-host";
    proto ||= name === "x-forwarded-proto";
    go ||= name === "user-agent" && `${value}`.includes("grpc-go/");
  }
  return host && go && !proto;
}
