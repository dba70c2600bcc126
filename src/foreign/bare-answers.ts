// What each framework sends for an error where errwire is not installed.

import { isIntegerIn, isRecord } from "../base/check.js";
import { invoke, isObject, NONE, read, readString } from "../base/safe.js";
import { detail } from "../declare/detail.js";
import { Code } from "../model/code.js";
import { codeIn, httpText, isErrorStatus } from "../model/http-status.js";
import type { StatusLike } from "../wire/status-reader.js";
import { connectStatus } from "./connect.js";
import { fromTrailer } from "./foreign-status.js";
import { SERVER_ERROR, trailerIn } from "./grpc-js.js";
import { isError } from "./javascript.js";
import { insideRpcException, isHttpException } from "./nestjs.js";
import { isGrpcJsMetadata } from "./trailers.js";

/** Its code may be any integer. */
export interface BareAnswer extends StatusLike {
  readonly trailers?: unknown;
  readonly httpStatus?: number | undefined;
}

/** For an error that is given to a callback or emitted. A primitive ends grpc-js's process. */
export function grpcJsAnswer(err: unknown): BareAnswer | undefined {
  if (!isObject(err)) return undefined;
  const code = anyCodeOn(err);
  const details = code === undefined ? undefined : readString(err, "details");
  const metadata = read(err, "metadata");
  return {
    code: code ?? Code.UNKNOWN,
    message: details ?? ("message" in err ? `${err.message}` : "Unknown Error"),
    details: fromTrailer(Code.UNKNOWN, "", trailerIn(metadata)).details,
    trailers: isGrpcJsMetadata(metadata) ? metadata : undefined,
  };
}

export function grpcJsAnswerToThrow(): BareAnswer {
  return { code: Code.UNKNOWN, message: "Unknown error", details: NONE };
}

/** A rejection ends a bare process, so no caller has read its text. Only a code shows that it is meant for one. */
export function grpcJsAnswerToRejection(err: unknown): BareAnswer | undefined {
  return Number.isInteger(read(err, "code")) ? grpcJsAnswer(err) : grpcJsAnswerToThrow();
}

/** With no filter, to which alone a GrpcException means something. */
export function nestAnswer(exception: unknown): BareAnswer | undefined {
  const held = read(exception, "getCode") === undefined ? insideRpcException(exception) : undefined;
  if (held === undefined || isError(held)) return grpcJsAnswer({ message: "Internal server error" });
  return grpcJsAnswer(isObject(held) ? held : { message: held });
}

export function connectAnswer(err: unknown): BareAnswer {
  const status = isError(err) ? connectStatus(err as object) : undefined;
  if (status === undefined) return { code: Code.INTERNAL, message: "internal error", details: NONE };
  const packed = (status.unpacked ?? NONE).flatMap(({ desc, value }) => (desc ? detail(desc, value) : NONE));
  return { ...status, details: [...status.details, ...packed], trailers: read(err, "metadata") };
}

export function niceGrpcAnswer(err: unknown): BareAnswer {
  const code = read(err, SERVER_ERROR) === true ? anyCodeOn(err) : undefined;
  if (code !== undefined) return { code, message: `${read(err, "details")}`, details: NONE };
  return readString(err, "name") === "AbortError"
    ? { code: Code.CANCELLED, message: "The operation was cancelled", details: NONE }
    : { code: Code.UNKNOWN, message: "Unknown server error occurred", details: NONE };
}

/**
 * As Express and Koa answer, with the error's own status. An API client's error has one too, so the message
 * and the headers go out only where they are meant for the caller.
 */
export function httpAnswer(err: unknown): BareAnswer {
  const httpStatus = [read(err, "status"), read(err, "statusCode")].find(isErrorStatus);
  if (httpStatus === undefined) return { code: Code.UNKNOWN, message: httpText(500), details: NONE };
  const code = codeIn({ httpStatus }) ?? Code.UNKNOWN;
  if (!isExposed(err)) return { code, httpStatus, message: httpText(httpStatus), details: NONE };
  const headers = read(err, "headers");
  return {
    code,
    httpStatus,
    message: readString(err, "message") || httpText(httpStatus),
    details: NONE,
    // Hono keeps them on a response.
    trailers: isRecord(headers) ? lowerCased(headers) : read(read(err, "res"), "headers"),
  };
}

/** Whether it is a web framework's own refusal: by http-errors, Fastify, Hono or NestJS. */
export function isExposed(err: unknown): boolean {
  const isHonos = typeof read(err, "getResponse") === "function" && isObject(err) && "res" in err;
  const isOwn = isHonos || isHttpException(err) || readString(err, "code")?.startsWith("FST_");
  const status = invoke(err, "getStatus") ?? read(err, "status") ?? read(err, "statusCode");
  return (read(err, "expose") ?? (isOwn && isIntegerIn(status, 400, 499))) === true;
}

function lowerCased(headers: Record<string, unknown>): [string, unknown][] {
  return Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]);
}

function anyCodeOn(err: unknown): number | undefined {
  const code = read(err, "code");
  return isIntegerIn(code, -(2 ** 31), 2 ** 31 - 1) ? code : undefined;
}
