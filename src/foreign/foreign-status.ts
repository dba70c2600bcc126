import * as codec from "../../gen/codec.js";
import { base64Bytes } from "../base/base64.js";
import { attempt, define, isObject, NONE, read } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import { ENVELOPE, hasType, type UnpackedDetail } from "../model/detail.js";
import type { Fields } from "../model/fields.js";
import { parse } from "../wire/protobuf.js";
import type { StatusLike } from "../wire/status-reader.js";

/** The status in another library's error. */
export interface ForeignStatus extends StatusLike {
  /** It came out of a client. Otherwise a handler in this process wrote it. */
  readonly received: boolean;
  /** The client made it without an answer: its own timeout or abort, or a connection that failed. */
  readonly local?: boolean | undefined;
  /** The message was not written for callers, or may not have been. `false` where it surely was. */
  readonly privateText?: boolean | undefined;
  readonly httpStatus?: number | undefined;
  /** What a response's body holds beside the status. */
  readonly fields?: Fields | undefined;
  /** Further details, which the library does not keep as bytes. */
  readonly unpacked?: readonly UnpackedDetail[] | undefined;
  /** Some detail could not be read. */
  readonly truncated?: boolean;
  /** Several errors in one answer, whose code, message and details are the first's. */
  readonly members?: readonly ForeignStatus[];
}

/** Another library's object, none of whose members has been checked. */
export type Unchecked = Partial<Record<string, unknown>>;

/**
 * What each library's file exports. It knows the library's errors by their shape, so that the core
 * imports no library, and gives `undefined` for any other value. It may throw for a hostile one.
 */
export type LibraryReader = (value: object) => ForeignStatus | undefined;

export const DETAILS_KEY = "grpc-status-details-bin";

const RECEIVED: unique symbol = /* @__PURE__ */ Symbol.for("errwire.received");

/** What the client hooks do to all that comes out of a client. */
export function markReceived(value: unknown): void {
  if (isObject(value)) attempt(() => define(value, RECEIVED, true));
}

export function isMarkedReceived(value: unknown): boolean {
  return read(value, RECEIVED) === true;
}

/** The trailer in metadata that is a plain record, where it is base64. */
export function trailerInRecord(metadata: unknown): Uint8Array | undefined {
  const value = read(metadata, DETAILS_KEY);
  return fromBase64(Array.isArray(value) ? value[0] : value);
}

export function fromBase64(text: unknown): Uint8Array | undefined {
  return typeof text === "string" ? attempt(() => base64Bytes(text)) : undefined;
}

/** `undefined` for no bytes, or corrupt ones. */
export function statusInBytes(bytes: Uint8Array | undefined): StatusLike | undefined {
  return bytes && attempt(() => parse(codec.StatusReader, bytes));
}

/** The call's code and message, with the details that its trailer holds if it is sound. */
export function fromTrailer(
  code: number,
  message: string,
  trailer: Uint8Array | undefined,
): StatusLike & Pick<ForeignStatus, "privateText"> {
  const status = statusInBytes(trailer);
  // A corrupt one may have held an envelope, and only that tells an internal message.
  if (status === undefined) return { code, message, details: NONE, privateText: trailer && true };
  // Connect escapes ":" and "/" in the header, which grpc-js does not undo.
  const same = message === status.message || message === decodeURI(encodeURIComponent(status.message));
  return { code, message: same ? status.message : message, details: status.details };
}

/** The code of an error by its name, such as "NOT_FOUND". Connect spells one of them with a single L. */
export function codeNamed(name: unknown): Code | undefined {
  const code = typeof name === "string" ? read(Code, name === "CANCELED" ? "CANCELLED" : name) : undefined;
  return isErrorCode(code) ? code : undefined;
}

export function hasEnvelope({ details }: StatusLike): boolean {
  return details.some((item) => hasType(item, ENVELOPE));
}
