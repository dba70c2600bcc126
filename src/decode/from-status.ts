import { Builtin, type Envelope, EnvelopeSchema } from "../../gen/errwire/v1/envelope_pb.js";
import { type ErrorInfo, ErrorInfoSchema } from "../../gen/google/rpc/error_details_pb.js";
import { Code, isErrorCode, isFault, isOutage } from "../declare/code.js";
import { hasType } from "../declare/detail.js";
import { MAX_BYTES } from "../declare/limits.js";
import { type Claim, type Detail, type Link, NONE, newLink, ownLink, type Remote } from "../declare/link.js";
import { attempt, isBytes, read, readString } from "../declare/safe.js";
import { checkEnvelope } from "./check-envelope.js";
import { refuse } from "./decode-error.js";
import { fromErrorInfo, unpackErrorInfo } from "./error-info.js";
import { hashErrorInfo } from "./hash.js";
import { keepNodesFast } from "./node-shape.js";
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

export function readStatus(status: StatusLike, reading?: Reading): Error {
  return new StatusReader(status, reading).error();
}

/** Reads a status's standard details at once, and its envelope when somebody needs the error. */
export class StatusReader implements Remote {
  readonly first: Claim | undefined;
  readonly lone: Link | undefined;
  /** The error as the standard details alone have it. */
  readonly #standard: Link;
  readonly #reading: Reading;
  readonly #info: ErrorInfo | undefined;
  readonly #packed: Detail | undefined;
  #error: Error | undefined;

  constructor(status: StatusLike, reading: Reading = "received") {
    const details: Detail[] = [];
    for (const { typeUrl, value } of status.details) {
      const detail = { typeUrl, value };
      const info = this.#info === undefined && hasType(detail, ErrorInfoSchema) && unpackErrorInfo(detail);
      if (info) this.#info = info;
      else if (hasType(detail, EnvelopeSchema)) this.#packed ??= detail;
      else details.push(detail);
    }
    this.first = this.#info && fromErrorInfo(this.#info);

    const link = newLink(status.message);
    link.code = isErrorCode(status.code) ? status.code : Code.UNKNOWN;
    link.details = details;
    link.claims = this.first ? [this.first] : NONE;
    link.origin = reading === "local" ? undefined : { service: "" };
    // Beside an envelope the message may be an internal one, and only the envelope could tell.
    if (!this.#packed && isPublicMessage(link.code, this.first !== undefined)) link.publicText = link.text;
    this.lone = this.#packed ? undefined : link;
    this.#standard = link;
    this.#reading = reading;
  }

  error(): Error {
    this.#error ??= this.#read();
    return this.#error;
  }

  #read(): Error {
    const link = this.#standard;
    try {
      const whole = this.#packed && this.#unpack(this.#packed);
      if (whole) return whole;
    } catch (corrupt) {
      if (this.#reading === "strict") throw corrupt;
      link.truncated = true;
    }
    return remoteError(link, Builtin.UNSPECIFIED, defaultName(link.claims, Builtin.UNSPECIFIED));
  }

  /** `undefined` if the envelope is stale. */
  #unpack(packed: Detail): Error | undefined {
    const envelope = openEnvelope(packed, this.#info);
    if (envelope.errorInfoHash !== hashErrorInfo(this.#info)) return undefined;
    const { code, details, message } = this.#standard;
    const local = this.#reading === "local";
    const root = readEnvelope(envelope, { code: code as Code, first: this.first, details, local });
    return root.message === message ? root : reworded(root, message);
  }
}

/** Whether a status without an envelope was worded for callers. An outage's text names hosts and ports. */
export function isPublicMessage(code: Code, declared: boolean): boolean {
  return declared || !(isFault(code) || isOutage(code));
}

function openEnvelope(packed: Detail, info: ErrorInfo | undefined): Envelope {
  keepNodesFast();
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
