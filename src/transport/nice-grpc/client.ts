// Only types come from nice-grpc, which would bring grpc-js into a bundle with nice-grpc-web.

import type { ClientMiddleware, Metadata } from "nice-grpc";
import { attempt, define, isObject } from "../../base/safe.js";
import { DETAILS_KEY, fromTrailer, markReceived } from "../../foreign/foreign-status.js";
import { isMadeByGrpcJs, niceGrpcStatus } from "../../foreign/grpc-js.js";
import { deliver } from "../../foreign/link-of.js";
import { TRAILER } from "../../foreign/trailers.js";
import { standInFor } from "../../foreign/unread-status.js";

/** Gives each ClientError the remote error as its `.cause`. Without it, a ClientError has no details. */
export function clientMiddleware(): ClientMiddleware {
  return async function* (call, options) {
    let trailer: Metadata | undefined;
    const onTrailer = (given: Metadata): void => {
      trailer = given;
      markReceived(given);
      options.onTrailer?.(given);
    };
    try {
      return yield* call.next(call.request as never, { ...options, onTrailer });
    } catch (err) {
      if (isObject(err)) addCause(err, trailer);
      throw err;
    }
  };
}

function addCause(err: object, trailer: Metadata | undefined): void {
  const status = niceGrpcStatus(err);
  if (!status?.received) return;
  const sent = fromTrailer(status.code, status.message, trailer?.get(DETAILS_KEY));
  const local = isMadeByGrpcJs(sent) && !trailer?.has("content-type");
  attempt(() => define(err, TRAILER, trailer));
  deliver(err, standInFor({ ...sent, received: true }, local).toError());
}
