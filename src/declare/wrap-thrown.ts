import { checkValue, FUNCTION } from "../base/check.js";
import { read } from "../base/safe.js";
import type { EntryPoint } from "../stack/local-trace.js";
import { finishError } from "./init-error.js";
import type { WrapOptions } from "./options.js";
import { checkWrapArguments, newWrapper } from "./wrap.js";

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
