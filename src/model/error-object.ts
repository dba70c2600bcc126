import { clip } from "../base/clip.js";
import { escapeControls } from "../base/escape-controls.js";
import { MAX_MADE_UP } from "../base/limits.js";
import { attempt, define, NONE, read, readString } from "../base/safe.js";
import { limitStacks } from "../stack/limit-stacks.js";
import type { EntryPoint } from "../stack/local-trace.js";
import { Code } from "./code.js";
import type { Identity } from "./declaration.js";
import { codeIn } from "./http-status.js";
import { LINK, type Link, ownLink } from "./link.js";

/** As arguments, these take 16 KB of the call stack. */
const STACK_PROBE: readonly undefined[] = /* @__PURE__ */ Array.from({ length: 2048 });

const LAZY_STACK: PropertyDescriptor = {
  configurable: true,
  get(this: Error): string {
    // Overflow here if at all: V8 ends the process when it overflows in compiling a regular expression.
    Reflect.apply(() => {}, undefined, STACK_PROBE);
    const link = ownLink(this);
    const name = link?.sentinelName ?? readString(this, "name") ?? "Error";
    const message = link?.sentinelName ? link.message : readString(this, "message");
    const header = message ? `${name}: ${message}` : name;
    const escaped = escapeControls(clip(header));
    const isRemote = escaped !== header && attempt(() => mayQuoteRemote(this)) !== false;
    return (isRemote ? escaped : header) + (link?.trace?.text() ?? "");
  },
  set(this: Error, value: unknown): void {
    if (!Object.isFrozen(this)) define(this, "stack", value);
  },
};

/** Every client's error has one of these, or a numeric code. A page that only wraps does not load their readers. */
const CLIENT_KEYS = ["details", "metadata", "meta", "response", "data", "extensions", "grpcStatus"];

/** Whether the error, or one below it, is or looks like another process's. Local text stays as it was written. */
function mayQuoteRemote(error: Error): boolean {
  const chain = new Set<unknown>([error]);
  for (const value of chain) {
    const link = ownLink(value);
    const isClients = typeof read(value, "code") === "number" || CLIENT_KEYS.some((key) => read(value, key));
    if ((link ? link.origin : isClients) || chain.size > MAX_MADE_UP) return true;
    const members = link?.members ?? read(value, "errors");
    chain.add(read(value, "cause"));
    for (const member of Array.isArray(members) ? members.slice(0, MAX_MADE_UP) : NONE) chain.add(member);
  }
  return false;
}

/** An instance of `Class` that has no stack, made without running the class's constructor. */
export function blankError<T extends Error>(Class: EntryPoint, message: string, options?: ErrorOptions): T {
  const { owner, before } = limitStacks(undefined);
  try {
    return Reflect.construct(Error, [message, options], Class) as T;
  } finally {
    owner.stackTraceLimit = before;
  }
}

/** As `blankError`, in a fifth of the memory once it has a link. But the engine does not know it as an error. */
export function lightError<T extends Error>(Class: EntryPoint, message: string, options?: ErrorOptions): T {
  const error: T = Object.create(Class.prototype);
  define(error, "message", message);
  if (options) define(error, "cause", options.cause);
  return error;
}

/** Makes the error one of errwire's, with a `.stack` that is put together when somebody reads it. */
export function attachLink(error: object, link: Link, keepsStack = false): void {
  Object.defineProperty(error, LINK, { value: link, configurable: true });
  if (!keepsStack) Object.defineProperty(error, "stack", LAZY_STACK);
}

/** The `code` that a declared error shows. */
export function ownCode(link: Pick<Link, "code" | "httpStatus" | "fallbackCode">): Code {
  return codeIn(link) ?? link.fallbackCode ?? Code.UNKNOWN;
}

/** Gives a declared error its `domain`, `reason` and `code` as own properties, which loggers show. */
export function showIdentity(
  error: Error,
  link: Link,
  identity: Identity | undefined = link.claims[0],
): void {
  if (identity === undefined) return;
  const shown: Error & { domain?: string; reason?: string; code?: Code } = error;
  // A subclass's own getter or method of that name wins.
  const prototype: object = Object.getPrototypeOf(error);
  if (!("domain" in prototype)) shown.domain = identity.domain;
  if (!("reason" in prototype)) shown.reason = identity.reason;
  if (!("code" in prototype)) shown.code = ownCode(link);
}

/** Names an error class and its instances in a way that survives a bundler's renaming. */
export function nameClass(Class: { prototype: Error }, name: string): void {
  Object.defineProperty(Class, "name", { value: name });
  define(Class.prototype, "name", name);
}
