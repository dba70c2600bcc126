// The forms that a status takes in the body of an HTTP response. Many APIs have JSON of their own with a
// `code` in it, so each form is recognised by its whole shape.

import { base64Decode } from "@bufbuild/protobuf/wire";
import * as codec from "../../gen/codec.js";
import { isRecord } from "../base/check.js";
import { attempt, NONE, put, readString } from "../base/safe.js";
import { type Code, isErrorCode } from "../model/code.js";
import { type Detail, ENVELOPE, ERROR_INFO, hasType, typeUrlOf } from "../model/detail.js";
import type { Fields } from "../model/fields.js";
import { codeIn, httpStatusFor, isErrorStatus } from "../model/http-status.js";
import { pack, parse } from "../wire/protobuf.js";
import type { StatusLike } from "../wire/status-reader.js";
import { codeNamed, type ForeignStatus } from "./foreign-status.js";

/** The most bytes of a body that are read as JSON. */
export const MAX_BODY: number = 4 * 1024 * 1024;

/** Packs a detail that is spelled out as JSON. It may throw, and gives `undefined` for a type that it lacks. */
export type JsonPacker = (typeName: string, json: JsonObject) => Detail | undefined;

type JsonObject = Record<string, unknown>;

/**
 * The status in a body of errwire's, grpc-gateway's, Google's or Connect's. `undefined` for any other value.
 * `packOther` is for the details that the core has no writer for; one that stays unpacked becomes a field.
 */
export function statusInJson(
  json: unknown,
  httpStatus?: number,
  packOther?: JsonPacker,
): ForeignStatus | undefined {
  // Google's streams are a list, in which the error comes last.
  const body: unknown = Array.isArray(json) ? json.at(-1) : json;
  if (!isRecord(body)) return undefined;
  const status = problemStatus(body, httpStatus) ?? rpcStatus(body, httpStatus, packOther);
  if (status === undefined) return undefined;
  // An envelope has the HTTP status on the link that set it.
  const implied =
    httpStatus === httpStatusFor(status.code as Code) ||
    status.details.some((item) => hasType(item, ENVELOPE));
  return implied ? status : { ...status, httpStatus };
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
  const { code, domain, reason, metadata, userMessage, ...others } = body;
  const packed = readString(body, "grpcStatus");
  let status: StatusLike | undefined = packed
    ? attempt(() => parse(codec.StatusReader, base64Decode(packed)))
    : undefined;
  if (!isErrorCode(status?.code)) {
    const named = codeNamed(code);
    if (named === undefined || typeof domain !== "string" || typeof reason !== "string") return undefined;
    const details = [
      packCore(ERROR_INFO, body),
      packCore(LOCALIZED_MESSAGE, { locale: "en-US", message: userMessage }),
    ];
    const message =
      readString(body, "detail") ?? readString(body, "title") ?? readString(body, "message") ?? "";
    status = { code: named, message, details: details.flatMap((item) => item ?? []) };
  }
  // If a proxy changed the HTTP status, its word wins.
  const changed = (body.status ?? httpStatus) === httpStatus ? undefined : codeIn({ httpStatus });
  const { message, details } = status;
  return { code: changed ?? status.code, message, details, fields: problemFields(others), received: true };
}

/** A `google.rpc.Status` or Connect's error, as it is or under `error`. */
function rpcStatus(
  outer: JsonObject,
  httpStatus?: number,
  packOther?: JsonPacker,
): ForeignStatus | undefined {
  const body = isRecord(outer.error) ? outer.error : outer;
  const { message = "", details: items = [] } = body;
  if (typeof message !== "string" || !Array.isArray(items) || !items.every(typeNameIn)) return undefined;
  const code = codeOfBody(body, items.length > 0 ? undefined : httpStatus);
  if (code === undefined) return undefined;

  const details: Detail[] = [];
  let fields: JsonObject | undefined;
  for (const item of items) {
    const typeName = typeNameIn(item) ?? "";
    const { "@type": url, ...json } = item;
    const packed = attempt(() =>
      url === undefined
        ? { typeUrl: typeUrlOf(typeName), value: base64Decode(json.value) }
        : (packCore(typeName, json) ?? packOther?.(typeName, json)),
    );
    if (packed) {
      details.push(packed);
    } else {
      fields ??= {};
      put(fields, typeName, json);
    }
  }
  return { code, message, details, fields, received: true };
}

/** `httpStatus` is the one that the code must stand for, where no detail shows that the body is a status. */
function codeOfBody(body: JsonObject, httpStatus: number | undefined): Code | undefined {
  const { code, status, message, details, error, ...others } = body;
  // Google's `code` is the HTTP status.
  if (status !== undefined) return isErrorStatus(code) ? codeNamed(status) : undefined;
  // Version 1 of grpc-gateway repeats the message as `error`.
  if (Object.keys(others).length > 0 || (error !== undefined && error !== message)) return undefined;
  let found: Code | undefined;
  if (typeof code === "string") found = /^[a-z_]+$/.test(code) ? codeNamed(code.toUpperCase()) : undefined;
  else if (isErrorCode(code) && (message ?? details) !== undefined) found = code;
  return found && (httpStatus ?? httpStatusFor(found)) === httpStatusFor(found) ? found : undefined;
}

/** The type of a detail, which is spelled out under an "@type", or is base64 as Connect sends it. */
function typeNameIn(item: unknown): string | undefined {
  const type =
    readString(item, "@type") ??
    (readString(item, "value") === undefined ? undefined : readString(item, "type"));
  return type?.includes(".") ? type.slice(type.lastIndexOf("/") + 1) : undefined;
}

const LOCALIZED_MESSAGE = "google.rpc.LocalizedMessage";

/** The details that the everyday questions read. The others would take most of protobuf-es. */
function packCore(typeName: string, json: JsonObject): Detail | undefined {
  const text = (key: string): string => readString(json, key) ?? "";
  if (typeName === ERROR_INFO) {
    const metadata: Record<string, string> = {};
    for (const [key, value] of Object.entries(isRecord(json.metadata) ? json.metadata : {})) {
      put(metadata, key, typeof value === "string" ? value : JSON.stringify(value));
    }
    return pack(codec.ErrorInfoWriter, { reason: text("reason"), domain: text("domain"), metadata });
  }
  if (typeName === LOCALIZED_MESSAGE && text("message")) {
    return pack(codec.LocalizedMessageWriter, { locale: text("locale"), message: text("message") });
  }
  const [, seconds, fraction = ""] =
    /^(\d{1,11})(?:\.(\d{1,9}))?s$/.exec(text("retryDelay") || text("retry_delay")) ?? NONE;
  if (typeName !== codec.RetryInfoWriter.typeName || seconds === undefined) return undefined;
  return pack(codec.RetryInfoWriter, {
    retryDelay: { seconds: BigInt(seconds), nanos: Number(fraction.padEnd(9, "0")) },
  });
}
