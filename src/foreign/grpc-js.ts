import { invoke, isBytes, isObject, NONE, read, readString } from "../base/safe.js";
import { codeName, isErrorCode } from "../model/code.js";
import { ENVELOPE, hasType } from "../model/detail.js";
import type { StatusLike } from "../wire/status-reader.js";
import { DETAILS_KEY, type ForeignStatus, fromTrailer } from "./foreign-status.js";

/** Marks a Metadata that errwire wrote in this process. */
export const OUTGOING: unique symbol = /* @__PURE__ */ Symbol.for("errwire.outgoing");

const PLAIN_KEYS = ["code", "name", "message", "details", "metadata", "stack"];

/** A ServiceError, the object of a "status" event, or the plain status that a handler gives. */
export function grpcJsStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  if (isServiceError(value, code)) return { ...statusIn(value, code), received: true };

  const metadata = read(value, "metadata");
  const isForeign = read(metadata, OUTGOING) === undefined && typeof read(metadata, "get") === "function";
  const plain = isPlainStatus(value, code);
  if (!plain && !isForeign) return undefined;
  const status = statusIn(value, code);
  // A "status" event's object, or a copy of a ServiceError, looks like a handler's but for what a server added.
  const received =
    isForeign &&
    (valuesOf(metadata, "content-type").length > 0 || status.details.some((item) => hasType(item, ENVELOPE)));
  return received || plain ? { ...status, received } : undefined;
}

/** The status as grpc-js lays it out on an error. */
export function statusIn(value: object, code: number): StatusLike {
  const message = readString(value, "details") ?? readString(value, "message") ?? "Unknown Error";
  return fromTrailer(code, message, trailerIn(read(value, "metadata")));
}

/** The status details in a grpc-js Metadata. */
export function trailerIn(metadata: unknown): Uint8Array | undefined {
  const [first] = valuesOf(metadata, DETAILS_KEY);
  return isBytes(first) ? first : undefined;
}

function valuesOf(metadata: unknown, key: string): readonly unknown[] {
  const values = invoke(metadata, "get", key);
  return Array.isArray(values) ? values : NONE;
}

function isServiceError(value: object, code: number): boolean {
  if (readString(value, "details") === undefined || !isObject(read(value, "metadata"))) return false;
  return (
    (isErrorCode(code) && readString(value, "message")?.startsWith(`${code} ${codeName(code)}: `) === true) ||
    readString(value, "stack")?.includes("\nfor call at\n") === true
  );
}

function isPlainStatus(value: object, code: number): boolean {
  return (
    isErrorCode(code) &&
    Object.hasOwn(value, "code") &&
    Object.keys(value).every((key) => PLAIN_KEYS.includes(key))
  );
}
