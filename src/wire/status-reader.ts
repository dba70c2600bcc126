import * as codec from "../../gen/codec.js";
import { MAX_BYTES } from "../base/limits.js";
import { isBytes, NONE } from "../base/safe.js";
import { Code, isErrorCode, isFault, isOutage } from "../model/code.js";
import { type Detail, ENVELOPE, hasType } from "../model/detail.js";
import { newLink } from "../model/link.js";
import { StandIn } from "../model/stand-in.js";
import { refuse } from "./decode-error.js";
import { fromEnvelope } from "./envelope-reader.js";
import { fromErrorInfo, isFilled, limitMetadata } from "./link-contents.js";
import { parse, unpack } from "./protobuf.js";

/** A `google.rpc.Status`, from any protobuf library. */
export interface StatusLike {
  readonly code: number;
  readonly message: string;
  readonly details: readonly Detail[];
}

interface ReadOptions {
  /** Throw a DecodeError for a corrupt envelope, rather than do without it. */
  readonly strict?: boolean;
  /** The status was written in this process and never left it. */
  readonly local?: boolean;
}

/** The error in bytes from `encode`, or in any `google.rpc.Status`. Throws a DecodeError for other bytes. */
export function decode(bytes: Uint8Array): Error {
  if (!isBytes(bytes)) refuse("the argument must be a Uint8Array");
  if (bytes.length === 0) refuse("there are no bytes");
  // A copy, since the details point into it and the caller may use its buffer again.
  const status = parse(codec.StatusReader, bytes.length > MAX_BYTES ? bytes : new Uint8Array(bytes));
  // Protobuf parses many a message as any other, so the content has to tell.
  if (status.$unknown || !status.details.every(({ typeUrl }) => typeUrl.includes("/"))) {
    refuse("the bytes are not a google.rpc.Status");
  }
  if (!isErrorCode(status.code)) refuse(`${status.code} is not the code of an error`);
  return readStatus(status, { strict: true }).toError();
}

/** The outermost link of the error in a status. */
export function readStatus(status: StatusLike, { strict = false, local = false }: ReadOptions = {}): StandIn {
  const code = isErrorCode(status.code) ? status.code : Code.UNKNOWN;
  const details: Detail[] = [];
  let errorInfo: codec.ErrorInfo | undefined;
  let packed: Detail | undefined;
  for (const { typeUrl, value } of status.details) {
    const item = { typeUrl, value };
    const first = errorInfo ? undefined : unpack(codec.ErrorInfoReader, item);
    if (first) errorInfo = first;
    else if (hasType(item, ENVELOPE)) packed ??= item;
    else details.push(item);
  }

  const link = newLink(status.message);
  try {
    const envelope = packed && parse(codec.EnvelopeReader, packed.value);
    const root =
      envelope && fromEnvelope(envelope, { code, message: status.message, errorInfo, details, local });
    if (root) return root;
  } catch (corrupt) {
    if (strict) throw corrupt;
    link.truncated = true;
  }
  link.code = code;
  link.details = details;
  link.claims = errorInfo && isFilled(errorInfo) ? [fromErrorInfo(errorInfo)] : NONE;
  link.origin = local ? undefined : { service: "" };
  // Beside an envelope the message may be an internal one, and only the envelope could tell.
  if (!packed && isPublicMessage(code, Boolean(errorInfo?.domain || errorInfo?.reason)))
    link.publicText = link.text;
  if (details.length > 0) limitMetadata([link]);
  return new StandIn(link);
}

/** Whether a status without an envelope was worded for callers. An outage's text names hosts and ports. */
export function isPublicMessage(code: Code, declared: boolean): boolean {
  return declared || !(isFault(code) || isOutage(code));
}
