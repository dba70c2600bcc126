// Headers and trailers, as curl, grpcurl -v and loggers print them.

import { unescape as unescapePercents } from "node:querystring";
import { NONE } from "../base/safe.js";
import { fromStatus } from "../foreign/status-data.js";
import { isErrorCode } from "../model/code.js";
import { refuse } from "../wire/decode-error.js";
import { endOfQuoted } from "./text.js";

export const DETAILS_HEADER = /grpc-status-details-bin\\?["'`]?\s*(?:=>|[:=,]|\s)\s*/i;

/** The member of errwire's problem that holds the same bytes. */
export const STATUS_MEMBER = /grpcStatus\\*["']?\s*[:=]\s*/;

/** From the last response's status line on, and without the headers that only announce others. */
export function lastResponseIn(text: string): string {
  let start = 0;
  for (const { index } of text.matchAll(/^[< \t]{0,80}HTTP\/[\d.]+ \d{3}\b/gm)) start = index;
  return text.slice(start).replace(/^[< \t]{0,80}(?:access-control-[\w-]+|trailer):.*\n/gim, "");
}

/** What follows the name, without the headers after it. */
export function valueAfter(name: RegExp, text: string): string | undefined {
  const found = name.exec(text);
  if (found === null) return undefined;
  const rest = text.slice(found.index + found[0].length).replace(/^\[\s*/, "");
  const escaped = /^\\+"([^"\\]*)/.exec(rest)?.[1];
  if (escaped !== undefined) return escaped;
  const quoteEnd = /^b?["']/.test(rest) ? endOfQuoted(rest, rest.search(/["']/)) : -1;
  if (quoteEnd > 0) return rest.slice(0, quoteEnd);
  // A long value may be wrapped.
  const end = rest.search(/\n(?![ \t]*[\w+/=-]+["']?[ \t]*$)/m);
  return end < 0 ? rest : rest.slice(0, end);
}

/** The error of a call without details, from `grpc-status` and `grpc-message`. */
export function decodeStatusHeaders(text: string): Error | undefined {
  // Not at a line's start, since a terminal shows scraps of the frame there.
  const [line = "", message = ""] = /grpc-message:[ \t]*(.*)/i.exec(text) ?? NONE;
  const digits = /grpc-status:[ \t]*(\d+)/i.exec(text.replace(line, ""))?.[1];
  if (digits === undefined) return undefined;
  const code = Number(digits);
  if (!isErrorCode(code))
    refuse(`found grpc-status ${code}${code === 0 ? ", which is success" : ""}; expected 1 to 16`);
  return fromStatus({ code, message: unescapePercents(message.trimEnd()), details: NONE });
}
