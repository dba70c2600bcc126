/// <reference lib="es2022" preserve="true" />

// Declaring

export { as } from "./ask/as.js";
export { fieldsOf, framesOf, hintsOf, isTruncated, userMessageOf } from "./ask/context-of.js";
export { detailsOf, findDetail, findDetails } from "./ask/details-of.js";
// Asking
export { is } from "./ask/is.js";
// Types
export type { MaskOptions } from "./ask/mask.js";
export { mask } from "./ask/mask.js";
export { codeOf, httpStatusOf } from "./ask/status-of.js";
export { find, rootCause, walk } from "./ask/walk.js";
// Built-in sentinels
export {
  ErrAlreadyExists,
  ErrBadRequest,
  ErrForbidden,
  ErrMethodNotAllowed,
  ErrNotAssigned,
  ErrNotFound,
  ErrNotImplemented,
  ErrNotProvisioned,
  ErrNotSupported,
  ErrNotValid,
  ErrNotYetAvailable,
  ErrQuotaLimitExceeded,
  ErrTimeout,
  ErrUnauthorized,
  ErrUserNotFound,
} from "./declare/built-in-sentinels.js";
export { Code } from "./declare/code.js";
export type { Settings } from "./declare/configure.js";
export { configure } from "./declare/configure.js";
export type { DeclaredError, ErrorClass } from "./declare/define-error.js";
export { defineError } from "./declare/define-error.js";
export { detail } from "./declare/detail.js";
export { join } from "./declare/join.js";
export type { Detail, Identity } from "./declare/link.js";
export type { Annotations, CreateOptions, WrapOptions } from "./declare/options.js";
export type { Frame } from "./declare/parse-stack.js";
export { portable } from "./declare/portable.js";
export { RichError } from "./declare/rich-error.js";
export type { Sentinel } from "./declare/sentinel.js";
export { sentinel } from "./declare/sentinel.js";
// Adding context
export { wrap } from "./declare/wrap.js";
export { wrapThrown } from "./declare/wrap-thrown.js";
export { decode } from "./decode/decode.js";
export { DecodeError } from "./decode/decode-error.js";
export { fromStatus } from "./decode/from-status.js";
export type { Audience, StatusOptions } from "./encode/to-status.js";
// The wire
export { encode, toStatus } from "./encode/to-status.js";
export type { FormatOptions } from "./print/format.js";
// Printing
export { format } from "./print/format.js";
export type { LogRecord } from "./print/to-log.js";
export { toLog } from "./print/to-log.js";
