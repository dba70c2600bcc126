import { isIntegerIn } from "../base/check.js";
import { itemAt } from "../base/safe.js";

/** The gRPC status codes. Assignable to and from grpc-js's `status`. */
export const Code = {
  OK: 0,
  CANCELLED: 1,
  UNKNOWN: 2,
  INVALID_ARGUMENT: 3,
  DEADLINE_EXCEEDED: 4,
  NOT_FOUND: 5,
  ALREADY_EXISTS: 6,
  PERMISSION_DENIED: 7,
  RESOURCE_EXHAUSTED: 8,
  FAILED_PRECONDITION: 9,
  ABORTED: 10,
  OUT_OF_RANGE: 11,
  UNIMPLEMENTED: 12,
  INTERNAL: 13,
  UNAVAILABLE: 14,
  DATA_LOSS: 15,
  UNAUTHENTICATED: 16,
} as const;

export type Code = (typeof Code)[keyof typeof Code];

const NAMES = /* @__PURE__ */ Object.keys(Code);

export function isErrorCode(value: unknown): value is Code {
  return isIntegerIn(value, 1, 16);
}

/** The codes that stand for a fault in the server, whose texts were not written for its callers. */
export function isFault(code: Code): boolean {
  return code === Code.UNKNOWN || code === Code.INTERNAL || code === Code.DATA_LOSS;
}

/** The codes that say that a call did not get through, rather than what its answer was. */
export function isOutage(code: Code): boolean {
  return code === Code.UNAVAILABLE || code === Code.DEADLINE_EXCEEDED || code === Code.CANCELLED;
}

export function codeName(code: Code): string {
  return itemAt(NAMES, code);
}

/** The text that stands in where an error has none, or none that may be sent. */
export function codeText(code: Code): string {
  const words = codeName(code).toLowerCase().replace("_", " ");
  return code === Code.UNKNOWN || code === Code.INTERNAL ? `${words} error` : words;
}
