// grpc-gateway prints a status as JSON, and answers 500 in its place if it does not know one detail's type.

import { invoke } from "../../base/safe.js";
import { entriesOf } from "../../foreign/trailers.js";
import { type Detail, typeNameOf } from "../../model/detail.js";

const STANDARD =
  /^google\.rpc\.(ErrorInfo|RetryInfo|DebugInfo|QuotaFailure|PreconditionFailure|BadRequest|RequestInfo|ResourceInfo|Help|LocalizedMessage)$/;

export function isStandardDetail(item: Detail): boolean {
  return STANDARD.test(typeNameOf(item));
}

/**
 * It is a Go client that forwards some of the request's headers under its prefix. A request may have none of
 * those, and then it still adds `x-forwarded-host` and, unlike other proxies, no `x-forwarded-proto`.
 * Any other client with such headers is an edge that passes them on.
 */
export function isFromGateway(headers: unknown): boolean {
  if (!/\bgrpc-go\/\S*$/.test(`${invoke(headers, "get", "user-agent")}`)) return false;
  const names = entriesOf(headers).map(([name]) => name);
  return (
    names.some((name) => name.startsWith("grpcgateway-")) ||
    (names.includes("x-forwarded-host") && !names.includes("x-forwarded-proto"))
  );
}
