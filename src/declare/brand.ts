import { limitStacks } from "./limit-stacks.js";
import { LINK, type Link, ownLink } from "./link.js";
import { define, readString } from "./safe.js";
import type { Entry } from "./trace.js";

/** As arguments, these take 16 KB of the call stack. */
const ROOM: readonly undefined[] = Array.from({ length: 2048 });

const STACK: PropertyDescriptor = {
  configurable: true,
  get(this: Error): string {
    // Overflow here if at all: V8 ends the process when it overflows in compiling a regular expression.
    Reflect.apply(() => {}, undefined, ROOM);
    const link = ownLink(this);
    const name = readString(this, "name") ?? "Error";
    const message = readString(this, "message");
    const header = message ? `${name}: ${message}` : name;
    return (link?.origin ? neutralise(header) : header) + (link?.trace?.text() ?? "");
  },
  set(this: Error, value: unknown): void {
    if (!Object.isFrozen(this)) define(this, "stack", value);
  },
};

/** An instance of `Class` that has no stack, made without running the class's constructor. */
export function blankError<T extends Error>(Class: Entry, message: string, options?: ErrorOptions): T {
  const { owner, before } = limitStacks(undefined);
  try {
    return Reflect.construct(Error, [message, options], Class) as T;
  } finally {
    owner.stackTraceLimit = before;
  }
}

/** Makes the error one of errwire's, with a `.stack` that is put together when somebody reads it. */
export function brand(error: object, link: Link): void {
  Object.defineProperty(error, LINK, { value: link, configurable: true });
  Object.defineProperty(error, "stack", STACK);
}

/** Spells out the characters that would steer a terminal, reorder text or start a new line. */
export function neutralise(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (char) =>
    char === "\n" ? "\\n" : char === "\t" ? "\\t" : `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
