// Go's types by their family names, with the path of cockroachdb/errors left out.

import type { ErrnoPayload, ErrorTypeMark } from "../../../gen/cockroach/errors_pb.js";
import * as builtIn from "../../declare/built-in-sentinels.js";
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

/** Go's well-known errors, by their type or by the text of `errors.New`. */
const WELL_KNOWN = /* @__PURE__ */ new Map<string, Sentinel>([
  ["context/context.deadlineExceededError", builtIn.ErrTimeout],
  ["internal/poll/*poll.DeadlineExceededError", builtIn.ErrTimeout],
  ["errors.New: file does not exist", builtIn.ErrNotFound],
  ["errors.New: file already exists", builtIn.ErrAlreadyExists],
  ["errors.New: permission denied", builtIn.ErrForbidden],
  ["errors.New: invalid argument", builtIn.ErrNotValid],
  ["errors.New: unsupported operation", builtIn.ErrNotSupported],
  ["issuelink.unimplementedError", builtIn.ErrNotImplemented],
]);

/** The built-in sentinel that means the same as the error. */
export function sentinelFor(type: string, message: string): Sentinel | undefined {
  return WELL_KNOWN.get(type === "errors/*errors.errorString" ? `errors.New: ${message}` : type);
}

export function sentinelForErrno(errno: ErrnoPayload): Sentinel | undefined {
  if (errno.isNotExist) return builtIn.ErrNotFound;
  if (errno.isExist) return builtIn.ErrAlreadyExists;
  if (errno.isPermission) return builtIn.ErrForbidden;
  return errno.isTimeout ? builtIn.ErrTimeout : undefined;
}
