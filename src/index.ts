/// <reference lib="es2022" preserve="true" />

// Declaring
export { Code } from "./model/code.js";
export { sentinel, type Sentinel, type SentinelOptions } from "./declare/sentinel.js";
export * from "./declare/define-error.js";
export { portable, type PortableOptions } from "./declare/portable.js";
export { addChildren } from "./declare/children.js";
export * from "./declare/built-in-sentinels.js";

// Adding context
export { wrap, wrapThrown, type Outcome, type UnlessNullish } from "./declare/wrap.js";
export { RichError } from "./declare/rich-error.js";
export { join } from "./declare/join.js";
export { mask, type MaskOptions, type MaskTarget } from "./ask/mask.js";
export { badRequest } from "./declare/bad-request.js";
export { detail } from "./declare/detail.js";
export { configure, type Settings } from "./declare/configure.js";

// Asking
export { is } from "./ask/is.js";
export { as, type Match } from "./ask/as.js";
export { codeOf, httpStatusOf } from "./ask/status-of.js";
export { detailsOf, findDetail, findDetails } from "./ask/details-of.js";
export { fieldsOf, framesOf, hintsOf, isTruncated, retryAfterOf, userMessageOf } from "./ask/context-of.js";
export { find, rootCause, walk, type WalkOptions } from "./ask/walk.js";

// Printing
export { format, type FormatOptions } from "./print/format.js";
export { toLog, type LogDetail, type LogLink, type LogRecord } from "./print/to-log.js";

// The wire
export { encode } from "./send/encode.js";
export { toStatus } from "./transport/to-status.js";
export { decode, type StatusLike } from "./wire/status-reader.js";
export { fromStatus } from "./foreign/status-data.js";
export { DecodeError } from "./wire/decode-error.js";

// The other types in all that, so that a declaration file can name each
export type { Identified, Occurrence, OptionalIdentity, ReasonKey } from "./declare/identified.js";
export type { DeclarationOptions } from "./declare/parse-declaration.js";
export type { ErrorConstructorLike, Identity, ReceivedStatus, UserMessage } from "./model/declaration.js";
export type { FieldKinds, FieldTypes, FieldValue, FieldValues, Flat } from "./model/fields.js";
export type { Annotations, CreateOptions, WrapOptions } from "./declare/options.js";
export type { Mode } from "./model/link.js";
export type { Detail } from "./model/detail.js";
export type { StackOptions } from "./stack/stack-options.js";
export type { Frame } from "./stack/frame.js";
export type { Relation } from "./print/outline.js";
export type { Json } from "./model/json.js";
export type { Audience } from "./send/gate/answer.js";
export type { FailedCall, ServerOptions, StatusOptions, Throws } from "./transport/server-options.js";
export type { Relay } from "./send/relay.js";
