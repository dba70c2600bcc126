import { ConnectError, type Interceptor } from "@connectrpc/connect";
import { codeOf } from "../../ask/status-of.js";
import { define } from "../../base/safe.js";
import { markReceived } from "../../foreign/foreign-status.js";
import { deliver, remoteOf } from "../../foreign/link-of.js";
import { Code } from "../../model/code.js";
import { ownLink } from "../../model/link.js";
import { mapErrors } from "./map-errors.js";

/**
 * A copy of a ConnectError with the remote error as its `.cause`, for loggers: errwire's own questions
 * need no such step. Any other value is given back as it is.
 */
export function fromConnectError<E>(err: E): E {
  const remote = remoteOf(err);
  if (remote === undefined || !(err instanceof ConnectError)) return err;
  const copy = new ConnectError(err.rawMessage, err.code, err.metadata);
  copy.details = err.details;
  define(copy, "stack", err.stack);
  deliver(copy, remote);
  return copy as E;
}

/**
 * Marks every error that comes out of a client, so that a server never takes one for its handler's own.
 * List it first, so that it sees what later interceptors throw.
 */
export function clientInterceptor(): Interceptor {
  return mapErrors(marked);
}

function marked(thrown: unknown): unknown {
  // An abort, or an interceptor's error around a call's, says whose it is already.
  if (!(thrown instanceof ConnectError) && (ownLink(thrown) || codeOf(thrown) !== Code.UNKNOWN))
    return thrown;
  // Connect would do the same after the last interceptor, where no mark could follow.
  const error = ConnectError.from(thrown);
  for (const part of [error.metadata, ...error.details]) markReceived(part);
  return error;
}
