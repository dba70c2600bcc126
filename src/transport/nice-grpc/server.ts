import { type CallContext, ServerError, type ServerMiddleware } from "nice-grpc";
import { attempt } from "../../base/safe.js";
import { DETAILS_KEY } from "../../foreign/foreign-status.js";
import { statusBytes } from "../../wire/status-writer.js";
import { sizeOfTrailers } from "../own-trailers.js";
import { Responder, type ServerOptions } from "../responder.js";

/** Sends whatever a handler or a later middleware throws as a rich error. Add it first. */
export function serverMiddleware(options?: ServerOptions<CallContext>): ServerMiddleware {
  const responder = new Responder("serverMiddleware", options);
  return async function* (call, context) {
    try {
      return yield* call.next(call.request as never, context);
    } catch (thrown) {
      const { trailer } = context;
      const err = responder.map(thrown);
      const entries = [...trailer].flatMap(([name, values]) => values.map((value) => [name, value] as const));
      const { status } = responder.answer(
        err,
        { method: call.method.path, call: context, ended: context.signal.aborted, thrown },
        { size: sizeOfTrailers(entries), status: trailer.get(DETAILS_KEY) },
      );
      if (status.details.length > 0) trailer.set(DETAILS_KEY, statusBytes(status));
      else trailer.delete(DETAILS_KEY);
      // A middleware further out may look for its own subclass.
      const unchanged = attempt(
        () => err instanceof ServerError && err.code === status.code && err.details === status.message,
      );
      throw unchanged ? err : new ServerError(status.code, status.message);
    }
  };
}
