import { checkOptions, checkValue, FUNCTION, STRING } from "../base/check.js";
import { read } from "../base/safe.js";
import { blankError } from "../model/error-object.js";
import { newLink } from "../model/link.js";
import { composeMessage, messageOf } from "../model/message.js";
import type { EntryPoint } from "../stack/local-trace.js";
import { finishError, initError } from "./init-error.js";
import { isOptions, WRAP_RULES, type WrapOptions } from "./options.js";
import { RichError } from "./rich-error.js";

/** `R` for an error, `null` for a nullish `E`, and either where the type does not tell. */
export type UnlessNullish<E, R> = unknown extends E ? R | null : E extends null | undefined ? null : R;

/**
 * Adds context to any thrown value, and remembers where. The result's message is
 * `"message: " + err.message` and its `.cause` is `err`. Gives `null` for a nullish `err`.
 */
export function wrap<E>(err: E, message?: string, options?: WrapOptions): UnlessNullish<E, RichError>;
/** As above, and leaves the message as it is. */
export function wrap<E>(err: E, options: WrapOptions): UnlessNullish<E, RichError>;
export function wrap(err: unknown, first?: string | WrapOptions, second?: WrapOptions): RichError | null {
  if (err == null) return null;
  const error = newWrapper(err, checkWrapArguments("wrap", first, second, err));
  finishError(error, wrap);
  return error;
}

/** What `wrapThrown` gives for a function's result. */
export type Outcome<T> = T extends PromiseLike<infer R> ? Promise<R> : T;

/** Runs a function, sync or async, and wraps whatever it throws or rejects with, as `wrap` would. */
export function wrapThrown<T>(fn: () => T, message?: string, options?: WrapOptions): Outcome<T>;
/** As above, and leaves the message as it is. */
export function wrapThrown<T>(fn: () => T, options: WrapOptions): Outcome<T>;
export function wrapThrown(fn: () => unknown, first?: string | WrapOptions, second?: WrapOptions): unknown {
  checkValue("wrapThrown", "the first argument", fn, FUNCTION);
  const args = checkWrapArguments("wrapThrown", first, second);

  // Unlike wrap, this must give an error for a nullish value too: something did fail.
  function wrapped(err: unknown, entry: EntryPoint): Error {
    const error = newWrapper(err, args);
    finishError(error, entry, 4);
    return error;
  }

  // An await rather than .catch, so that the engine's async stack leads back to the caller.
  async function settle(promise: unknown): Promise<unknown> {
    try {
      return await promise;
    } catch (err) {
      throw wrapped(err, settle);
    }
  }

  let result: unknown;
  try {
    result = fn();
  } catch (err) {
    throw wrapped(err, wrapThrown);
  }
  return typeof read(result, "then") === "function" ? settle(result) : result;
}

interface WrapArguments {
  readonly text: string;
  readonly options: WrapOptions | undefined;
}

function checkWrapArguments(
  where: string,
  first: string | WrapOptions | undefined,
  second: WrapOptions | undefined,
  err?: unknown,
): WrapArguments {
  if (typeof first === "string" && second === undefined) return { text: first, options: undefined };
  const optionsFirst = isOptions(first);
  const text = optionsFirst ? "" : (first ?? "");
  const options = optionsFirst ? first : second;
  checkValue(where, "message", text, STRING, err);
  checkOptions(where, options, WRAP_RULES, err);
  return { text, options };
}

/** An error around `err` that lacks only its stack. `passed` makes it a mask. */
export function newWrapper(err: unknown, { text, options }: WrapArguments, passed?: unknown[]): RichError {
  const link = newLink(text);
  link.mode = options?.mode ?? "prepend";
  link.passed = passed;
  link.below = messageOf(err);
  link.message = composeMessage(text, link.mode, link.below);
  const error = blankError<RichError>(RichError, link.message, { cause: err });
  initError(error, link, options);
  return error;
}
