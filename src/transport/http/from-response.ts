import * as codec from "../../../gen/codec.js";
import { isIntegerIn } from "../../base/check.js";
import { attempt, invoke, isObject, NONE, read } from "../../base/safe.js";
import type { ForeignStatus } from "../../foreign/foreign-status.js";
import { fromStatus } from "../../foreign/from-status.js";
import { httpStatusIn } from "../../foreign/http-clients.js";
import { Code } from "../../model/code.js";
import { hasType } from "../../model/detail.js";
import { isErrorStatus } from "../../model/http-status.js";
import { pack } from "../../wire/protobuf.js";
import { errorWithStatus, statusOfProblem, wholeStatusIn } from "./error-in-json.js";
import { readJson } from "./read-json.js";
import { PROBLEM_JSON } from "./to-response.js";

/** The response of fetch, node:http, undici, axios, got and their like. */
export type HttpResponse =
  | { readonly status: number; readonly headers?: unknown }
  | { readonly statusCode?: number | undefined; readonly headers: unknown };

/**
 * The error in a response, or `null` if it is OK. Never rejects. It reads an RFC 9457 problem, and the JSON
 * of grpc-gateway, Google's APIs and Connect. With any other body the HTTP status alone gives the code.
 * Every body but a problem stays readable.
 */
export async function fromResponse(response: HttpResponse | undefined): Promise<Error | null> {
  const httpStatus = httpStatusIn(response);
  if (read(response, "ok") === true || isIntegerIn(httpStatus, 200, 299)) return null;
  if (!isObject(response) || httpStatus === undefined) {
    return fromStatus({ code: Code.UNKNOWN, message: "no response", details: NONE });
  }

  const contentType = headerOf(response, "content-type").toLowerCase();
  const json = await readJson(response, contentType).catch(() => undefined);
  const problem = contentType.startsWith(PROBLEM_JSON) ? json : undefined;
  const status =
    (isErrorStatus(httpStatus) ? wholeStatusIn(json, httpStatus) : undefined) ??
    attempt(() => statusOfProblem(httpStatus, problem)) ??
    statusOfProblem(httpStatus);
  return errorWithStatus(withRetryAfter(status, headerOf(response, "retry-after")), httpStatus);
}

function headerOf(response: object, name: string): string {
  const headers = read(response, "headers");
  const value = invoke(headers, "get", name) ?? read(headers, name);
  return typeof value === "string" ? value : "";
}

function withRetryAfter(status: ForeignStatus, header: string): ForeignStatus {
  const seconds = secondsIn(header);
  if (Number.isNaN(seconds) || status.details.some((item) => hasType(item, codec.RetryInfoWriter.typeName)))
    return status;
  const retryInfo = pack(codec.RetryInfoWriter, { retryDelay: { seconds: BigInt(seconds), nanos: 0 } });
  return { ...status, details: [...status.details, retryInfo] };
}

/** From either form of Retry-After. NaN if it is neither. */
function secondsIn(header: string): number {
  if (/^\d{1,11}$/.test(header)) return Number(header);
  return header.endsWith(" GMT")
    ? Math.max(0, Math.ceil((Date.parse(header) - Date.now()) / 1000))
    : Number.NaN;
}
