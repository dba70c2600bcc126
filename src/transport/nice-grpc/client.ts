import { ClientError, type ClientMiddleware } from "nice-grpc";
import { DETAILS_KEY, fromTrailer } from "../../foreign/foreign-status.js";
import { deliver } from "../../foreign/link-of.js";
import { readStatus } from "../../wire/status-reader.js";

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
      if (err instanceof ClientError)
        deliver(err, readStatus(fromTrailer(err.code, err.details, details)).toError());
      throw err;
    }
  };
}
