// What the language's own errors say: their cause, their members, and whether they are an abort.

import { Builtin } from "../../gen/codec.js";
import { MAX_LINKS, MAX_MADE_UP } from "../base/limits.js";
import { attempt, inheritsError, isObject, NONE, read, readString, tagOf } from "../base/safe.js";
import { builtinOf } from "../model/builtin.js";
import { Code } from "../model/code.js";
import { ownLink } from "../model/link.js";
import { messageOf } from "../model/message.js";

/** The message of an aborted signal in Node, Chromium, Firefox and Safari, for libraries that keep no more. */
export const ABORT_TEXT: RegExp =
  /^((this|the) operation (was aborted|timed out)|signal (is aborted|timed out)|the user aborted|fetch is aborted)/i;

/** For each cause that a getter makes anew on every read, how many such came before it. */
const madeUp = /* @__PURE__ */ new WeakMap<object, number>();

/** `madeHere` is for an error of errwire's, whose cause no getter makes up. */
export function readCause(value: unknown, madeHere: boolean): unknown {
  const cause = causeProperty(value);
  // verror's `cause` is a method.
  if (typeof cause === "function") return read(value, "jse_cause");
  if (madeHere || !isObject(value) || !isObject(cause) || cause === causeProperty(value)) return cause;
  const depth = (madeUp.get(value) ?? 0) + 1;
  madeUp.set(cause, depth);
  return depth <= MAX_MADE_UP ? cause : undefined;
}

/** As `read(value, "cause")`. Every step of a walk takes this, and V8 finds a fixed name much faster. */
function causeProperty(value: unknown): unknown {
  try {
    return (value as Error | undefined)?.cause;
  } catch {
    return undefined;
  }
}

/** Whether the text is no more than what the cause says, as after `ConnectError.from(cause)`. */
export function isCopiedFrom(cause: unknown, text: string): boolean {
  if (cause == null) return false;
  const own = ownLink(cause)?.message;
  const shown = read(cause, "message");
  // Libraries write to an error's message, at any time if it is a sentinel that every request shares.
  if (own !== undefined && shown !== own && (text === shown || text.includes(own))) return true;
  return (
    text === messageOf(cause) ||
    text === read(cause, "rawMessage") ||
    text === read(cause, "details") ||
    text === attempt(() => String(cause))
  );
}

export function isError(value: unknown): boolean {
  return tagOf(value) === "Error" || inheritsError(value);
}

/** May throw for a hostile value. */
export function membersOf(value: object): readonly unknown[] {
  if (!("errors" in value || "suppressed" in value)) return NONE;
  const builtin = builtinOf(value);
  const members =
    builtin === Builtin.SUPPRESSED_ERROR
      ? [read(value, "error"), read(value, "suppressed")]
      : read(value, "errors");
  if (!Array.isArray(members)) return NONE;
  const length = Math.min(members.length, MAX_LINKS);
  const found = Array.from({ length }, (_, i) => read(members, i)).filter((member) => member != null);
  // Validators keep their findings under the same name, and those are no errors.
  const certain = builtin === Builtin.SUPPRESSED_ERROR || builtin === Builtin.AGGREGATE_ERROR;
  return certain || (found.length > 0 && found.every(isError)) ? found : NONE;
}

/** The code of a timeout or an abort: the language's own, or an HTTP client's, which has a `config`. */
export function abortCodeOf(value: object): Code | undefined {
  const name = readString(value, "name");
  if (name === "TimeoutError") return Code.DEADLINE_EXCEEDED;
  // Node's own functions put the signal's reason inside an AbortError.
  if (name === "AbortError") return codeForReason(read(value, "cause"));

  const config = read(value, "config");
  if (config === undefined) return undefined;
  const code = read(value, "isAxiosError") === true ? read(value, "code") : undefined;
  if (code === "ECONNABORTED" && read(value, "message") === "Request aborted") return Code.CANCELLED;
  if (code === "ECONNABORTED" || code === "ETIMEDOUT") return Code.DEADLINE_EXCEEDED;
  const isAborted = code === "ERR_CANCELED" || read(read(value, "cause"), "name") === "AbortError";
  return isAborted ? codeForReason(read(read(config, "signal"), "reason")) : undefined;
}

function codeForReason(reason: unknown): Code {
  return read(reason, "name") === "TimeoutError" ? Code.DEADLINE_EXCEEDED : Code.CANCELLED;
}
