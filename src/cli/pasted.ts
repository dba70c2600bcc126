import { attempt } from "../base/safe.js";
import { messageOf } from "../model/message.js";
import { DecodeError, refuse } from "../wire/decode-error.js";
import { decode } from "../wire/status-reader.js";
import { closingFrameIn } from "./frames.js";
import { bufferInJson, readingsOf } from "./pasted-bytes.js";
import { decodeGoError, decodeReport, decodeTextFormat } from "./pasted-grpcurl.js";
import {
  DETAILS_HEADER,
  decodeStatusHeaders,
  lastResponseIn,
  STATUS_MEMBER,
  valueAfter,
} from "./pasted-headers.js";
import { checkJsonSize, decodeJson, lastJsonIn } from "./pasted-json.js";
import { excerpt, tidy, toText } from "./text.js";

/** Gives `undefined` if the input is not in its form, and throws if it is but cannot be read. */
type Reader = () => Error | undefined;

/** Lines of base64 or hex that start as a Status or a frame does. A prompt may follow on a frame's last line. */
const VALUE_LINES =
  /^[ \t]*(?:(?:C[AB]|08)[\w+/=-]*[ \t]*$|(?:g[AQ]|A[AQg])[\w+/=-]{6,})(?:\n[ \t]*[\w+/=-]+[ \t]*$)*/m;

/** The error in whatever somebody pasted or saved. Throws a DecodeError that says what is wrong with it. */
export function decodePasted(input: Buffer): Error {
  if (isRawStatus(input)) return decodeRaw(input);
  const frame = closingFrameIn(input);
  if (frame !== undefined) return decodeFrame(frame);
  const text = tidy(toText(input));
  return decodeText(text, input) ?? decodeBare(lastResponseIn(text).trim(), input);
}

/** A Status starts with the tag of one of its three fields, which is no character of any text form. */
function isRawStatus(bytes: Buffer): boolean {
  return bytes[0] === 0x08 || bytes[0] === 0x12 || bytes[0] === 0x1a;
}

/** The forms that have names in them, those that keep the most first. */
function decodeText(whole: string, input?: Buffer): Error | undefined {
  const text = lastResponseIn(whole);
  const buffer = bufferInJson(text.slice(Math.max(text.search(DETAILS_HEADER), 0)));
  const trailer: Reader = () => (buffer ? decode(buffer) : decodeValue(valueAfter(DETAILS_HEADER, text)));
  const found = attempt(trailer) ?? decodeReport(whole) ?? decodeTextFormat(text);
  if (found) return found;

  const json = lastJsonIn(text) ?? "";
  checkJsonSize(json);
  if (input && json.includes("\ufffd") && attempt(() => toText(input, true)) === undefined)
    refuse("the JSON is neither UTF-8 nor UTF-16; save it as UTF-8");
  // A message may quote another error.
  const around = text.replace(json, "");
  return firstReading(
    trailer,
    () => (json ? decodeJson(json) : undefined),
    () => decodeValue(valueAfter(STATUS_MEMBER, text)),
    // Code and message alone would hide that the details are spoilt.
    () => (DETAILS_HEADER.test(around) ? undefined : decodeStatusHeaders(around)),
    () => decodeGoError(around),
    // The JSON may be a line of a log, above the value.
    () => (json ? decodeValue(VALUE_LINES.exec(around)?.[0]) : undefined),
  );
}

/** A value with no name, alone or among other lines. */
function decodeBare(text: string, input: Buffer): Error {
  if (text === "")
    refuse("there is no value; give one as an argument or on standard input (after grpcurl, add 2>&1)");
  const isBinary = /[^\P{Cc}\s\x7f-\x9f]/u.test(text.slice(0, 1024));
  const statusLine = /^[< \t]*(HTTP\/.*)/.exec(text)?.[1];
  const whole: Reader = () => (statusLine ? undefined : isBinary ? decodeRaw(input) : decodeValue(text));
  try {
    const found = firstReading(whole, () => decodeValue(VALUE_LINES.exec(text)?.[0]));
    if (found) return found;
  } catch (err) {
    throw new DecodeError(
      `${messageOf(err)}; found ${isBinary ? "binary data" : excerpt(text)}${hintFor(text)}`,
    );
  }
  return refuse(
    `found ${excerpt(statusLine ?? text)}; expected grpc-status or an error as JSON after it${hintFor(text)}`,
  );
}

function hintFor(text: string): string {
  if (text.includes("Binary output can mess up")) return "; run curl again with --output -";
  const isPath = text.length < 4096 && /^(?:[.~]*[/\\]|[a-z]:\\)[^\n]*$|^[^\n]*\.\w{1,5}$/i.test(text);
  return isPath ? "; if that is a file, check its path and give it as the argument" : "";
}

function decodeValue(value: string | undefined): Error | undefined {
  if (value === undefined) return undefined;
  return (
    firstReading(...readingsOf(value).map((bytes) => () => decodeBytes(bytes))) ??
    refuse(
      "the value is not base64, hex or the raw bytes of a google.rpc.Status, nor an error as grpcurl or curl print it",
    )
  );
}

function decodeBytes(bytes: Buffer): Error {
  const frame = isRawStatus(bytes) ? undefined : closingFrameIn(bytes);
  return frame === undefined ? decode(bytes) : decodeFrame(frame);
}

function decodeFrame(frame: string): Error {
  return (
    decodeText(tidy(frame)) ??
    refuse(`the response ends in ${excerpt(frame)}; expected grpc-status or an error`)
  );
}

function decodeRaw(input: Buffer): Error {
  try {
    return decode(input);
  } catch (err) {
    // A shell or an editor may have added a line's end.
    const newline = input.at(-1) === 0x0a ? (input.at(-2) === 0x0d ? 2 : 1) : 0;
    const shorter = newline > 0 ? attempt(() => decode(input.subarray(0, -newline))) : undefined;
    if (shorter) return shorter;
    throw err;
  }
}

/** If none reads it, the first failure is thrown. */
function firstReading(...readers: readonly Reader[]): Error | undefined {
  let failure: unknown;
  for (const reader of readers) {
    try {
      const found = reader();
      if (found) return found;
    } catch (err) {
      failure ??= err;
    }
  }
  if (failure) throw failure;
  return undefined;
}
