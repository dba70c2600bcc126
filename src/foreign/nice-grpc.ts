import { read, readString } from "../base/safe.js";
import { isErrorCode } from "../model/code.js";
import type { ForeignStatus } from "./foreign-status.js";
import { isMadeByGrpcJs, statusIn } from "./grpc-js.js";

/** A ClientError or a ServerError, by the brands that nice-grpc gives them. */
export function niceGrpcStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  // A copy of a ClientError loses the brand, and keeps the method's path.
  const received =
    read(value, "@@nice-grpc:ClientError") === true ||
    (readString(value, "path") !== undefined && readString(value, "name") === "ClientError");
  if (!received && !(isErrorCode(code) && read(value, "@@nice-grpc:ServerError") === true)) return undefined;
  const status = statusIn(value, code);
  return { ...status, received, local: isMadeByGrpcJs(status) };
}
