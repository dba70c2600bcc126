import { read } from "../base/safe.js";
import { isErrorCode } from "../model/code.js";
import type { ForeignStatus } from "./foreign-status.js";
import { isMadeByGrpcJs, statusIn } from "./grpc-js.js";

/** A ClientError or a ServerError, by the brands that nice-grpc gives them. */
export function niceGrpcStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  const received = read(value, "@@nice-grpc:ClientError") === true;
  if (!received && !(isErrorCode(code) && read(value, "@@nice-grpc:ServerError") === true)) return undefined;
  const status = statusIn(value, code);
  return { ...status, received, local: isMadeByGrpcJs(status) };
}
