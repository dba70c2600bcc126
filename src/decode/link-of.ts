import { Builtin, EnvelopeSchema } from "../../gen/errwire/v1/envelope_pb.js";
import { Code } from "../declare/code.js";
import { claim } from "../declare/declaration.js";
import { hasType } from "../declare/detail.js";
import { MAX_LINKS, MAX_MADE_UP } from "../declare/limits.js";
import { type Link, NONE, newLink, ownLink, type Remote } from "../declare/link.js";
import { messageOf } from "../declare/message.js";
import { inherit } from "../declare/options.js";
import { shared } from "../declare/process-state.js";
import { attempt, define, fromPrototypes, isObject, read, readString } from "../declare/safe.js";
import { builtinOf } from "./built-in-classes.js";
import { Delivered } from "./delivered.js";
import { ForeignTrace } from "./foreign-trace.js";
import { readStatus, type StatusLike, StatusReader } from "./from-status.js";
import { transportStatus } from "./transport-status.js";

/** For each cause that a getter makes anew on every read, how many such came before it. */
const madeUp = new WeakMap<object, number>();

/** The link of any value. Never throws, and never changes the value. */
export function linkOf(value: unknown): Link {
  return ownLink(value) ?? (isObject(value) ? foreignLink(value) : newLink(messageOf(value)));
}

/** What the value wraps, masked or not. */
export function causeOf(value: unknown, link: Link): unknown {
  if (link.remote) return link.remote.error();
  const cause = read(value, "cause");
  // verror's `cause` is a method.
  if (typeof cause === "function") return read(value, "jse_cause");
  if (!isObject(cause) || cause === read(value, "cause")) return cause;
  const depth = (madeUp.get(value as object) ?? 0) + 1;
  madeUp.set(cause, depth);
  return depth <= MAX_MADE_UP ? cause : undefined;
}

/** The error inside a transport's, as one from another process. `undefined` for any other value. */
export function remoteOf(value: unknown): Error | undefined {
  const link = linkOf(value);
  if (link.status === "delivered") return link.remote?.error();
  const found = link.status && attempt(() => transportStatus(value as object));
  return found && readStatus(found.status);
}

/** Makes `remote` the `.cause` of a client's error, and what every question finds inside it. */
export function deliver(carrier: object, remote: Error): void {
  define(carrier, "cause", remote);
  remember(carrier, bareLink(carrier), { error: () => remote });
}

function remember(carrier: object, link: Link, remote: Remote): void {
  link.status = "delivered";
  link.remote = remote;
  Delivered.remember(carrier, link);
}

function bareLink(value: object): Link {
  const link = newLink(messageOf(value));
  link.trace = new ForeignTrace(value);
  return link;
}

function foreignLink(value: object): Link {
  const known = Delivered.recall(value);
  if (known) return known;

  const link = bareLink(value);
  const declaration = fromPrototypes(value, (prototype) => shared.portables.get(prototype));
  if (declaration) {
    claim(link, declaration, value);
    inherit(link, declaration);
  } else {
    attempt(() => addStatus(link, value));
  }
  link.members = attempt(() => membersOf(value)) ?? NONE;
  link.fallbackCode = fallbackCode(value);
  return link;
}

function addStatus(link: Link, value: object): void {
  const found = transportStatus(value);
  if (found === undefined) return;
  const { status } = found;
  if (found.delivered) {
    remember(value, link, remoteIn(status, read(value, "cause")));
    return;
  }
  link.status = "plain";
  link.code = status.code as Code;
  link.text = link.publicText = status.message;
  if (status.details.some((detail) => hasType(detail, EnvelopeSchema))) {
    // It came from toServiceError or the like, and the envelope knows what is public.
    link.remote = new StatusReader(status, "local");
    link.publicText = link.code = undefined;
  } else {
    link.details = status.details;
  }
}

/** `cause` is that of the client's error. */
function remoteIn(status: StatusLike, cause: unknown): Remote {
  // A client interceptor may have decoded it already.
  if (ownLink(cause)?.origin) return { error: () => cause as Error };
  const reader = new StatusReader(status);
  // Connect keeps the socket's error there.
  if (cause != null && !("cause" in reader.error())) define(reader.error(), "cause", cause);
  return reader;
}

function membersOf(value: object): readonly unknown[] {
  if (!("errors" in value || "suppressed" in value)) return NONE;
  const builtin = builtinOf(value);
  const members =
    builtin === Builtin.SUPPRESSED_ERROR
      ? [read(value, "error"), read(value, "suppressed")]
      : builtin === Builtin.AGGREGATE_ERROR && read(value, "errors");
  if (!Array.isArray(members)) return NONE;
  const length = Math.min(members.length, MAX_LINKS);
  return Array.from({ length }, (_, i) => read(members, i)).filter((member) => member != null);
}

function fallbackCode(value: object): Code | undefined {
  const name = readString(value, "name");
  if (name === "TimeoutError") return Code.DEADLINE_EXCEEDED;
  if (name !== "AbortError") return undefined;
  // Node's own functions put the signal's reason inside an AbortError.
  return readString(read(value, "cause"), "name") === "TimeoutError"
    ? Code.DEADLINE_EXCEEDED
    : Code.CANCELLED;
}
