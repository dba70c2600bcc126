import { blankError } from "./brand.js";
import { checkOptions, checkValue, isRecord, STRING } from "./check.js";
import { establish } from "./establish.js";
import { type Link, newLink } from "./link.js";
import { compose, type Mode, messageOf } from "./message.js";
import { WRAP_RULES, type WrapOptions } from "./options.js";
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
  const [text, options] = checkWrap("wrap", first, second, err);
  const [error, link] = blankWrap(err, text, options?.mode);
  establish(error, { link, entry: wrap, options, wrapped: err });
  return error;
}

export function checkWrap(
  where: string,
  first: string | WrapOptions | undefined,
  second: WrapOptions | undefined,
  err?: unknown,
): [text: string, options: WrapOptions | undefined] {
  const bare = isRecord(first) && !(first instanceof Error);
  const text = bare ? "" : (first ?? "");
  const options = bare ? (first as WrapOptions) : second;
  checkValue(where, "message", text, STRING, err);
  checkOptions(where, options, WRAP_RULES, err);
  return [text as string, options];
}

/** An error around `err`, yet to be established. */
export function blankWrap(err: unknown, text: string, mode: Mode = "prepend"): [RichError, Link] {
  const link = newLink(text);
  link.mode = mode;
  link.below = messageOf(err);
  link.message = compose(text, mode, link.below);
  return [blankError(RichError, link.message, { cause: err }), link];
}
