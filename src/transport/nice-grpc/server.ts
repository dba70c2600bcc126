// Only nice-grpc's types are imported: its code brings grpc-js, which a browser's bundle cannot take.

import type { CallContext, Metadata, ServerMiddleware } from "nice-grpc";
import { define, read } from "../../base/safe.js";
import { DETAILS_KEY } from "../../foreign/foreign-status.js";
import { SERVER_ERROR } from "../../foreign/grpc-js.js";
import { codeName, isErrorCode } from "../../model/code.js";
import { blankError } from "../../model/error-object.js";
import { type Answer, markAnswered } from "../../send/gate/answer.js";
import { statusBytes } from "../../wire/status-writer.js";
import { NICE_GRPC } from "../exits.js";
import { Responder } from "../responder.js";
import type { ServerOptions } from "../server-options.js";

/** Sends whatever a handler or a later middleware throws as a rich error. Add it first. */
export function serverMiddleware(options?: ServerOptions<CallContext>): ServerMiddleware {
  const responder = Responder.ofServer("serverMiddleware", options);
  return async function* (call, context) {
    try {
      return yield* call.next(call.request as never, context);
    } catch (thrown) {
      const { trailer, signal } = context;
      // A copy, since the answer may be asked for again.
      const given = new Map([...trailer]);
      const failure = { thrown, given, call: context, method: call.method.path, ended: signal.aborted };
      const answer = responder.answer(failure, NICE_GRPC);
      setTrailers(trailer, answer);
      throw serverError(answer);
    }
  };
}

function setTrailers(trailer: Metadata, answer: Answer): void {
  for (const [name] of [...trailer]) trailer.delete(name);
  for (const [name, value] of answer.trailers) trailer.append(name, value as string);
  if (answer.status.details.length === 0) return;
  const bytes = statusBytes(answer.status);
  markAnswered(bytes, answer);
  trailer.set(DETAILS_KEY, bytes);
}

function serverError(answer: Answer): unknown {
  const { err, status } = answer;
  const { code, message } = status;
  // A middleware further out may look for its own subclass.
  if (read(err, SERVER_ERROR) === true && read(err, "code") === code && read(err, "details") === message)
    return err;
  const error = blankError(Error, `${isErrorCode(code) ? codeName(code) : code}: ${message}`);
  define(error, "@@nice-grpc", true);
  define(error, SERVER_ERROR, true);
  markAnswered(error, answer);
  return Object.assign(error, { code, details: message, name: "ServerError" });
}
