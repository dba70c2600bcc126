import { fromServiceError, toServiceError } from "errwire/grpc";
import { expect } from "vitest";
import { blockSize } from "./wire.js";

/** The error as it arrives, after a check that its trailers fit. */
export function send(err, maxBytes = 4096, audience = "internal") {
  const sent = toServiceError(err, { audience, maxBytes });
  expect(blockSize(sent)).toBeLessThanOrEqual(maxBytes);
  return fromServiceError(sent).cause;
}
