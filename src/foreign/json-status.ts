// The forms that a status takes in JSON. Many APIs have JSON of their own with a `code` in it, so each
// form is recognised by its whole shape.

import { isRecord } from "../base/check.js";
import { NONE, read, readString } from "../base/safe.js";
import { Code, isErrorCode } from "../model/code.js";
import { ERROR_INFO } from "../model/detail.js";
import type { Fields } from "../model/fields.js";
import { codeIn, httpStatusFor, isErrorStatus } from "../model/http-status.js";
import { packJson } from "../wire/pack-json.js";
import { codeNamed, type ForeignStatus, fromBase64, hasEnvelope, statusInBytes } from "./foreign-status.js";
import { isListOfDetails, listedDetails } from "./listed-details.js";

type JsonObject = Record<string, unknown>;

/** What a Status may hold. Protobuf libraries start the names of their own members with "$" or "_". */
const STATUS_KEY = /^(code|message|details|error|status|[$_].*)$/;

const BARE_PROBLEM_KEY = /^(title|status|detail|code|userMessage|requestId|violations|grpcStatus)$/;

/**
 * The status in JSON of errwire's, grpc-gateway's, Google's, Connect's or go-kratos's. `undefined` for any other value.
 * `httpStatus` is that of the response whose body it is. For `asFields`, see `listedDetails`.
 */
export function statusInJson(
  json: unknown,
  httpStatus?: number,
  asFields?: boolean,
): ForeignStatus | undefined {
  // Google's streams are a list, in which the error comes last.
  const body = Array.isArray(json) ? { error: read(json.at(-1), "error") } : json;
  if (!isRecord(body)) return undefined;
  const status =
    problemStatus(body, httpStatus) ??
    kratosStatus(body, httpStatus) ??
    rpcStatus(body, httpStatus, asFields);
  return status && withHttpStatus(status, httpStatus);
}

/** The status in a problem that came without a response. `undefined` for any other value. */
export function statusInProblem(problem: unknown): ForeignStatus | undefined {
  if (!isRecord(problem)) return undefined;
  const httpStatus = isErrorStatus(problem.status) ? problem.status : undefined;
  const status = httpStatus || problem.grpcStatus ? problemStatus(problem, undefined) : undefined;
  return status && withHttpStatus(status, httpStatus);
}

/** An envelope has the HTTP status on the link that set it. */
function withHttpStatus(status: ForeignStatus, httpStatus: number | undefined): ForeignStatus {
  return hasEnvelope(status) || httpStatus === httpStatusFor(status.code as Code)
    ? status
    : { ...status, httpStatus };
}

/** A problem's members, but for those that its message and status are made of. */
export function problemFields(problem: JsonObject): Fields | undefined {
  const { title, status, detail, grpcStatus, ...fields } = problem;
  return Object.keys(fields).length > 0 ? fields : undefined;
}

/** An RFC 9457 problem as `toProblem` writes it, with or without its `grpcStatus`. */
function problemStatus(body: JsonObject, httpStatus: number | undefined): ForeignStatus | undefined {
  const sent = statusInBytes(fromBase64(body.grpcStatus));
  const isWhole = sent !== undefined && isErrorCode(sent.code);
  const isIdentified = typeof body.domain === "string" && typeof body.reason === "string";
  const code = isWhole ? sent.code : (isIdentified || isBareProblem(body)) && codeNamed(body.code);
  if (!code) return undefined;
  const { code: name, domain, reason, metadata, userMessage, violations, ...others } = body;
  // If a proxy changed the HTTP status, its word wins.
  const changed = (body.status ?? httpStatus) === httpStatus ? undefined : codeIn({ httpStatus });
  const status = { code: changed ?? code, fields: problemFields(others), received: true };
  if (isWhole) return { ...status, message: sent.message, details: sent.details };
  const details = [
    isIdentified && packJson(ERROR_INFO, body),
    userMessage !== undefined &&
      packJson("google.rpc.LocalizedMessage", { locale: "en-US", message: userMessage }),
    violations !== undefined && packJson("google.rpc.BadRequest", { fieldViolations: violations }),
  ].flatMap((item) => item || NONE);
  const message =
    readString(body, "detail") ?? readString(body, "title") ?? readString(body, "message") ?? "";
  // Only the envelope in a corrupt grpcStatus could have said that the message is an internal one.
  return { ...status, message, details, privateText: body.grpcStatus !== undefined };
}

/** Without an identity, only its members tell it from another server's problem. */
function isBareProblem(body: JsonObject): boolean {
  return "title" in body && "detail" in body && Object.keys(body).every((key) => BARE_PROBLEM_KEY.test(key));
}

/** go-kratos's `code` is the HTTP status. Its identities have no domain, as over gRPC. */
function kratosStatus(body: JsonObject, httpStatus: number | undefined): ForeignStatus | undefined {
  const { code, reason, message = "", metadata, ...others } = body;
  if (!isErrorStatus(code) || code !== (httpStatus ?? code) || Object.keys(others).length > 0)
    return undefined;
  if (typeof reason !== "string" || typeof message !== "string") return undefined;
  const errorInfo = reason === "" ? undefined : packJson(ERROR_INFO, body);
  const details = errorInfo ? [errorInfo] : NONE;
  return { code: codeIn({ httpStatus: code }) ?? Code.UNKNOWN, message, details, received: true };
}

/** A `google.rpc.Status` or Connect's error, as it is or under `error`. */
function rpcStatus(outer: JsonObject, httpStatus?: number, asFields?: boolean): ForeignStatus | undefined {
  const body = isRecord(outer.error) ? outer.error : outer;
  // Without Google's `status`, only grpc-gateway's streams nest it in a response, and they always list details.
  if (body !== outer && httpStatus && (body.status ?? body.details) === undefined) return undefined;
  const message = body.message ?? "";
  const items = body.details ?? NONE;
  if (typeof message !== "string" || !isListOfDetails(items)) return undefined;
  const code = codeOfBody(body, items.length > 0 ? undefined : httpStatus);
  return code ? { code, message, ...listedDetails(items, asFields), received: true } : undefined;
}

/** `httpStatus` is the one that the code must stand for, where no detail shows that the body is a status. */
function codeOfBody(body: JsonObject, httpStatus: number | undefined): Code | undefined {
  const { code, status, message, details, error } = body;
  const saysMore = (message ?? details ?? body.$typeName ?? body.$type) !== undefined;
  // Google's `code` is the HTTP status.
  if (status !== undefined) return saysMore && isErrorStatus(code) ? codeNamed(status) : undefined;
  // Version 1 of grpc-gateway repeats the message as `error`.
  if ((error ?? message) !== message || !Object.keys(body).every((key) => STATUS_KEY.test(key)))
    return undefined;
  let found: Code | undefined;
  if (typeof code === "string") found = /^[a-z_]+$/.test(code) ? codeNamed(code.toUpperCase()) : undefined;
  else if (saysMore && isErrorCode(code)) found = code;
  return found && (httpStatus ?? httpStatusFor(found)) === httpStatusFor(found) ? found : undefined;
}
