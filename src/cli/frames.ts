// The body of a gRPC-Web call or a Connect stream: frames of one byte of flags, four of length, and the data.

import { gunzipSync } from "node:zlib";
import { MAX_BYTES } from "../base/limits.js";
import { attempt } from "../base/safe.js";
import { refuse } from "../wire/decode-error.js";

const COMPRESSED = 0x01;
const END_OF_STREAM = 0x02;
const TRAILERS = 0x80;

/** The text of the closing frame: trailers, or Connect's JSON. `undefined` if the bytes hold no such frame. */
export function closingFrameIn(bytes: Buffer): string | undefined {
  // Whatever curl prints before the body has no zero byte, and a frame has one first or second.
  const zero = bytes.indexOf(0);
  if (zero < 0) return undefined;
  return (zero > 0 ? closingFrameFrom(bytes, zero - 1) : undefined) ?? closingFrameFrom(bytes, zero);
}

function closingFrameFrom(bytes: Buffer, start: number): string | undefined {
  for (let at = start; at + 5 <= bytes.length; ) {
    const flags = bytes.readUInt8(at);
    const kind = flags & ~COMPRESSED;
    const length = bytes.readUInt32BE(at + 1);
    if (length > 2 * MAX_BYTES) return undefined;
    at += 5 + length;
    if (kind === 0) continue;
    if (kind !== TRAILERS && kind !== END_OF_STREAM) return undefined;

    const data = bytes.subarray(at - length, at);
    const plain = flags & COMPRESSED ? attempt(() => gunzipSync(data, { maxOutputLength: MAX_BYTES })) : data;
    const text = plain?.toString();
    if (text === undefined || !/^(?:\{|[\w-]+:)/.test(text)) return undefined;
    if (data.length < length)
      refuse(`the response is cut short: its last frame has ${data.length} of ${length} bytes`);
    return text;
  }
  return undefined;
}
