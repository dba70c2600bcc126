import { Code } from "../model/code.js";
import { codeIn, httpStatusFor } from "../model/http-status.js";
import { visit } from "./visit.js";

/**
 * The first code or HTTP status that was set; else CANCELLED for an abort, DEADLINE_EXCEEDED for a
 * timeout and UNKNOWN for the rest. Only a nullish value is OK.
 */
export function codeOf(err: unknown): Code {
  if (err == null) return Code.OK;
  let fallback: Code | undefined;
  const set = visit(err, (link) => {
    fallback ??= link.fallbackCode;
    return codeIn(link);
  });
  return set ?? fallback ?? Code.UNKNOWN;
}

/** The HTTP status of the first link that has one or has a code. 200 for no error, and 500 by default. */
export function httpStatusOf(err: unknown): number {
  const set = visit(err, ({ httpStatus, code }) => httpStatus ?? (code && httpStatusFor(code)));
  return set ?? httpStatusFor(codeOf(err));
}
