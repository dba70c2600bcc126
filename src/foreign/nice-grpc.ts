import { read } from "../base/safe.js";
import { isErrorCode } from "../model/code.js";
import type { ForeignStatus } from "./foreign-status.js";
import { statusIn } from "./grpc-js.js";

/** A ClientError or a ServerError, by the brands that nice-grpc gives them. */
export function niceGrpcStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  const received = read(value, "@@nice-grpc:ClientError") === true;
  const thrown = isErrorCode(code) && read(value, "@@nice-grpc:ServerError") === true;
  return received || thrown ? { ...statusIn(value, code), received } : undefined;
}
