import { DETAILS_KEY } from "../foreign/foreign-status.js";
import type { Trailer } from "../foreign/trailers.js";
import type { StatusPlan } from "../wire/status-writer.js";

/** How many bytes a status may take, and how they are counted. */
export interface Budget {
  readonly bytes: number;
  /** Whether the other trailers count too. */
  readonly inTrailers?: boolean | undefined;
  sizeOf(plan: StatusPlan): number;
}

/** It gets through nginx and Python at their defaults. */
export const TRAILER_BUDGET: Budget = { bytes: 4096, inTrailers: true, sizeOf: trailerSize };

/** For an error that travels in a body, which no proxy holds to a trailer's size. */
export const BODY_BYTES = 65_536;

/** gRPC counts a header block as the name, the value and 32 for each field. */
function fieldSize(name: string, valueLength: number): number {
  return name.length + valueLength + 32;
}

export function base64Length(bytes: number): number {
  return 4 * Math.ceil(bytes / 3);
}

export function sizeOfTrailers(trailers: readonly Trailer[]): number {
  let size = 0;
  for (const [name, value] of trailers) {
    size += fieldSize(name, typeof value === "string" ? value.length : base64Length(value.length));
  }
  return size;
}

function trailerSize({ message, errorInfo, details, envelope, size }: StatusPlan): number {
  // An error that comes before any message shares its block with the response's headers.
  const fixed =
    fieldSize(":status", 3) +
    fieldSize("content-type", "application/grpc+proto".length) +
    fieldSize("date", "Thu, 01 Jan 1970 00:00:00 GMT".length) +
    fieldSize("grpc-status", 2);
  const text = fieldSize("grpc-message", percentEncodedLength(message));
  const hasDetails = errorInfo || envelope || details.length > 0;
  return fixed + text + (hasDetails ? fieldSize(DETAILS_KEY, base64Length(size)) : 0);
}

/** For each ASCII character, the bytes that it takes. No implementation escapes more than encodeURIComponent. */
const ASCII_BYTES = /* @__PURE__ */ Uint8Array.from(
  { length: 128 },
  (_, code) => encodeURIComponent(String.fromCharCode(code)).length,
);

/** As `encodeURIComponent(text).length`, which takes several times as long. */
function percentEncodedLength(text: string): number {
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit < 0x80) length += ASCII_BYTES[unit] ?? 3;
    else length += unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 6 : 9;
  }
  return length;
}
