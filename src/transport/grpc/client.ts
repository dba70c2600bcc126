import { InterceptingCall, type Interceptor, type StatusObject } from "@grpc/grpc-js";
import { blankError } from "../../declare/brand.js";
import { Code } from "../../declare/code.js";
import { messageOf } from "../../declare/message.js";
import { attempt, define, read } from "../../declare/safe.js";
import { readStatus } from "../../decode/from-status.js";
import { deliver, remoteOf } from "../../decode/link-of.js";
import { fromTrailer, trailerIn } from "../../decode/transport-status.js";

/**
 * A copy of a ServiceError with the remote error as its `.cause`, for loggers: errwire's own questions
 * need no such step. Any other value is given back as it is.
 */
export function fromServiceError<E>(err: E): E {
  const remote = remoteOf(err);
  if (remote === undefined) return err;
  const copy = blankError(Error, messageOf(err));
  attempt(() => Object.assign(copy, err));
  define(copy, "stack", read(err, "stack"));
  deliver(copy, remote);
  return copy as E;
}

/** Does what `fromServiceError` does, for every call of a client. */
export function clientInterceptor(): Interceptor {
  return (options, nextCall) =>
    new InterceptingCall(nextCall(options), {
      start: (metadata, _listener, next) =>
        next(metadata, { onReceiveStatus: (status, pass) => pass(withCause(status)) }),
    });
}

/** grpc-js copies a status's properties to the error that it makes. */
function withCause(status: StatusObject): StatusObject & { cause?: Error } {
  if (status.code === Code.OK) return status;
  return {
    ...status,
    cause: readStatus(fromTrailer(status.code, `${status.details}`, trailerIn(status.metadata))),
  };
}
