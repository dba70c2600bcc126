import { Builtin, type Envelope, EnvelopeSchema } from "../../gen/errwire/v1/envelope_pb.js";
import { type ErrorInfo, ErrorInfoSchema } from "../../gen/google/rpc/error_details_pb.js";
import { Code, isErrorCode, isFault, isOutage } from "../declare/code.js";
import { hasType } from "../declare/detail.js";
import { MAX_BYTES } from "../declare/limits.js";
import { type Detail, type Link, NONE, newLink, ownLink } from "../declare/link.js";
import { attempt, isBytes, read, readString } from "../declare/safe.js";
import { checkEnvelope } from "./check-envelope.js";
import { refuse } from "./decode-error.js";
import { fromErrorInfo, unpackErrorInfo } from "./error-info.js";
import { hashErrorInfo } from "./hash.js";
import { parse } from "./parse.js";
import { readEnvelope } from "./read-envelope.js";
import { defaultName, remoteError } from "./remote-error.js";

/** A `google.rpc.Status`, from any protobuf library. */
export interface StatusLike {
  readonly code: number;
  readonly message: string;
  readonly details: readonly Detail[];
}

/** How a status is read. `strict` throws for a corrupt envelope, and `local` is for one that never left. */
export type Reading = "received" | "strict" | "local";

/** The error that a `google.rpc.Status` stands for. Never throws: what cannot be read is left out. */
export function fromStatus(status: StatusLike): Error {
  const code = read(status, "code") as number;
  return readStatus({ code, message: readString(status, "message") ?? "", details: soundDetails(status) });
}

export function readStatus(status: StatusLike, reading: Reading = "received"): Error {
  const code = isErrorCode(status.code) ? status.code : Code.UNKNOWN;
  const details: Detail[] = [];
  let info: ErrorInfo | undefined;
  let packed: Detail | undefined;
  for (const { typeUrl, value } of status.details) {
    const detail = { typeUrl, value };
    const found = info === undefined && hasType(detail, ErrorInfoSchema) && unpackErrorInfo(detail);
    if (found) info = found;
    else if (hasType(detail, EnvelopeSchema)) packed ??= detail;
    else details.push(detail);
  }

  const open = (): Envelope | undefined => packed && openEnvelope(packed, info);
  const envelope = reading === "strict" ? open() : attempt(open);
  if (envelope && envelope.errorInfoHash === hashErrorInfo(info)) {
    const root = readEnvelope(envelope, { code, first: info, details, local: reading === "local" });
    return root.message === status.message ? root : reworded(root, status.message);
  }

  const link = newLink(status.message);
  link.code = code;
  link.details = details;
  link.claims = info ? [fromErrorInfo(info)] : NONE;
  link.origin = reading === "local" ? undefined : { service: "" };
  link.truncated = packed !== undefined && envelope === undefined;
  // Beside an envelope the message may be an internal one, and only the envelope could tell.
  if (packed === undefined && isPublicMessage(code, info !== undefined)) link.publicText = status.message;
  return remoteError(link, Builtin.UNSPECIFIED, defaultName(link.claims, Builtin.UNSPECIFIED));
}

/** Whether a status without an envelope was worded for callers. An outage's text names hosts and ports. */
export function isPublicMessage(code: Code, declared: boolean): boolean {
  return declared || !(isFault(code) || isOutage(code));
}

function openEnvelope(packed: Detail, info: ErrorInfo | undefined): Envelope {
  const envelope = parse(EnvelopeSchema, packed.value);
  checkEnvelope(envelope);
  // Each identity that points to the ErrorInfo stands for a copy of its names.
  let copies = 0;
  for (const node of envelope.nodes) for (const identity of node.identities) copies += +identity.inErrorInfo;
  if (info && copies * (info.domain.length + info.reason.length) > MAX_BYTES) {
    refuse(`its text expands to more than ${MAX_BYTES} characters`);
  }
  return envelope;
}

/** A hop changed the call's message. Its word stands above the tree. */
function reworded(root: Error, message: string): Error {
  const link = newLink(message);
  link.origin = (ownLink(root) as Link).origin && { service: "" };
  return remoteError(link, Builtin.UNSPECIFIED, "Error", root);
}

function soundDetails(status: unknown): readonly Detail[] {
  const copy = ({ typeUrl, value }: Detail): Detail[] =>
    typeof typeUrl === "string" && isBytes(value) ? [{ typeUrl, value }] : [];
  return (
    attempt(() => (status as StatusLike).details.flatMap((item) => attempt(() => copy(item)) ?? [])) ?? NONE
  );
}
