import { DETAILS_KEY } from "../foreign/foreign-status.js";
import { base64Length, fieldSize } from "../send/budget.js";

/** The transport writes these itself. A second one, or one that HTTP/2 forbids, makes Node throw. */
const RESERVED = new Set([
  ...["grpc-status", "grpc-message", DETAILS_KEY, "grpc-encoding", "grpc-accept-encoding"],
  ...["content-type", "content-length", "date", "te", "transfer-encoding"],
  ...["connection", "proxy-connection", "keep-alive", "upgrade", "http2-settings"],
]);

export function isReserved(name: string): boolean {
  return RESERVED.has(name);
}

/** What a handler's trailers take of the budget. */
export function sizeOfTrailers(entries: Iterable<readonly [string, string | Uint8Array]>): number {
  let size = 0;
  for (const [name, value] of entries) {
    if (!isReserved(name))
      size += fieldSize(name, typeof value === "string" ? value.length : base64Length(value.length));
  }
  return size;
}
