// A declaration's functions of the fields are the user's code, and run on the error path.

import { runHook } from "../base/run-hook.js";
import { attempt, readString } from "../base/safe.js";
import type { UserMessage } from "../model/declaration.js";
import { type FieldSpec, type Fields, pickFields } from "../model/fields.js";

/** `undefined` if the function throws, or spells out a missing field as "undefined" or "NaN". */
export function writeMessage(
  fields: Fields,
  specs: readonly FieldSpec[],
  write: (fields: never) => string,
): string | undefined {
  const text = attempt(() => `${write(fields as never)}`);
  if (specs.every(({ name }) => Object.hasOwn(fields, name)) || countGaps(text) === 0) return text;
  // Where the words are the message's own, they are still there when every field has a value.
  const filled = { ...Object.fromEntries(specs.map(({ name }) => [name, 1])), ...fields };
  return countGaps(attempt(() => `${write(filled as never)}`)) < countGaps(text) ? undefined : text;
}

/** As above, and `undefined` for a result that is no text. `given` may be the fields of a child. */
export function writeUserMessage(
  given: Fields | undefined,
  specs: readonly FieldSpec[],
  write: (fields: never) => unknown,
): UserMessage | undefined {
  let locale: string | undefined;
  const message = writeMessage(pickFields(specs, given), specs, (fields) => {
    const result = runHook(() => write(fields));
    locale ??= readString(result, "locale");
    return typeof result === "string" ? result : (readString(result, "message") ?? "");
  });
  return message && locale !== undefined ? { locale, message } : message || undefined;
}

function countGaps(text: string | undefined): number {
  return text?.match(/undefined|NaN/g)?.length ?? 0;
}
