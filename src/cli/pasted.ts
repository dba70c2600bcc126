import { attempt } from "../base/safe.js";
import { refuse } from "../wire/decode-error.js";
import { decode } from "../wire/status-reader.js";
import { decodeJson } from "./pasted-json.js";

const HEADER = /grpc-status-details-bin["'`]?\s*(?:=>|[:=,]|\s)\s*/i;
const BASE64 = /^[\w+/-]+={0,2}$/;
const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** The error in whatever somebody pasted or saved. Throws a DecodeError that says what is wrong with it. */
export function decodePasted(input: Buffer): Error {
  // Without a terminal's colour codes.
  const text = toText(input).replace(/\p{Cc}\[[\d;]*m/gu, "");
  // A Status starts with the tag of its code, which is no character of any text form.
  const isRaw = input[0] === 0x08 || /[^\P{Cc}\s\x7f-\x9f]/u.test(text);
  const fromJson = isRaw ? undefined : decodeBody(text);
  if (fromJson && attempt(() => toText(input, true)) === undefined)
    refuse("the JSON is neither UTF-8 nor UTF-16; save it as UTF-8");
  if (fromJson) return fromJson;

  let failure: unknown;
  for (const bytes of isRaw ? rawReadings(input) : textReadings(text)) {
    try {
      return decode(bytes);
    } catch (err) {
      failure ??= err;
    }
  }
  throw failure;
}

/** `undefined` for text that has the trailer instead, which JSON may hold too. */
function decodeBody(text: string): Error | undefined {
  return HEADER.test(text) || /"type":\s*"Buffer"/.test(text) ? undefined : decodeJson(text);
}

function rawReadings(input: Buffer): Buffer[] {
  const newline = input.at(-1) === 0x0a ? (input.at(-2) === 0x0d ? 2 : 1) : 0;
  return [input, input.subarray(0, input.length - newline)];
}

/** What the text may stand for, the likeliest first. */
function textReadings(text: string): Buffer[] {
  const value = valueIn(text.trim());
  const python = /^b(["'])((?:\\.|(?!\1)[^\\])*)\1/s.exec(value)?.[2];
  if (python !== undefined) return [fromEscapes(python)];

  // A Buffer as JSON, which is how loggers write the trailer.
  const numbers = /"type":\s*"Buffer",\s*"data":\s*(\[[\d,\s]*\])/.exec(
    text.slice(Math.max(text.search(HEADER), 0)),
  )?.[1];
  if (numbers !== undefined) return [Buffer.from(numbers.match(/\d+/g)?.map(Number) ?? [])];
  if (/ \.\.\. \d+ more bytes?>/.test(value))
    refuse('Node cut this Buffer short; print it with toString("base64")');

  const bare = value.replace(/^<Buffer|\\[nr]|[\s\p{Cf}"'`“”‘’[\](){}<>,;\\]/gu, "");
  if (bare === "") refuse("there is no value; give one as an argument or on standard input");
  const hex = bare.replace(/0?x|:/gi, "");
  const found: Buffer[] = [];
  if (/^[\da-f]+$/i.test(hex) && hex.length % 2 === 0) found.push(Buffer.from(hex, "hex"));
  const base64 = bare.replace(/%(2B|2F|3D)/gi, decodeURIComponent);
  if (BASE64.test(base64)) found.push(Buffer.from(base64, "base64"));
  return found.length > 0
    ? found
    : refuse("the value is not base64, hex or the raw bytes of a google.rpc.Status");
}

/** If `fatal`, it throws for bytes that are no text, which otherwise become U+FFFD. */
function toText(input: Buffer, fatal = false): string {
  const [first, second] = input;
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  return new TextDecoder(littleEndian ? "utf-16le" : bigEndian ? "utf-16be" : "utf-8", { fatal }).decode(
    input,
  );
}

/** What follows the header's name, if that is there, without the headers after it. */
function valueIn(text: string): string {
  const header = HEADER.exec(text);
  if (header === null) return text;
  const rest = text.slice(header.index + header[0].length).replace(/^\[\s*/, "");
  const quoted = /^b?(["'])(?:\\.|(?!\1)[^\\])*\1/s.exec(rest)?.[0];
  if (quoted !== undefined) return quoted;
  const [first = "", ...lines] = rest.split(/\r\n?|\n/);
  const end = lines.findIndex((line) => !/^\s*[\w+/=-]+["']?\s*$/.test(line));
  return [first, ...lines.slice(0, end < 0 ? undefined : end)].join("");
}

/** The inside of a Python bytes literal. */
function fromEscapes(literal: string): Buffer {
  const text = literal.replace(/\\(?:x([\da-f]{2})|(.))/gi, (_, hex: string | undefined, char: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[char] ?? char),
  );
  return Buffer.from(text, "latin1");
}
