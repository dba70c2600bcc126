// The ways in which bytes are written as text.

import { attempt } from "../base/safe.js";
import { refuse } from "../wire/decode-error.js";
import { endOfQuoted } from "./text.js";

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** What the text may stand for, the likeliest first. */
export function readingsOf(value: string): Buffer[] {
  const end = /^b["']/.test(value) ? endOfQuoted(value, 1) : -1;
  if (end > 0) return [fromEscapes(value.slice(2, end - 1))];
  if (/ \.\.\. \d+ more bytes?>/.test(value))
    refuse('Node cut this Buffer short; print it with toString("base64")');

  const bare = withoutPunctuation(value);
  if (bare === "") return [];
  const found: Buffer[] = [];
  const hex = /[^\da-fx:]/i.test(bare) ? "" : bare.replace(/0?x|:/gi, "");
  if (hex !== "" && hex.length % 2 === 0) found.push(Buffer.from(hex, "hex"));
  const base64 = attempt(() => decodeURIComponent(bare)) ?? bare;
  if (!/[^\w+/=-]/.test(base64)) found.push(fromChunks(base64));
  return found;
}

/** Piece by piece, since `replace` holds all its matches at once. */
function withoutPunctuation(value: string): string {
  const kept = Buffer.alloc(Buffer.byteLength(value));
  let size = 0;
  for (const [, run] of value.matchAll(/^<Buffer|\\[nr]|([^\s\p{Cf}"'`“”‘’[\](){}<>,;\\]{1,4096})/gu)) {
    if (run) size += kept.write(run, size);
  }
  return kept.toString("latin1", 0, size);
}

/** gRPC-Web's text form is base64 with padding after each frame. */
function fromChunks(base64: string): Buffer {
  const bytes = Buffer.alloc(base64.length);
  let size = 0;
  for (const [chunk] of base64.matchAll(/[^=]+/g)) size += bytes.write(chunk, size, "base64");
  return bytes.subarray(0, size);
}

/** The first Buffer that the text has as JSON, which is how loggers write the trailer. */
export function bufferInJson(text: string): Buffer | undefined {
  const list = /"type":\s*"Buffer",\s*"data":\s*\[([\d,\s]*)\]/.exec(text)?.[1];
  if (list === undefined) return undefined;
  const bytes = Buffer.alloc(list.length);
  let size = 0;
  for (const [number] of list.matchAll(/\d+/g)) bytes[size++] = Number(number);
  return bytes.subarray(0, size);
}

/** The inside of a Python bytes literal, or of a string in protobuf's text format. Neither holds a line's end. */
export function fromEscapes(literal: string): Buffer {
  const bytes = Buffer.alloc(Buffer.byteLength(literal));
  let size = 0;
  for (const [plain, hex, octal, char] of literal
    .replace(/\n/g, "")
    .matchAll(/\\(?:x([\da-f]{2})|([0-7]{1,3})|(.))|[^\\]+/gi)) {
    const digits = hex ?? octal;
    if (digits) bytes[size++] = Number.parseInt(digits, hex ? 16 : 8);
    else size += bytes.write(char === undefined ? plain : (ESCAPES[char] ?? char), size);
  }
  return bytes.subarray(0, size);
}
