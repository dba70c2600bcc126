import { ConnectError } from "@connectrpc/connect";
import { define } from "../../base/safe.js";
import { deliver, remoteOf } from "../../foreign/link-of.js";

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
