// Knows the errors of grpc-js, Connect, nice-grpc and NestJS by their shape, so that the core imports
// none of them.

import type { DescMessage } from "@bufbuild/protobuf";
import { EnvelopeSchema } from "../../gen/errwire/v1/envelope_pb.js";
import { StatusSchema } from "../../gen/google/rpc/status_pb.js";
import { Code, codeName, isErrorCode } from "../declare/code.js";
import { detail, hasType, typeUrlOf } from "../declare/detail.js";
import { type Detail, NONE } from "../declare/link.js";
import { attempt, fromPrototypes, isBytes, isObject, read, readString } from "../declare/safe.js";
import type { StatusLike } from "./from-status.js";
import { parse } from "./parse.js";

export const DETAILS_KEY = "grpc-status-details-bin";

/** Marks a Metadata that errwire wrote in this process. */
export const OUTGOING: unique symbol = Symbol.for("errwire.outgoing");

/** A status, and whether a client delivered it or a handler wrote it. */
export interface TransportStatus {
  readonly status: StatusLike;
  readonly delivered: boolean;
}

const PLAIN_KEYS = new Set(["code", "name", "message", "details", "metadata", "stack"]);

/** The status in a transport's error. `undefined` for any other value. May throw for a hostile one. */
export function transportStatus(value: object): TransportStatus | undefined {
  if (isRpcException(value)) return nestStatus(value.getError());
  const code = read(value, "code");
  if (typeof code !== "number") return undefined;
  if (readString(value, "name") === "ConnectError") return connectStatus(value, code);

  const text = readString(value, "details");
  const metadata = read(value, "metadata");
  const delivered = read(value, "@@nice-grpc:ClientError") === true || isServiceError(value, code);
  const plain = !delivered && isPlainStatus(value, code);
  const isForeign = read(metadata, OUTGOING) === undefined && typeof read(metadata, "get") === "function";
  if (!delivered && !plain && !isForeign) return undefined;

  const status = fromTrailer(
    code,
    text ?? readString(value, "message") ?? "Unknown Error",
    trailerIn(metadata),
  );
  // A "status" event's object, or a copy of a ServiceError, looks like a handler's but for what a server added.
  const received =
    delivered ||
    (isForeign &&
      (valuesOf(metadata, "content-type").length > 0 ||
        status.details.some((d) => hasType(d, EnvelopeSchema))));
  return received || plain ? { status, delivered: received } : undefined;
}

/** The call's code and message, with the details that its trailer holds if it is sound. */
export function fromTrailer(code: number, message: string, trailer: Uint8Array | undefined): StatusLike {
  const status = trailer && attempt(() => parse(StatusSchema, trailer));
  if (status === undefined) return { code, message, details: NONE };
  // Connect escapes ":" and "/" in the header, which grpc-js does not undo.
  const same = message === status.message || message === decodeURI(encodeURIComponent(status.message));
  return { code, message: same ? status.message : message, details: status.details };
}

/** The status details in a grpc-js Metadata. */
export function trailerIn(metadata: unknown): Uint8Array | undefined {
  const [first] = valuesOf(metadata, DETAILS_KEY);
  return isBytes(first) ? first : undefined;
}

function valuesOf(metadata: unknown, key: string): unknown[] {
  if (typeof read(metadata, "get") !== "function") return [];
  const values = attempt(() => (metadata as { get(key: string): unknown }).get(key));
  return Array.isArray(values) ? values : [];
}

function isServiceError(value: object, code: number): boolean {
  if (readString(value, "details") === undefined || !isObject(read(value, "metadata"))) return false;
  const prefix = `${code} ${codeName(code as Code)}: `;
  return (
    readString(value, "message")?.startsWith(prefix) === true ||
    readString(value, "stack")?.includes("\nfor call at\n") === true
  );
}

function isPlainStatus(value: object, code: number): boolean {
  if (!isErrorCode(code) || !Object.hasOwn(value, "code")) return false;
  return (
    read(value, "@@nice-grpc:ServerError") === true || Object.keys(value).every((k) => PLAIN_KEYS.has(k))
  );
}

/** NestJS's RpcException and GrpcException. */
function isRpcException(value: unknown): value is { getError(): unknown } {
  if (typeof read(value, "getError") !== "function") return false;
  const named = (prototype: object): true | undefined =>
    /^G?[Rr]pcException$/.test(prototype.constructor.name) || undefined;
  return fromPrototypes(value as object, named) === true;
}

/** What an RpcException holds. `undefined` for any other value. */
export function insideRpcException(value: unknown): unknown {
  return isRpcException(value) ? attempt(() => value.getError()) : undefined;
}

function nestStatus(inner: unknown): TransportStatus | undefined {
  // NestJS does not send the text of an Error inside one either.
  if (inner instanceof Error) return undefined;
  const { code, message = inner, details, metadata } = Object(inner);
  return transportStatus({ code: isErrorCode(code) ? code : Code.UNKNOWN, message, details, metadata });
}

type ConnectDetail = { type: string; value: Uint8Array } | { desc: DescMessage; value: never };

function connectStatus(value: object, code: number): TransportStatus | undefined {
  const { rawMessage, details, metadata } = value as {
    rawMessage: unknown;
    details: ConnectDetail[];
    metadata: Headers;
  };
  if (typeof rawMessage !== "string" || !Array.isArray(details)) return undefined;
  const pack = (item: ConnectDetail): Detail | undefined => {
    if ("desc" in item) return detail(item.desc, item.value);
    return isBytes(item.value) ? { typeUrl: typeUrlOf(item.type), value: item.value } : undefined;
  };
  // A response leaves its headers. Without one only the stack tells: Connect makes the error for a
  // call that did not get through, and also, with these three codes, for a request that it refuses.
  const answered = ["content-type", "date", "grpc-status"].some((name) => metadata.has(name));
  const refused =
    code === Code.UNIMPLEMENTED || code === Code.INVALID_ARGUMENT || code === Code.RESOURCE_EXHAUSTED;
  const byConnect = (): boolean =>
    /\n {4}at .*/.exec(readString(value, "stack") ?? "")?.[0].includes("@connectrpc") === true;
  return {
    status: {
      code,
      message: rawMessage,
      details: details.flatMap((item) => attempt(() => pack(item)) ?? []),
    },
    delivered: answered || (!refused && byConnect()),
  };
}
