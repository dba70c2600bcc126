// Go's types by their family names, with the path of cockroachdb/errors left out.

import type { ErrnoPayload, ErrorTypeMark } from "../../../gen/cockroach/errors_pb.js";
import {
  ErrAlreadyExists,
  ErrForbidden,
  ErrNotFound,
  ErrNotImplemented,
  ErrNotSupported,
  ErrNotValid,
  ErrTimeout,
} from "../../declare/built-in-sentinels.js";
import type { Sentinel } from "../../declare/sentinel.js";
import { Code, codeName } from "../../model/code.js";
import { nameForReason } from "../../model/message.js";

export function typeOf(mark: ErrorTypeMark | undefined): string {
  return mark?.familyName.replace(/^github\.com\/cockroachdb\/errors\/\w+\/\*/, "") ?? "";
}

/** Whether its reportable payload is a stack. */
export function hasStack(type: string): boolean {
  return (
    type === "withstack.withStack" ||
    /^github\.com\/pkg\/errors\/\*errors\.(withStack|fundamental)$/.test(type)
  );
}

/** What `Error()` gives for a gRPC status. */
export function statusText(code: Code, message: string): string {
  const name = code === Code.CANCELLED ? "Canceled" : nameForReason(codeName(code));
  return `rpc error: code = ${name} desc = ${message}`;
}

/** The built-in sentinel that means the same as one of Go's well-known errors. */
export function sentinelFor(type: string, message: string): Sentinel | undefined {
  switch (type === "errors/*errors.errorString" ? `errors.New: ${message}` : type) {
    case "context/context.deadlineExceededError":
    case "internal/poll/*poll.DeadlineExceededError":
      return ErrTimeout;
    case "errors.New: file does not exist":
      return ErrNotFound;
    case "errors.New: file already exists":
      return ErrAlreadyExists;
    case "errors.New: permission denied":
      return ErrForbidden;
    case "errors.New: invalid argument":
      return ErrNotValid;
    case "errors.New: unsupported operation":
      return ErrNotSupported;
    case "issuelink.unimplementedError":
      return ErrNotImplemented;
    default:
      return undefined;
  }
}

export function sentinelForErrno(errno: ErrnoPayload): Sentinel | undefined {
  if (errno.isNotExist) return ErrNotFound;
  if (errno.isExist) return ErrAlreadyExists;
  if (errno.isPermission) return ErrForbidden;
  return errno.isTimeout ? ErrTimeout : undefined;
}
