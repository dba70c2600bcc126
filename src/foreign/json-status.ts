// The forms that a status takes in the body of an HTTP response. Many APIs have JSON of their own with a
// `code` in it, so each form is recognised by its whole shape.

import { isRecord } from "../base/check.js";
import { attempt, NONE, put, read, readString } from "../base/safe.js";
import { type Code, isErrorCode } from "../model/code.js";
import { type Detail, ERROR_INFO, typeUrlOf, type UnpackedDetail } from "../model/detail.js";
import type { Fields } from "../model/fields.js";
import { codeIn, httpStatusFor, isErrorStatus } from "../model/http-status.js";
import { codeNamed, type ForeignStatus, fromBase64, hasEnvelope, statusInBytes } from "./foreign-status.js";

/** Packs a detail that is spelled out as JSON. It may throw, and gives `undefined` for a type that it lacks. */
export type JsonPacker = (typeName: string, json: JsonObject) => Detail | undefined;

type JsonObject = Record<string, unknown>;

const LOCALIZED_MESSAGE = "google.rpc.LocalizedMessage";

/**
 * The status in a body of errwire's, grpc-gateway's, Google's or Connect's. `undefined` for any other value.
 * Without `pack`, only the details that the everyday questions read are understood. Any other becomes a field.
 */
export function statusInJson(
  json: unknown,
  httpStatus?: number,
  pack?: JsonPacker,
): ForeignStatus | undefined {
  // Google's streams are a list, in which the error comes last.
  const body = Array.isArray(json) ? { error: read(json.at(-1), "error") } : json;
  if (!isRecord(body)) return undefined;
  const status = problemStatus(body, httpStatus) ?? rpcStatus(body, httpStatus, pack);
  // An envelope has the HTTP status on the link that set it.
  if (!status || hasEnvelope(status) || httpStatus === httpStatusFor(status.code as Code)) return status;
  return { ...status, httpStatus };
}

/** A problem's members, but for those that its message and status are made of. */
export function problemFields({
  title,
  status,
  detail,
  grpcStatus,
  ...fields
}: JsonObject): Fields | undefined {
  return Object.keys(fields).length > 0 ? fields : undefined;
}

/** An RFC 9457 problem as `toResponse` writes it, with or without its `grpcStatus`. */
function problemStatus(body: JsonObject, httpStatus: number | undefined): ForeignStatus | undefined {
  const { code: name, domain, reason, metadata, userMessage, ...others } = body;
  const sent = statusInBytes(fromBase64(body.grpcStatus));
  const isWhole = sent !== undefined && isErrorCode(sent.code);
  const isIdentified = typeof domain === "string" && typeof reason === "string";
  const code = isWhole ? sent.code : isIdentified && codeNamed(name);
  if (!code) return undefined;
  // If a proxy changed the HTTP status, its word wins.
  const changed = (body.status ?? httpStatus) === httpStatus ? undefined : codeIn({ httpStatus });
  const status = { code: changed ?? code, fields: problemFields(others), received: true };
  if (isWhole) return { ...status, message: sent.message, details: sent.details };
  const unpacked = [
    { typeName: ERROR_INFO, value: body },
    ...everydayDetail(LOCALIZED_MESSAGE, { locale: "en-US", message: userMessage }),
  ];
  const message =
    readString(body, "detail") ?? readString(body, "title") ?? readString(body, "message") ?? "";
  return { ...status, message, details: NONE, unpacked };
}

/** A `google.rpc.Status` or Connect's error, as it is or under `error`. */
function rpcStatus(outer: JsonObject, httpStatus?: number, pack?: JsonPacker): ForeignStatus | undefined {
  const body = isRecord(outer.error) ? outer.error : outer;
  // Without Google's `status`, only grpc-gateway's streams nest it in a response, and they always list details.
  if (body !== outer && httpStatus && (body.status ?? body.details) === undefined) return undefined;
  const message = body.message ?? "";
  const items = body.details ?? NONE;
  if (typeof message !== "string" || !Array.isArray(items) || !items.every(typeNameIn)) return undefined;
  const code = codeOfBody(body, items.length > 0 ? undefined : httpStatus);
  if (code === undefined) return undefined;

  const details: Detail[] = [];
  const unpacked: UnpackedDetail[] = [];
  let fields: JsonObject | undefined;
  for (const item of items) {
    const typeName = typeNameIn(item) ?? "";
    const { "@type": url, ...json } = item;
    const value = url === undefined ? fromBase64(json.value) : undefined;
    const packed = value
      ? { typeUrl: typeUrlOf(typeName), value }
      : url && attempt(() => pack?.(typeName, json));
    const everyday = packed || !url ? NONE : everydayDetail(typeName, json);
    unpacked.push(...everyday);
    if (packed) {
      details.push(packed);
    } else if (everyday.length === 0) {
      fields ??= {};
      put(fields, typeName, json);
    }
  }
  return { code, message, details, unpacked, fields, received: true };
}

/** `httpStatus` is the one that the code must stand for, where no detail shows that the body is a status. */
function codeOfBody(body: JsonObject, httpStatus: number | undefined): Code | undefined {
  const { code, status, message, details, error, ...others } = body;
  const saysMore = (message ?? details) !== undefined;
  // Google's `code` is the HTTP status.
  if (status !== undefined) return saysMore && isErrorStatus(code) ? codeNamed(status) : undefined;
  // Version 1 of grpc-gateway repeats the message as `error`.
  if (Object.keys(others).length > 0 || (error !== undefined && error !== message)) return undefined;
  let found: Code | undefined;
  if (typeof code === "string") found = /^[a-z_]+$/.test(code) ? codeNamed(code.toUpperCase()) : undefined;
  else if (saysMore && isErrorCode(code)) found = code;
  return found && (httpStatus ?? httpStatusFor(found)) === httpStatusFor(found) ? found : undefined;
}

/** The type of a detail, which is spelled out under an "@type", or is base64 as Connect sends it. */
function typeNameIn(item: unknown): string | undefined {
  const type =
    readString(item, "@type") ??
    (readString(item, "value") === undefined ? undefined : readString(item, "type"));
  return type?.includes(".") ? type.slice(type.lastIndexOf("/") + 1) : undefined;
}

/** An identity, a user message or a retry delay, as a list of one. The others would take most of protobuf-es. */
function everydayDetail(typeName: string, json: JsonObject): readonly UnpackedDetail[] {
  const { locale = "", message, retryDelay = json.retry_delay } = json;
  if (typeName === ERROR_INFO) return [{ typeName, value: json }];
  if (typeName === LOCALIZED_MESSAGE && typeof message === "string")
    return [{ typeName, value: { locale, message } }];
  const [, seconds, fraction = ""] =
    /^(\d{1,11})(?:\.(\d{1,9}))?s$/.exec(typeof retryDelay === "string" ? retryDelay : "") ?? NONE;
  if (typeName !== "google.rpc.RetryInfo" || seconds === undefined) return NONE;
  return [
    { typeName, value: { retryDelay: { seconds: BigInt(seconds), nanos: Number(fraction.padEnd(9, "0")) } } },
  ];
}
