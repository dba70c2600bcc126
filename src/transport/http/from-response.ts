import { isIntegerIn } from "../../base/check.js";
import { attempt, invoke, isObject, NONE, read } from "../../base/safe.js";
import { DETAILS_KEY, type ForeignStatus, fromBase64, statusInBytes } from "../../foreign/foreign-status.js";
import { httpStatusIn } from "../../foreign/http-clients.js";
import { statusInJson } from "../../foreign/json-status.js";
import { fromStatus } from "../../foreign/status-data.js";
import { Code, isErrorCode } from "../../model/code.js";
import { hasType } from "../../model/detail.js";
import { isErrorStatus } from "../../model/http-status.js";
import { packRetryInfo } from "../../wire/link-contents.js";
import { PROBLEM_JSON } from "../problem.js";
import { errorWithStatus, statusOfProblem } from "./error-in-json.js";
import { readJson } from "./read-json.js";
import { retryAfterSeconds } from "./retry-after.js";

/** The response of fetch, node:http, undici, axios, got and their like. */
export type HttpResponse =
  | { readonly status: number; readonly headers?: unknown }
  | { readonly statusCode?: number | undefined; readonly headers: unknown };

/**
 * The error in a response, or `null` if it is OK. Never rejects. It reads an RFC 9457 problem, the JSON of
 * grpc-gateway, Google's APIs, Connect and go-kratos, and gRPC's status headers. Else the HTTP status gives the code.
 * Every body but a problem stays readable.
 */
export async function fromResponse(response: HttpResponse | undefined): Promise<Error | null> {
  const httpStatus = httpStatusIn(response);
  const inHeaders = statusInHeaders(response);
  if (!inHeaders && (read(response, "ok") === true || isIntegerIn(httpStatus, 200, 299))) return null;
  if (!isObject(response) || httpStatus === undefined) {
    return fromStatus({ code: Code.UNKNOWN, message: "no response", details: NONE });
  }

  const contentType = headerOf(response, "content-type").toLowerCase();
  const json = await readJson(response, contentType).catch(() => undefined);
  const problem = contentType.startsWith(PROBLEM_JSON) ? json : undefined;
  const status =
    (isErrorStatus(httpStatus) ? attempt(() => statusInJson(json, httpStatus)) : undefined) ??
    inHeaders ??
    attempt(() => statusOfProblem(httpStatus, problem)) ??
    statusOfProblem(httpStatus);
  return errorWithStatus(withRetryAfter(status, headerOf(response, "retry-after")), httpStatus);
}

function headerOf(response: unknown, name: string): string {
  const headers = read(response, "headers");
  const value = invoke(headers, "get", name) ?? read(headers, name);
  return typeof value === "string" ? value : "";
}

function withRetryAfter(status: ForeignStatus, header: string): ForeignStatus {
  const seconds = retryAfterSeconds(header);
  if (Number.isNaN(seconds) || status.details.some((item) => hasType(item, "google.rpc.RetryInfo")))
    return status;
  return { ...status, details: [...status.details, packRetryInfo(1000 * seconds)] };
}

/** Envoy's transcoder passes on a call's trailers as headers, without a body. */
function statusInHeaders(response: unknown): ForeignStatus | undefined {
  const code = Number(headerOf(response, "grpc-status"));
  if (!isErrorCode(code)) return undefined;
  const text = headerOf(response, "grpc-message");
  const trailer = headerOf(response, DETAILS_KEY);
  const sent = statusInBytes(fromBase64(trailer));
  const message = attempt(() => decodeURIComponent(text)) ?? text;
  // Envoy drops the details of a call that had sent headers. Only they could say that the message is internal.
  return {
    code,
    message,
    details: sent?.details ?? NONE,
    received: true,
    privateText: !sent?.details.length,
  };
}
