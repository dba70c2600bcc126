import { isRecord } from "../base/check.js";
import { MAX_BODY, MAX_BYTES, MAX_RECORDS } from "../base/limits.js";
import { attempt, read, readString } from "../base/safe.js";
import type { ForeignStatus } from "../foreign/foreign-status.js";
import { statusInJson } from "../foreign/json-status.js";
import { nestedProblemStatus } from "../foreign/nested-problem.js";
import { isErrorStatus } from "../model/http-status.js";
import { errorWithStatus, statusOfProblem } from "../transport/http/error-in-json.js";
import { refuse } from "../wire/decode-error.js";
import { endOfQuoted, excerpt } from "./text.js";

/** What stands before a request's body in the command line of curl or grpcurl. */
const REQUEST_FLAG = /\s(?:-d|--data[\w-]*|--json)[ =]?\$?["']?$/;

/**
 * The last JSON object or list of objects in the text, since a stream's messages come before
 * an error. One that is not closed runs to the text's end.
 */
export function lastJsonIn(text: string): string | undefined {
  const starts = /(grpc-message:.*|rpc error: code = .*)|(?:\[\s{0,200})?\{\s*(\\?)"/gi;
  let last: string | undefined;
  for (let found = starts.exec(text); found; found = starts.exec(text)) {
    const [, message, escaped] = found;
    // JSON in a call's message is only its text.
    if (message) continue;
    starts.lastIndex = escaped ? endOfEscapedJson(text, found.index) : endOfJson(text, found.index);
    const isRequest = REQUEST_FLAG.test(text.slice(Math.max(found.index - 24, 0), found.index));
    if (!isRequest) last = text.slice(found.index, starts.lastIndex);
  }
  return last;
}

/** The position after the bracket that closes the one at `start`, or the text's end. */
export function endOfJson(text: string, start: number): number {
  for (let i = start, depth = 0; i >= 0 && i < text.length; ) {
    const char = text[i];
    i = char === '"' ? endOfQuoted(text, i) : i + 1;
    if (char === "{" || char === "[") depth++;
    if ((char === "}" || char === "]") && --depth === 0) return i;
  }
  return text.length;
}

/** For JSON inside a string of a log, which ends with that string or its line. */
function endOfEscapedJson(text: string, start: number): number {
  let end = start + 1;
  for (let i = start; i < text.length && text[i] !== '"' && text[i] !== "\n"; i++) {
    if (text[i] === "\\") i++;
    else if (text[i] === "}" || text[i] === "]") end = i + 1;
  }
  return end > start + 1 ? end : text.length;
}

/** Parsing takes many times the size of JSON that is made of small values. */
export function checkJsonSize(source: string): void {
  if (source.length <= MAX_BODY) return;
  const size = `the JSON has ${source.length} characters`;
  if (source.length > MAX_BYTES) refuse(`${size}, and the limit is ${MAX_BYTES}`);
  if (source.replace(/[^,[{]+/g, "").length > MAX_RECORDS)
    refuse(`${size}, and the limit is ${MAX_BODY} for so many values`);
}

/** `undefined` if it is not valid. */
export function parseJson(source: string): unknown {
  // No string of JSON holds a line's end, so any that is there comes from wrapping.
  const whole = source.replace(/\n/g, "");
  return attempt(() => JSON.parse(whole)) ?? attempt(() => JSON.parse(JSON.parse(`"${whole}"`)));
}

/** The error in a response's body. Throws a DecodeError for other JSON. */
export function decodeJson(source: string): Error {
  const json =
    parseJson(source) ?? refuse(`the JSON is not valid; it may have been cut short: ${excerpt(source)}`);
  const httpStatus = read(json, "status");
  const isProblem =
    isErrorStatus(httpStatus) && ["type", "title", "detail"].some((key) => readString(json, key));
  const status =
    wholeStatusIn(withMessage(json)) ??
    nestedProblemStatus(json) ??
    (isProblem ? statusOfProblem(httpStatus, json) : undefined) ??
    statusAmongOthers(json);
  if (status === undefined) {
    const expected = "grpcurl, grpc-gateway, Google or Connect, or an RFC 9457 problem";
    refuse(`the JSON is not an error of ${expected}; found ${excerpt(source.replace(/\n\s*/g, ""))}`);
  }
  return errorWithStatus(status, isProblem ? httpStatus : undefined);
}

/** The status that a body holds. `undefined` for somebody's own JSON. */
export function wholeStatusIn(json: unknown): ForeignStatus | undefined {
  return attempt(() => statusInJson(json));
}

/** grpcurl leaves out an empty message. */
function withMessage(json: unknown): unknown {
  return isRecord(json) && `${Object.keys(json)}` === "code" ? { ...json, message: "" } : json;
}

/** A gateway or a logger may add members, or quote the code. Only its details then show that it is a status. */
function statusAmongOthers(json: unknown): ForeignStatus | undefined {
  if (!isRecord(json)) return undefined;
  const { code, message, details, ...fields } = json;
  if (!Array.isArray(details) || details.length === 0) return undefined;
  const number = typeof code === "string" && /^\d+$/.test(code) ? Number(code) : code;
  const status = wholeStatusIn({ code: number, message, details });
  return status && { ...status, fields: { ...fields, ...status.fields } };
}
