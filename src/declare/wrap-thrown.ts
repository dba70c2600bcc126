import { checkValue, FUNCTION } from "./check.js";
import { establish } from "./establish.js";
import type { WrapOptions } from "./options.js";
import { read } from "./safe.js";
import type { Entry } from "./trace.js";
import { checkWrap, draftWrap } from "./wrap.js";

type Outcome<T> = T extends PromiseLike<infer R> ? Promise<R> : T;

/** Runs a function, sync or async, and wraps whatever it throws or rejects with, as `wrap` would. */
export function wrapThrown<T>(fn: () => T, message?: string, options?: WrapOptions): Outcome<T>;
/** As above, and leaves the message as it is. */
export function wrapThrown<T>(fn: () => T, options: WrapOptions): Outcome<T>;
export function wrapThrown(fn: () => unknown, first?: string | WrapOptions, second?: WrapOptions): unknown {
  checkValue("wrapThrown", "the first argument", fn, FUNCTION);
  const { text, options } = checkWrap("wrapThrown", first, second);

  // Unlike wrap, this must give an error for a nullish value too: something did fail.
  function wrapped(err: unknown, entry: Entry): Error {
    return establish(draftWrap(err, { text, options, spare: 4 }), entry);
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
