/// <reference lib="es2022" preserve="true" />

// Declaring
export { Code } from "./model/code.js";
export { sentinel } from "./declare/sentinel.js";
export { defineError } from "./declare/define-error.js";
export { portable } from "./declare/portable.js";
export { addChildren } from "./declare/subclasses.js";

// Adding context
export { wrap } from "./declare/wrap.js";
export { wrapThrown } from "./declare/wrap-thrown.js";
export { RichError } from "./declare/rich-error.js";
export { join } from "./declare/join.js";
export { mask } from "./ask/mask.js";
export { badRequest } from "./declare/bad-request.js";
export { detail } from "./declare/detail.js";
export { configure } from "./declare/configure.js";

// Asking
export { is } from "./ask/is.js";
export { as } from "./ask/as.js";
export { codeOf, httpStatusOf } from "./ask/status-of.js";
export { detailsOf, findDetail, findDetails } from "./ask/details-of.js";
export { fieldsOf, framesOf, hintsOf, isTruncated, retryAfterOf, userMessageOf } from "./ask/context-of.js";
export { find, rootCause, walk } from "./ask/walk.js";

// Printing
export { format } from "./print/format.js";
export { toLog } from "./print/to-log.js";

// The wire
export { encode } from "./send/encode.js";
export { toStatus } from "./transport/to-status.js";
export { decode } from "./wire/status-reader.js";
export { fromStatus } from "./foreign/from-status.js";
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

// The types of all that, so that a declaration file can name each
export type { Sentinel, SentinelOptions } from "./declare/sentinel.js";
export type {
  DeclaredClass,
  DeclaredError,
  DefineErrorOptions,
  ErrorClass,
  ErrorClassOptions,
  NoFields,
  WithDefaults,
} from "./declare/define-error.js";
export type { Identified, Occurrence, OptionalIdentity, ReasonKey } from "./declare/identified.js";
export type { PortableOptions } from "./declare/portable.js";
export type { DeclarationOptions } from "./declare/parse-declaration.js";
export type { ErrorConstructorLike, Identity, ReceivedStatus, UserMessage } from "./model/declaration.js";
export type { FieldKinds, FieldTypes, FieldValue, FieldValues, Flat } from "./model/fields.js";
export type { Annotations, CreateOptions, WrapOptions } from "./declare/options.js";
export type { UnlessNullish } from "./declare/wrap.js";
export type { Outcome } from "./declare/wrap-thrown.js";
export type { MaskOptions, MaskTarget } from "./ask/mask.js";
export type { Mode } from "./model/link.js";
export type { Detail } from "./model/detail.js";
export type { Settings } from "./declare/configure.js";
export type { StackOptions } from "./stack/stack-options.js";
export type { Frame } from "./stack/frame.js";
export type { Match } from "./ask/as.js";
export type { WalkOptions } from "./ask/walk.js";
export type { FormatOptions } from "./print/format.js";
export type { LogLink, LogRecord } from "./print/to-log.js";
export type { LogDetail } from "./print/detail-json.js";
export type { Relation } from "./print/outline.js";
export type { Json } from "./model/json.js";
export type { Audience } from "./send/gate/answer.js";
export type { FailedCall, ServerOptions, StatusOptions, Throws } from "./transport/server-options.js";
export type { Relay } from "./send/relay.js";
export type { StatusLike } from "./wire/status-reader.js";
