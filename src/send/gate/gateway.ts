// grpc-gateway prints a status as JSON, and answers 500 in its place if it does not know one detail's type.

import { invoke } from "../../base/safe.js";
import { namesIn } from "../../foreign/trailers.js";
import { type Detail, typeNameOf } from "../../model/detail.js";

const STANDARD =
  /^google\.rpc\.(ErrorInfo|RetryInfo|DebugInfo|QuotaFailure|PreconditionFailure|BadRequest|RequestInfo|ResourceInfo|Help|LocalizedMessage)$/;

export function isStandardDetail(item: Detail): boolean {
  return STANDARD.test(typeNameOf(item));
}

/**
 * It is a Go client that adds `x-forwarded-host`. It passes on some of the request's headers under its prefix,
 * and unlike other proxies adds no `x-forwarded-proto`. Any other client that has both the prefix and that
 * host is an edge that forwards them.
 */
export function isFromGateway(headers: unknown): boolean {
  if (headers === undefined) return false;
  const names = namesIn(headers);
  const hasPrefix = names.some((name) => name.startsWith("grpcgateway-"));
  if (!names.includes("x-forwarded-host")) return hasPrefix;
  const isGo = /\bgrpc-go\/\S*$/.test(`${invoke(headers, "get", "user-agent")}`);
  return isGo && (hasPrefix || !names.includes("x-forwarded-proto"));
}
