// gRPC counts a header block as the name, the value and 32 for each field.

import { DETAILS_KEY } from "../decode/transport-status.js";
import type { Written } from "./write-status.js";

export function fieldSize(name: string, valueLength: number): number {
  return name.length + valueLength + 32;
}

export function base64Length(bytes: number): number {
  return 4 * Math.ceil(bytes / 3);
}

/** An error that comes before any message shares its block with the response's headers. */
const FIXED =
  fieldSize(":status", 3) +
  fieldSize("content-type", "application/grpc+proto".length) +
  fieldSize("date", "Thu, 01 Jan 1970 00:00:00 GMT".length) +
  fieldSize("grpc-status", 2);

export function trailerSize({ status, bytes }: Written): number {
  // No implementation escapes more than encodeURIComponent does.
  const message = fieldSize("grpc-message", encodeURIComponent(status.message).length);
  return (
    FIXED + message + (status.details.length > 0 ? fieldSize(DETAILS_KEY, base64Length(bytes.length)) : 0)
  );
}
