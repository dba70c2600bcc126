import type { ServiceError } from "@grpc/grpc-js";
import { isIntegerIn } from "../../base/check.js";
import { invoke, isObject, read, readString } from "../../base/safe.js";
import { fromTrailer } from "../../foreign/foreign-status.js";
import { trailerIn } from "../../foreign/grpc-js.js";
import { Code } from "../../model/code.js";
import type { StatusLike } from "../../wire/status-reader.js";
import { sizeOfTrailers } from "../own-trailers.js";
import type { Responder } from "../responder.js";
import type { FailedCall } from "../server-options.js";
import { entriesOf, serviceError, trailersOf } from "./service-error.js";

/** What grpc-js would be given to send in place of a thrown value, were errwire not there. */
export type BareError = (thrown: unknown) => unknown;

/** What else there is to know of a failure. */
export interface RespondOptions {
  /** The Metadata that the handler passed to its callback. */
  readonly given?: unknown;
  /** Default: the value itself. */
  readonly bare?: BareError | undefined;
  /** An encoded Status, whose details join those of the error after `mapError`. */
  readonly statusOf?: (err: unknown) => Uint8Array | undefined;
}

/** The error for grpc-js to send. */
export function respond<Call>(
  responder: Responder<Call>,
  info: Pick<FailedCall<Call>, "method" | "call" | "ended" | "thrown">,
  { given, bare = (thrown): unknown => thrown, statusOf }: RespondOptions,
): ServiceError {
  const failure = responder.prepare(info, (err) => bareGrpcStatus(bare(err)));
  const { err, kept } = failure;
  // A handler may pass the error's own Metadata again.
  const extra = given === read(err, "metadata") ? undefined : given;
  // grpc-js itself sends the callback's trailers, or else the error's, whoever made them.
  const trailers = kept
    ? entriesOf(given ?? read(bare(err), "metadata"))
    : [...trailersOf(err), ...entriesOf(extra)];
  const answer = responder.answer(failure, {
    reserved: sizeOfTrailers(trailers),
    ownStatus: trailerIn(extra) ?? (kept ? undefined : statusOf?.(err)),
    headers: Object.entries(invoke(read(info.call, "metadata"), "getMap") ?? {}),
  });
  return serviceError(answer, trailers);
}

/** What grpc-js sends for an error that is given to a callback or emitted. A primitive ends its process. */
function bareGrpcStatus(err: unknown): StatusLike | undefined {
  if (!isObject(err)) return undefined;
  const own = read(err, "code");
  const code = isIntegerIn(own, -(2 ** 31), 2 ** 31 - 1) ? own : undefined;
  const details = code === undefined ? undefined : readString(err, "details");
  const message = details ?? ("message" in err ? `${err.message}` : "Unknown Error");
  const trailer = trailerIn(read(err, "metadata"));
  return { code: code ?? Code.UNKNOWN, message, details: fromTrailer(Code.UNKNOWN, "", trailer).details };
}
