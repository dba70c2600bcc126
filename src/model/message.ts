import { attempt, isObject, itemAt, read, readString, tagOf } from "../base/safe.js";
import { type Link, type Mode, newLink, ownLink } from "./link.js";

/** A join's message stops here, so that joins of joins cannot double it without end. */
export const MAX_JOINED = 10_000;

/** The message of any thrown value. An object is never stringified: it may hold secrets. */
export function messageOf(value: unknown): string {
  if (!isObject(value) && typeof value !== "function") return String(value);
  const link = ownLink(value);
  if (link?.sentinelName !== undefined) return link.message;
  return readString(value, "message") ?? readString(value, textKeyOf(value)) ?? `[object ${tagOf(value)}]`;
}

/** Where a problem, or else grpc-js's status, has its message. */
function textKeyOf(value: object): string {
  return read(value, "grpcStatus") === undefined ? "details" : "detail";
}

export function composeMessage(text: string, mode: Mode, below: string | undefined): string {
  if (mode === "replace" || below === undefined) return text;
  if (text === "") return below;
  // Throws only past the engine's longest string.
  return attempt(() => (mode === "prepend" ? `${text}: ${below}` : `${below}: ${text}`)) ?? text;
}

/** Other libraries write the cause's message into their own. This takes it out again. */
export function splitMessage(message: string, below: string | undefined): [text: string, mode: Mode] {
  if (below === undefined) return [message, "replace"];
  if (message === below) return ["", "prepend"];
  const end = message.length - below.length - 2;
  const prefixed = end > 0 && message.startsWith(": ", end) && message.endsWith(below);
  return prefixed ? [message.slice(0, end), "prepend"] : [message, "replace"];
}

export function joinMessages(messages: readonly string[]): string | undefined {
  let joined = messages[0];
  if (joined === undefined) return undefined;
  for (let i = 1; i < messages.length; i++) {
    const next = itemAt(messages, i);
    if (joined.length + 2 + next.length > MAX_JOINED) return `${joined}; and ${messages.length - i} more`;
    joined += `; ${next}`;
  }
  return joined;
}

/** The link of a join, which says nothing but what its members do. */
export function joinLink(members: readonly unknown[]): Link {
  const link = newLink("");
  link.mode = "prepend";
  link.members = members;
  link.below = link.message = joinMessages(members.map(messageOf)) ?? "";
  return link;
}

/** In a storm it is the same reason again and again. */
let last = { reason: "", name: "" };

/** The name of a declared error that has no other: USER_NOT_FOUND gives UserNotFound. */
export function nameForReason(reason: string): string {
  if (reason !== last.reason) {
    const words = reason.split("_").map((word) => word.charAt(0) + word.slice(1).toLowerCase());
    last = { reason, name: words.join("") };
  }
  return last.name;
}

/**
 * The name of each link that `fromCockroachError` reads. Such a link is never relayed. A name tells so,
 * rather than a mark, because it outlasts an internal hop.
 */
export const COCKROACH_NAME = "CockroachError";
