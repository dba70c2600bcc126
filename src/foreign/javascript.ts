// What the language's own errors say: their cause, their members, and whether they are an abort.

import { Builtin } from "../../gen/codec.js";
import { MAX_LINKS, MAX_MADE_UP } from "../base/limits.js";
import { isObject, NONE, read, readString } from "../base/safe.js";
import { builtinOf } from "../model/builtin.js";
import { Code } from "../model/code.js";

/** For each cause that a getter makes anew on every read, how many such came before it. */
const madeUp = /* @__PURE__ */ new WeakMap<object, number>();

export function readCause(value: unknown): unknown {
  const cause = read(value, "cause");
  // verror's `cause` is a method.
  if (typeof cause === "function") return read(value, "jse_cause");
  if (!isObject(value) || !isObject(cause) || cause === read(value, "cause")) return cause;
  const depth = (madeUp.get(value) ?? 0) + 1;
  madeUp.set(cause, depth);
  return depth <= MAX_MADE_UP ? cause : undefined;
}

/** May throw for a hostile value. */
export function membersOf(value: object): readonly unknown[] {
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

export function fallbackCodeOf(value: object): Code | undefined {
  const name = readString(value, "name");
  if (name === "TimeoutError") return Code.DEADLINE_EXCEEDED;
  if (name !== "AbortError") return undefined;
  // Node's own functions put the signal's reason inside an AbortError.
  return readString(read(value, "cause"), "name") === "TimeoutError"
    ? Code.DEADLINE_EXCEEDED
    : Code.CANCELLED;
}
