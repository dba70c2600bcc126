// axios, got, gaxios, ofetch and superagent: each keeps the response on its error, with the body already read.

import { MAX_BODY } from "../base/limits.js";
import { attempt, isBytes, isObject, read, tagOf } from "../base/safe.js";
import { isErrorStatus } from "../model/http-status.js";
import type { ForeignStatus, Unchecked } from "./foreign-status.js";
import { statusInJson } from "./json-status.js";

const GAXIOS_ERROR: unique symbol = /* @__PURE__ */ Symbol.for("gaxios-gaxios-error");

/** An HTTP client's error, if the body of its response is a status. */
export function httpClientStatus(value: object): ForeignStatus | undefined {
  const response = read(value, "response");
  if (!isObject(response)) return honoStatus(value);
  const httpStatus = httpStatusIn(response);
  if (!isErrorStatus(httpStatus)) return undefined;
  return (
    statusInJson(jsonIn(bodyOf(response)), httpStatus, true) ??
    // Where a stream was asked for, as Google's libraries do, only the message has the body.
    (GAXIOS_ERROR in value ? statusInJson(jsonIn(read(value, "message")), httpStatus, true) : undefined)
  );
}

/** What Hono's `parseResponse` throws holds the body without the response. */
function honoStatus({ statusCode, detail }: Unchecked): ForeignStatus | undefined {
  return isErrorStatus(statusCode) ? statusInJson(jsonIn(read(detail, "data")), statusCode) : undefined;
}

export function httpStatusIn(response: unknown): number | undefined {
  const status = read(response, "status") ?? read(response, "statusCode");
  return typeof status === "number" ? status : undefined;
}

/** Text, bytes, parsed JSON, or a stream that is still to be read. */
export function bodyOf(response: object): unknown {
  // node-fetch's class has a `data` that prints a warning.
  const key = ["data", "_data"].find((name) => Object.hasOwn(response, name));
  return read(response, key ?? "body");
}

/** A body that has been read, as JSON. `undefined` if it is none, or too large. */
export function jsonIn(body: unknown): unknown {
  const bytes = tagOf(body) === "ArrayBuffer" ? new Uint8Array(body as ArrayBuffer) : body;
  if (typeof bytes !== "string" && !isBytes(bytes)) return body;
  if (bytes.length > MAX_BODY) return undefined;
  return attempt(() => JSON.parse(isBytes(bytes) ? new TextDecoder().decode(bytes) : bytes.trimStart()));
}
