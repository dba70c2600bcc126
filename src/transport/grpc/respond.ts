import type { ServiceError } from "@grpc/grpc-js";
import { read } from "../../base/safe.js";
import { trailerIn } from "../../foreign/grpc-js.js";
import { sizeOfTrailers } from "../own-trailers.js";
import type { FailedCall, Responder } from "../responder.js";
import { entriesOf, serviceError, trailersOf } from "./service-error.js";

/** The error for grpc-js to send. `given` is the Metadata that the handler passed to its callback. */
export function respond<Call>(
  responder: Responder<Call>,
  info: Omit<FailedCall<Call>, "code">,
  given?: unknown,
): ServiceError {
  const err = responder.map(info.thrown);
  // A handler may pass the error's own Metadata again.
  const extra = given === read(err, "metadata") ? undefined : given;
  const trailers = [...trailersOf(err), ...entriesOf(extra)];
  const answer = responder.answer(err, info, { size: sizeOfTrailers(trailers), status: trailerIn(extra) });
  return serviceError(answer.status, trailers);
}
