import { read } from "../base/safe.js";
import { isErrorCode } from "../model/code.js";
import type { ForeignStatus } from "./foreign-status.js";
import { isMadeByGrpcJs, statusIn } from "./grpc-js.js";

/** nice-grpc's `instanceof ServerError` goes by this. */
export const SERVER_ERROR = "@@nice-grpc:ServerError";

/** A ClientError or a ServerError, by the brands that nice-grpc gives them. */
export function niceGrpcStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  const received = read(value, "@@nice-grpc:ClientError") === true;
  if (!received && !(isErrorCode(code) && read(value, SERVER_ERROR) === true)) return undefined;
  const status = statusIn(value, code);
  // A ClientError holds no trailers, so nothing tells whether the server was an internal one.
  return { ...status, received, privateText: received || undefined, local: isMadeByGrpcJs(status) };
}
