import { blankError } from "./brand.js";
import { checkOptions, checkValue, isRecord, STRING } from "./check.js";
import { type Draft, establish, prepare } from "./establish.js";
import { newLink } from "./link.js";
import { compose, messageOf } from "./message.js";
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
  return establish(draftWrap(err, checkWrap("wrap", first, second, err)), wrap);
}

/** What is put around an error. */
interface Wrapping {
  readonly text: string;
  readonly options: WrapOptions | undefined;
  /** For a mask, the errors that stay visible. */
  readonly passed?: readonly unknown[];
  readonly spare?: number;
}

export function checkWrap(
  where: string,
  first: string | WrapOptions | undefined,
  second: WrapOptions | undefined,
  err?: unknown,
): Wrapping {
  if (typeof first === "string" && second === undefined) return { text: first, options: undefined };
  const bare = isRecord(first) && !(first instanceof Error);
  const text = bare ? "" : (first ?? "");
  const options = bare ? (first as WrapOptions) : second;
  checkValue(where, "message", text, STRING, err);
  checkOptions(where, options, WRAP_RULES, err);
  return { text: text as string, options };
}

export function draftWrap(err: unknown, { text, options, passed, spare }: Wrapping): Draft<RichError> {
  const link = newLink(text);
  link.mode = options?.mode ?? "prepend";
  link.passed = passed;
  link.below = messageOf(err);
  link.message = compose(text, link.mode, link.below);
  return prepare(blankError(RichError, link.message, { cause: err }), { link, options, wrapped: err, spare });
}
