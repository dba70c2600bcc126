import { read, readString } from "../base/safe.js";
import { isErrorCode, isOutage } from "../model/code.js";
import type { ForeignStatus } from "./foreign-status.js";
import { packedDetailsOf } from "./grpc-js.js";

/**
 * A GoogleError, which Google's libraries make of a REST answer, and for a call that they give up on.
 * Over gRPC they pass on grpc-js's error, and version 5 may pass on an HTTP client's.
 */
export function googleGaxStatus(value: object): ForeignStatus | undefined {
  if (!isGoogleError(value)) return undefined;
  const code = read(value, "code");
  if (!isErrorCode(code) || read(value, "metadata") !== undefined) return undefined;
  const local = isOutage(code) && read(value, "details") === undefined;
  return {
    code,
    message: readString(value, "message") ?? "",
    details: packedDetailsOf(value),
    received: true,
    local,
  };
}

/** Version 4 gives some of them no property but `code`. A bundler keeps the names of static methods. */
function isGoogleError(value: object): boolean {
  return "statusDetails" in value || typeof read(read(value, "constructor"), "parseHttpError") === "function";
}
