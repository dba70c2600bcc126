import { blankError } from "./brand.js";
import { establish, prepare } from "./establish.js";
import { newLink } from "./link.js";
import { joinMessages, messageOf } from "./message.js";
import { define } from "./safe.js";

/** One error that matches whatever any of `errors` does. Skips nullish ones; `null` if none is left. */
export function join(...errors: unknown[]): AggregateError | null {
  const members = errors.filter((err) => err != null);
  const message = joinMessages(members.map(messageOf));
  if (message === undefined) return null;
  const link = newLink("");
  link.mode = "prepend";
  link.below = link.message = message;
  link.members = members;
  const error = blankError<AggregateError>(AggregateError, message);
  define(error, "errors", members);
  return establish(prepare(error, { link, options: undefined, wrapped: members[0] }), join);
}
