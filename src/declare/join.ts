import { define } from "../base/safe.js";
import { blankError } from "../model/error-object.js";
import { joinLink } from "../model/message.js";
import { finishError, initError } from "./init-error.js";

/** One error that matches whatever any of `errors` does. Skips nullish ones; `null` if none is left. */
export function join(...errors: unknown[]): AggregateError | null {
  const members = errors.filter((err) => err != null);
  if (members.length === 0) return null;
  const link = joinLink(members);
  const error = blankError<AggregateError>(AggregateError, link.message);
  define(error, "errors", members);
  initError(error, link);
  finishError(error, join);
  return error;
}
