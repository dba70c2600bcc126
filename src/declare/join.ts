import { define } from "../base/safe.js";
import { blankError } from "../model/error-object.js";
import { newLink } from "../model/link.js";
import { joinMessages, messageOf } from "../model/message.js";
import { finishError, initError } from "./init-error.js";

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
  initError(error, link);
  finishError(error, join);
  return error;
}
