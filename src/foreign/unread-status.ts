import { ErrorInfoReader } from "../../gen/codec.js";
import { isObject, NONE } from "../base/safe.js";
import { annotate } from "../declare/annotate.js";
import { claimMatches, type Declaration } from "../model/declaration.js";
import { ERROR_INFO } from "../model/detail.js";
import { joinLink } from "../model/message.js";
import { StandIn } from "../model/stand-in.js";
import { claimsOn, fromErrorInfo } from "../wire/link-contents.js";
import { firstOf } from "../wire/protobuf.js";
import { readStatus } from "../wire/status-reader.js";
import { type ForeignStatus, hasEnvelope } from "./foreign-status.js";
import { isCopiedFrom, isError } from "./javascript.js";

/** What a client's error carries until a walk first goes below it. Most of the reading is the envelope's. */
export class UnreadStatus {
  readonly #status: ForeignStatus;
  /** That of the client's error. */
  readonly #cause: unknown;

  constructor(status: ForeignStatus, cause: unknown) {
    this.#status = status;
    this.#cause = cause;
  }

  /** Unlike `instanceof`, this runs no trap of a proxy. */
  static is(value: unknown): value is UnreadStatus {
    return isObject(value) && #status in value;
  }

  /** Whether the first identity, which stands beside the envelope, matches. False says nothing of the others. */
  firstMatches(declaration: Declaration): boolean {
    const errorInfo = firstOf(ErrorInfoReader, this.#status.details);
    return errorInfo !== undefined && claimMatches(fromErrorInfo(errorInfo), declaration);
  }

  read(): StandIn {
    const [status, cause] = [this.#status, this.#cause];
    const root = standInFor(status, status.local);
    // Connect keeps the socket's error there. HTTP clients keep scraps that are no errors.
    if (cause !== undefined && root.cause === undefined && isError(cause)) {
      root.cause = cause;
      if (isCopiedFrom(cause, status.message)) root.link.publicText = undefined;
    }
    return root;
  }
}

/** The outermost link of the error in a status. `local` is for one that no other process sent. */
export function standInFor(status: ForeignStatus, local = false): StandIn {
  if (status.members) {
    const link = joinLink(status.members.map((member) => standInFor(member)));
    link.origin = { service: "" };
    return new StandIn(link);
  }
  const root = readStatus(status, { local });
  const { link } = root;
  const { unpacked, fields } = status;
  if (unpacked?.length) {
    // The error takes its name from an identity, and a message that comes with one was worded for callers.
    const claims = claimsOn({ claims: link.claims, details: NONE, unpacked });
    if (claims !== link.claims && !hasEnvelope(status)) link.publicText = link.text;
    link.claims = claims;
    link.unpacked = unpacked.filter(({ typeName }) => typeName !== ERROR_INFO);
  }
  if (status.privateText && !hasEnvelope(status)) link.publicText = undefined;
  if (status.truncated) link.truncated = true;
  link.httpStatus ??= status.httpStatus;
  if (fields) annotate(link, { fields });
  return root;
}
