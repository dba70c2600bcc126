import { attempt, define, findInPrototypes, isObject, NONE, read } from "../base/safe.js";
import { addClaim, inherit } from "../declare/annotate.js";
import { Code, isErrorCode } from "../model/code.js";
import { type Declaration, portables } from "../model/declaration.js";
import { type Link, newLink, ownLink } from "../model/link.js";
import { messageOf } from "../model/message.js";
import { realError, StandIn } from "../model/stand-in.js";
import { ErrorTrace } from "../stack/error-trace.js";
import { Delivered } from "./delivered.js";
import { type ForeignStatus, hasEnvelope } from "./foreign-status.js";
import { OUTGOING } from "./grpc-js.js";
import { abortCodeOf, isCopiedFrom, membersOf, readCause } from "./javascript.js";
import { foreignStatusOf } from "./libraries.js";
import { codeInside, errorHeldBy } from "./nestjs.js";
import { standInFor, UnreadStatus } from "./unread-status.js";

/** The link of any value. Never throws, and never changes the value. */
export function linkOf(value: unknown): Link {
  if (!isObject(value)) return ownLink(value) ?? newLink(messageOf(value));
  return ownLink(value) ?? (StandIn.is(value) ? value.link : (Delivered.recall(value) ?? foreignLink(value)));
}

/** What the value wraps, masked or not. Inside a transport's error that may be a stand-in. */
export function causeOf(value: unknown, link: Link): unknown {
  // Libraries write a `cause` to whatever they catch, and every request shares a sentinel.
  if (link.sentinelName !== undefined) return undefined;
  if (link.carried === undefined) return readCause(value, link.stacked !== undefined);
  if (UnreadStatus.is(link.carried)) link.carried = link.carried.read();
  return StandIn.is(link.carried) ? link.carried.current : link.carried;
}

/** The error inside a transport's, as one from another process. `undefined` for any other value. */
export function remoteOf(value: unknown): unknown {
  const link = linkOf(value);
  if (link.status === "delivered") return realError(causeOf(value, link));
  const status = link.status && isObject(value) ? foreignStatusOf(value) : undefined;
  return status && standInFor(status).toError();
}

/** Makes `remote` the `.cause` of a client's error, and what every question finds inside it. */
export function deliver(carrier: object, remote: unknown): void {
  define(carrier, "cause", remote);
  remember(carrier, bareLink(carrier), remote);
}

function remember(carrier: object, link: Link, carried: unknown): void {
  link.status = "delivered";
  link.carried = carried;
  Delivered.remember(carrier, link);
}

function bareLink(value: object): Link {
  const link = newLink(messageOf(value));
  link.trace = new ErrorTrace(value);
  return link;
}

function foreignLink(value: object): Link {
  const link = bareLink(value);
  const declaration = portableOf(value);
  if (declaration) {
    addClaim(link, declaration, value);
    inherit(link, declaration);
    link.publicText = declaration.publicMessageOf?.(value);
  } else {
    const status = foreignStatusOf(value);
    if (status) attempt(() => (status.received ? addReceived : addPlain)(link, status, value));
  }
  return link.status === "delivered" ? link : withErrorsBelow(link, value);
}

/** The link that the value has if it is the handler's own, with this status or none. */
export function plainLink(value: object, status: ForeignStatus | undefined): Link {
  const link = bareLink(value);
  if (status) attempt(() => addPlain(link, status, value));
  return withErrorsBelow(link, value);
}

function portableOf(value: object): Declaration | undefined {
  return findInPrototypes(value, (prototype) => portables.get(prototype));
}

function withErrorsBelow(link: Link, value: object): Link {
  link.members = attempt(() => membersOf(value)) ?? NONE;
  link.fallbackCode = abortCodeOf(value);
  const held = errorHeldBy(value);
  if (held === undefined || read(value, "cause") !== undefined) return link;
  link.carried ??= held;
  // It would pass for a plain status. Of that, NestJS's filters send the code and hide the rest.
  if ((codeInside(held) ?? read(held, "metadata")) !== undefined && !speaksForItself(held)) {
    link.code ??= codeInside(held);
    link.passed = NONE;
  }
  return link;
}

function speaksForItself(error: object): boolean {
  const isErrwires = ownLink(error) ?? portableOf(error) ?? read(read(error, "metadata"), OUTGOING);
  return Boolean(isErrwires ?? Delivered.recall(error) ?? foreignStatusOf(error)?.received);
}

function addReceived(link: Link, status: ForeignStatus, carrier: object): void {
  const cause = read(carrier, "cause");
  const decoded = ownLink(cause);
  // A client interceptor may have decoded it already.
  const isDecoded = decoded?.origin || (status.local && decoded?.message === status.message);
  remember(carrier, link, isDecoded ? cause : new UnreadStatus(status, cause));
}

function addPlain(link: Link, status: ForeignStatus, carrier: object): void {
  link.status = "plain";
  link.text = status.message;
  if (hasEnvelope(status)) {
    // It came from toServiceError or the like, and the envelope knows what is public.
    link.carried = standInFor(status, true);
    return;
  }
  // Copied text is as private as its cause, and a default UNKNOWN around that does not hide the code below.
  const copied = status.privateText !== false && isCopiedFrom(read(carrier, "cause"), status.message);
  const code = isErrorCode(status.code) ? status.code : Code.UNKNOWN;
  if (!copied || code !== Code.UNKNOWN) link.code = code;
  if (!copied && !status.privateText) link.publicText = status.message;
  link.httpStatus = status.httpStatus;
  link.details = status.details;
  link.unpacked = status.unpacked;
}
