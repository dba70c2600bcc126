import { attempt, define, findInPrototypes, isObject, NONE, read } from "../base/safe.js";
import { addClaim, inherit } from "../declare/annotate.js";
import type { Code } from "../model/code.js";
import { portables } from "../model/declaration.js";
import { ENVELOPE, hasType } from "../model/detail.js";
import { type Link, newLink, ownLink } from "../model/link.js";
import { messageOf } from "../model/message.js";
import { realError, StandIn } from "../model/stand-in.js";
import { ForeignTrace } from "../stack/foreign-trace.js";
import { readStatus } from "../wire/status-reader.js";
import type { ForeignStatus } from "./foreign-status.js";
import { fallbackCodeOf, membersOf, readCause } from "./javascript.js";
import { foreignStatusOf } from "./libraries.js";

/** The link of each error that a client delivered, with its status at the time, so that it is decoded once. */
const delivered = /* @__PURE__ */ new WeakMap<object, { link: Link; code: unknown; details: unknown }>();

/** The link of any value. Never throws, and never changes the value. */
export function linkOf(value: unknown): Link {
  if (!isObject(value)) return ownLink(value) ?? newLink(messageOf(value));
  return ownLink(value) ?? (StandIn.is(value) ? value.link : (recall(value) ?? foreignLink(value)));
}

/** What the value wraps, masked or not. Inside a transport's error that may be a stand-in. */
export function causeOf(value: unknown, { carried }: Link): unknown {
  if (carried === undefined) return readCause(value);
  return StandIn.is(carried) ? carried.current : carried;
}

/** The error inside a transport's, as one from another process. `undefined` for any other value. */
export function remoteOf(value: unknown): unknown {
  const link = linkOf(value);
  if (link.status === "delivered") return realError(link.carried);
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
  delivered.set(carrier, { link, code: read(carrier, "code"), details: read(carrier, "details") });
}

/** `undefined` also where the carrier's status has been changed since. */
function recall(carrier: object): Link | undefined {
  const known = delivered.get(carrier);
  return known && known.code === read(carrier, "code") && known.details === read(carrier, "details")
    ? known.link
    : undefined;
}

function bareLink(value: object): Link {
  const link = newLink(messageOf(value));
  link.trace = new ForeignTrace(value);
  return link;
}

function foreignLink(value: object): Link {
  const link = bareLink(value);
  const declaration = findInPrototypes(value, (prototype) => portables.get(prototype));
  if (declaration) {
    addClaim(link, declaration, value);
    inherit(link, declaration);
  } else {
    const status = foreignStatusOf(value);
    if (status) attempt(() => (status.received ? addReceived : addPlain)(link, status, value));
  }
  link.members = attempt(() => membersOf(value)) ?? NONE;
  link.fallbackCode = fallbackCodeOf(value);
  return link;
}

function addReceived(link: Link, status: ForeignStatus, carrier: object): void {
  const cause = read(carrier, "cause");
  // A client interceptor may have decoded it already.
  if (ownLink(cause)?.origin) {
    remember(carrier, link, cause);
    return;
  }
  const root = standInFor(status);
  // Connect keeps the socket's error there.
  root.cause ??= cause;
  remember(carrier, link, root);
}

function addPlain(link: Link, status: ForeignStatus): void {
  link.status = "plain";
  link.text = status.message;
  if (status.details.some((item) => hasType(item, ENVELOPE))) {
    // It came from toServiceError or the like, and the envelope knows what is public.
    link.carried = standInFor(status, { local: true });
    return;
  }
  link.code = status.code as Code;
  link.publicText = status.message;
  link.details = status.details;
  link.unpacked = status.unpacked;
}

function standInFor(status: ForeignStatus, options?: { local: true }): StandIn {
  const root = readStatus(status, options);
  root.link.unpacked = status.unpacked;
  return root;
}
