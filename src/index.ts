/// <reference lib="es2022" preserve="true" />

// Declaring
export { Code } from "./model/code.js";
export { type Sentinel, sentinel } from "./declare/sentinel.js";
export { type DeclaredError, defineError, type ErrorClass } from "./declare/define-error.js";
export { portable } from "./declare/portable.js";
export type { Identity } from "./model/declaration.js";

// Adding context
export { wrap } from "./declare/wrap.js";
export { wrapThrown } from "./declare/wrap-thrown.js";
export { RichError } from "./declare/rich-error.js";
export { join } from "./declare/join.js";
export { type MaskOptions, mask } from "./ask/mask.js";
export { detail } from "./declare/detail.js";
export { configure, type Settings } from "./declare/configure.js";
export type { Annotations, CreateOptions, WrapOptions } from "./declare/options.js";
export type { Detail } from "./model/detail.js";

// Asking
export { is } from "./ask/is.js";
export { as } from "./ask/as.js";
export { codeOf, httpStatusOf } from "./ask/status-of.js";
export { detailsOf, findDetail, findDetails } from "./ask/details-of.js";
export { fieldsOf, framesOf, hintsOf, isTruncated, userMessageOf } from "./ask/context-of.js";
export { find, rootCause, walk } from "./ask/walk.js";
export type { Frame } from "./stack/frame.js";

// Printing
export { type FormatOptions, format } from "./print/format.js";
export { type LogRecord, toLog } from "./print/to-log.js";

// The wire
export { type Audience, encode, type StatusOptions, toStatus } from "./send/to-status.js";
export { decode, fromStatus } from "./wire/status-reader.js";
export { DecodeError } from "./wire/decode-error.js";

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
