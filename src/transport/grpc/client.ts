import { InterceptingCall, type Interceptor, type StatusObject } from "@grpc/grpc-js";
import { attempt, define, isObject, read } from "../../base/safe.js";
import { fromTrailer, markReceived } from "../../foreign/foreign-status.js";
import { googleGaxStatus, hasHeaders, isMadeByGrpcJs, trailerIn } from "../../foreign/grpc-js.js";
import { httpClientStatus } from "../../foreign/http-clients.js";
import { deliver, remoteOf } from "../../foreign/link-of.js";
import { protobufTsStatus } from "../../foreign/protobuf-ts.js";
import { standInFor } from "../../foreign/unread-status.js";
import { Code } from "../../model/code.js";
import { blankError } from "../../model/error-object.js";
import { messageOf } from "../../model/message.js";

const OTHER_LIBRARIES = [protobufTsStatus, googleGaxStatus, httpClientStatus];

/**
 * A copy of a ServiceError with the remote error as its `.cause`, for loggers: errwire's own questions
 * need no such step. Any other value is given back as it is.
 */
export function fromServiceError<E>(err: E): E {
  // The copy is a plain Error, which would not pass for one of these.
  if (isObject(err) && OTHER_LIBRARIES.some((statusOf) => attempt(() => statusOf(err)))) return err;
  const remote = remoteOf(err);
  if (remote === undefined) return err;
  const copy = blankError(Error, messageOf(err));
  attempt(() => Object.assign(copy, err));
  define(copy, "stack", read(err, "stack"));
  deliver(copy, remote);
  return copy as E;
}

/**
 * Does what `fromServiceError` does, for every call of a client. It also marks each error's metadata, so that
 * a server never takes a copy for its handler's own.
 */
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
  // On the options, since those are all that a clone of a Metadata shares with it.
  attempt(() => {
    const options = { ...status.metadata.getOptions() };
    markReceived(options);
    status.metadata.setOptions(options);
  });
  const sent = fromTrailer(status.code, `${status.details}`, trailerIn(status.metadata));
  const local = isMadeByGrpcJs(sent) && !hasHeaders(status.metadata);
  return { ...status, cause: standInFor({ ...sent, received: true }, local).toError() };
}
