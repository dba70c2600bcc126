// grpc-js, and the two libraries that are built on it: nice-grpc and google-gax.

import { boundedList, invoke, isBytes, isObject, read, readString } from "../base/safe.js";
import { codeName, isErrorCode, isOutage } from "../model/code.js";
import type { Detail } from "../model/detail.js";
import type { StatusLike } from "../wire/status-reader.js";
import {
  DETAILS_KEY,
  type ForeignStatus,
  fromTrailer,
  hasEnvelope,
  isMarkedReceived,
  type Unchecked,
} from "./foreign-status.js";

/** Marks a Metadata that errwire wrote in this process. */
export const OUTGOING: unique symbol = /* @__PURE__ */ Symbol.for("errwire.outgoing");

/** nice-grpc's `instanceof ServerError` goes by this. */
export const SERVER_ERROR = "@@nice-grpc:ServerError";

/** Those of an error, of grpc-js's status, and of a `google.rpc.Status` from protobuf-es or ts-proto. */
const PLAIN_KEYS = ["code", "name", "message", "details", "metadata", "stack", "cause", "$typeName", "$type"];

/** What grpc-js's client says of a call that it ended itself. */
const OWN_TEXT =
  /^(Cancelled (on client|by parent call)$|Deadline exceeded( after |$)|No connection established|Name resolution failed|Connection dropped|Channel closed)/;

/** A ServiceError: the error that grpc-js's client gives. */
export function serviceErrorStatus(value: object): ForeignStatus | undefined {
  const { code, details, metadata, message }: Unchecked = value;
  if (typeof code !== "number" || typeof details !== "string" || !isObject(metadata)) return undefined;
  const isServiceError =
    (isErrorCode(code) && typeof message === "string" && message.startsWith(`${code} ${codeName(code)}: `)) ||
    readString(value, "stack")?.includes("\nfor call at\n");
  if (!isServiceError) return undefined;
  const status = fromTrailer(code, details, trailerIn(metadata));
  const local = isMadeByGrpcJs(status) && !hasHeaders(metadata);
  const { privateText } = status;
  return { code, message: status.message, details: status.details, privateText, received: true, local };
}

/** A copy of a ServiceError, the object of a "status" event, or the plain status that a handler gives. */
export function grpcJsStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  const metadata = read(value, "metadata");
  const delivered = isMarkedMetadata(metadata);
  const plain = !delivered && isPlainStatus(value, code);
  const isForeign = read(metadata, OUTGOING) === undefined && typeof read(metadata, "get") === "function";
  if (!delivered && !plain && !isForeign) return undefined;

  const status = statusIn(value, code);
  const { message } = status;
  const local = isMadeByGrpcJs(status) && !hasHeaders(metadata);
  // A "status" event's object, or a copy of a ServiceError, looks like a handler's but for what a server added,
  // or for a text that only the client writes.
  const received =
    delivered ||
    (isForeign &&
      (hasHeaders(metadata) || hasEnvelope(status) || (local && message !== "Deadline exceeded")));
  if (received) return { ...status, received, local };
  return plain ? { code, message, details: status.details, received } : undefined;
}

/** A ClientError or a ServerError, by the brands that nice-grpc gives them. */
export function niceGrpcStatus(value: object): ForeignStatus | undefined {
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  const received = read(value, "@@nice-grpc:ClientError") === true;
  if (!received && !(isErrorCode(code) && read(value, SERVER_ERROR) === true)) return undefined;
  const status = statusIn(value, code);
  // A ClientError holds no trailers, so nothing tells whether the server was an internal one.
  return { ...status, received, privateText: received || undefined, local: isMadeByGrpcJs(status) };
}

/**
 * A GoogleError, which Google's libraries make of a REST answer, and for a call that they give up on.
 * Over gRPC they pass on grpc-js's error, and version 5 may pass on an HTTP client's.
 */
export function googleGaxStatus(value: object): ForeignStatus | undefined {
  if (!isGoogleError(value)) return undefined;
  const code = read(value, "code");
  if (!isErrorCode(code) || read(value, "metadata") !== undefined) return undefined;
  const local = isOutage(code) && read(value, "details") === undefined;
  return {
    code,
    message: readString(value, "message") ?? "",
    details: packedDetailsOf(value),
    received: true,
    local,
  };
}

/** Version 4 gives some of them no property but `code`. A bundler keeps the names of static methods. */
function isGoogleError(value: object): boolean {
  return "statusDetails" in value || typeof read(read(value, "constructor"), "parseHttpError") === "function";
}

/** A clone of a Metadata shares its options. */
export function isMarkedMetadata(metadata: unknown): boolean {
  return isMarkedReceived(metadata) || isMarkedReceived(read(metadata, "options"));
}

/** Whether it reads as the status that grpc-js gives a call to which no server has answered. */
export function isMadeByGrpcJs({ code, message, details }: StatusLike): boolean {
  return details.length === 0 && isErrorCode(code) && isOutage(code) && OWN_TEXT.test(message);
}

/** The status as grpc-js lays it out on an error. */
function statusIn(value: object, code: number): StatusLike {
  const message = readString(value, "details") ?? readString(value, "message") ?? "Unknown Error";
  const trailer = trailerIn(read(value, "metadata"));
  return trailer ? fromTrailer(code, message, trailer) : { code, message, details: packedDetailsOf(value) };
}

/** The details of a `google.rpc.Status`, whichever way its library spells an Any. */
function packedDetailsOf(status: object): readonly Detail[] {
  return boundedList(read(status, "details")).flatMap((item) => {
    const typeUrl = readString(item, "typeUrl") ?? readString(item, "type_url");
    const value = read(item, "value");
    return typeUrl !== undefined && isBytes(value) ? { typeUrl, value } : [];
  });
}

/** The status details in a grpc-js Metadata. */
export function trailerIn(metadata: unknown): Uint8Array | undefined {
  const [first] = valuesOf(metadata, DETAILS_KEY);
  return isBytes(first) ? first : undefined;
}

/** Whether a server has answered with this Metadata as its only block of headers. */
export function hasHeaders(metadata: unknown): boolean {
  return valuesOf(metadata, "content-type").length > 0;
}

function valuesOf(metadata: unknown, key: string): readonly unknown[] {
  return boundedList(invoke(metadata, "get", key));
}

function isPlainStatus(value: object, code: number): boolean {
  return (
    isErrorCode(code) &&
    Object.hasOwn(value, "code") &&
    Object.keys(value).every((key) => PLAIN_KEYS.includes(key))
  );
}
