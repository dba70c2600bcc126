import { codeOf } from "../ask/status-of.js";
import { visit } from "../ask/visit.js";
import { escapeControls } from "../base/escape-controls.js";
import { attempt, read } from "../base/safe.js";
import { Code, codeName, codeText, isErrorCode, isFault } from "../model/code.js";
import { httpText } from "../model/http-status.js";
import { type Link, ownLink } from "../model/link.js";
import { rootOf } from "../model/tree.js";
import { format } from "../print/format.js";
import type { Answer } from "../send/gate/answer.js";
import type { FailedCall } from "./server-options.js";

/** The default `onError`. */
export function logFailure(
  err: unknown,
  { method, code, ended, requestId }: FailedCall<unknown>,
  { view, httpStatus, distrusted, matched }: Answer,
): void {
  const isCallersOwnCancellation = ended && code === Code.CANCELLED;
  // Not the status's message, which may have been shed.
  const { text } = rootOf(view);
  const isFixed = (isErrorCode(code) && text === codeText(code)) || text === httpText(httpStatus ?? 500);
  const isWithheld = matched || distrusted.length > 0 || (isFixed && isTextWithheld(err, text));
  if (!isFault(code) && (isCallersOwnCancellation || !isWithheld)) return;
  const request = requestId === undefined ? "" : ` (request id ${requestId})`;
  const strictly =
    distrusted.length > 0 && ` (sent as ${codeName(code)}; "strict" withheld ${distrusted.join(", ")})`;
  const declared = matched && ` (sent as ${codeName(code)}, as the declared error that it matches)`;
  const outcome = ended ? " after it had ended" : strictly || declared || whyWithheld(err, code);
  log(`${method || "a request"}${request} failed${outcome}`, err);
}

export function logHookFailure(hook: string): (failure: unknown) => void {
  return (failure) => log(`${hook} threw`, failure);
}

/** Whether a fixed text took the place of a received or foreign error's, or of a private one's. */
function isTextWithheld(err: unknown, message: string): boolean {
  function isLost(link: Link, value: unknown): boolean {
    if (link.carried !== undefined || link.text === message) return false;
    if (link.origin || !ownLink(value)) return true;
    // A wrap's text is only context, and is never sent.
    return link.below === undefined && link.publicText === undefined;
  }
  return visit(err, (link, value) => isLost(link, value) || undefined, true) === true;
}

function whyWithheld(err: unknown, code: Code): string {
  if (code === Code.INTERNAL && code !== codeOf(err) && visit(err, (link) => link.origin)) {
    return " (sent as INTERNAL: see the relay option)";
  }
  if (!isFault(code)) return ` (sent as ${codeName(code)} without its text, which is not for public callers)`;
  const own = visit(err, (link, value) =>
    link.origin || link.status || ownLink(value) ? undefined : ownNumber(value),
  );
  return own === undefined || code !== Code.UNKNOWN
    ? ""
    : ` (sent as UNKNOWN, not with its own ${own}, since it is not declared: declare it, translate it in mapError, or set undeclared: "keep")`;
}

/** The number that a framework would have taken for the error's status, such as "code 5". */
function ownNumber(value: unknown): string | undefined {
  const key = ["code", "status", "statusCode"].find((name) => Number.isInteger(read(value, name)));
  return key && `${key} ${read(value, key)}`;
}

function log(what: string, err: unknown): void {
  attempt(() => console.error("errwire: %s: %s", escapeControls(what), format(err)));
}
