import {
  type CallContext,
  ClientError,
  type ClientMiddleware,
  ServerError,
  type ServerMiddleware,
} from "nice-grpc";
import { attempt } from "../declare/safe.js";
import { readStatus } from "../decode/from-status.js";
import { deliver } from "../decode/link-of.js";
import { DETAILS_KEY, fromTrailer } from "../decode/transport-status.js";
import { sizeOfTrailers } from "./own-trailers.js";
import { Responder, type ServerOptions } from "./responder.js";

export type { FailedCall, ServerOptions } from "./responder.js";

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
      const { status, bytes } = responder.answer(
        err,
        { method: call.method.path, call: context, ended: context.signal.aborted, thrown },
        { size: sizeOfTrailers(entries), status: trailer.get(DETAILS_KEY) },
      );
      if (status.details.length > 0) trailer.set(DETAILS_KEY, bytes);
      else trailer.delete(DETAILS_KEY);
      // A middleware further out may look for its own subclass.
      const unchanged = attempt(
        () => err instanceof ServerError && err.code === status.code && err.details === status.message,
      );
      throw unchanged ? err : new ServerError(status.code, status.message);
    }
  };
}

/** Gives each ClientError the remote error as its `.cause`. Without it, a ClientError has no details. */
export function clientMiddleware(): ClientMiddleware {
  return async function* (call, options) {
    let details: Uint8Array | undefined;
    const onTrailer: typeof options.onTrailer = (trailer) => {
      details = trailer.get(DETAILS_KEY);
      options.onTrailer?.(trailer);
    };
    try {
      return yield* call.next(call.request as never, { ...options, onTrailer });
    } catch (err) {
      if (err instanceof ClientError) deliver(err, readStatus(fromTrailer(err.code, err.details, details)));
      throw err;
    }
  };
}
