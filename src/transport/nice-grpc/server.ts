// Only nice-grpc's types are imported: its code brings grpc-js, which a browser's bundle cannot take.

import type { CallContext, ServerMiddleware } from "nice-grpc";
import type { Status } from "../../../gen/google/rpc/status_pb.js";
import { isIntegerIn } from "../../base/check.js";
import { define, NONE, read, readString } from "../../base/safe.js";
import { DETAILS_KEY } from "../../foreign/foreign-status.js";
import { Code, codeName, isErrorCode } from "../../model/code.js";
import { blankError } from "../../model/error-object.js";
import type { StatusLike } from "../../wire/status-reader.js";
import { statusBytes } from "../../wire/status-writer.js";
import { sizeOfTrailers } from "../own-trailers.js";
import { PUSHBACK_KEY } from "../pushback.js";
import { Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";

/** nice-grpc's `instanceof ServerError` goes by this. */
const SERVER_ERROR = "@@nice-grpc:ServerError";

/** Sends whatever a handler or a later middleware throws as a rich error. Add it first. */
export function serverMiddleware(options?: ServerOptions<CallContext>): ServerMiddleware {
  const responder = new Responder("serverMiddleware", options);
  return async function* (call, context) {
    try {
      return yield* call.next(call.request as never, context);
    } catch (thrown) {
      const { trailer, metadata, signal } = context;
      const info = { method: call.method.path, call: context, ended: signal.aborted, thrown };
      const failure = responder.prepare(info, bareNiceGrpcStatus);
      const entries = [...trailer].flatMap(([name, values]) => values.map((value) => [name, value] as const));
      const channel = {
        reserved: sizeOfTrailers(entries),
        ownStatus: trailer.get(DETAILS_KEY),
        headers: metadata,
      };
      const { status, pushback } = responder.answer(failure, channel);
      if (status.details.length > 0) trailer.set(DETAILS_KEY, statusBytes(status));
      else trailer.delete(DETAILS_KEY);
      if (pushback !== undefined) trailer.set(PUSHBACK_KEY, `${pushback}`);
      // A middleware further out may look for its own subclass.
      const { err } = failure;
      const unchanged =
        read(err, SERVER_ERROR) === true &&
        read(err, "code") === status.code &&
        read(err, "details") === status.message;
      throw unchanged ? err : serverError(status);
    }
  };
}

function serverError({ code, message }: Status): Error {
  const error = blankError(Error, `${isErrorCode(code) ? codeName(code) : code}: ${message}`);
  define(error, "@@nice-grpc", true);
  define(error, SERVER_ERROR, true);
  return Object.assign(error, { code, details: message, name: "ServerError" });
}

function bareNiceGrpcStatus(err: unknown): StatusLike {
  const code = read(err, "code");
  if (read(err, SERVER_ERROR) === true && isIntegerIn(code, -(2 ** 31), 2 ** 31 - 1)) {
    return { code, message: `${read(err, "details")}`, details: NONE };
  }
  return readString(err, "name") === "AbortError"
    ? { code: Code.CANCELLED, message: "The operation was cancelled", details: NONE }
    : { code: Code.UNKNOWN, message: "Unknown server error occurred", details: NONE };
}
