import { codeOf } from "../ask/status-of.js";
import { visit } from "../ask/visit.js";
import { escapeControls } from "../base/escape-controls.js";
import { attempt, read } from "../base/safe.js";
import { Code, codeName, codeText, isErrorCode, isFault } from "../model/code.js";
import { type Link, ownLink } from "../model/link.js";
import { format } from "../print/format.js";
import type { Answer } from "../send/gate/answer.js";
import type { FailedCall } from "./server-options.js";

/** The default `onError`. */
export function logFailure(
  err: unknown,
  { method, code, ended, requestId }: FailedCall<unknown>,
  { status, distrusted, matched }: Answer,
): void {
  const isCallersOwnCancellation = ended && code === Code.CANCELLED;
  const isWithheld = matched || distrusted.length > 0 || isTextWithheld(err, code, status.message);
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

/** Whether the code's fixed text took the place of a received or foreign error's, or of a private one's. */
function isTextWithheld(err: unknown, code: Code, message: string): boolean {
  if (!isErrorCode(code) || message !== codeText(code)) return false;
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
