import { Metadata, type MetadataValue, type ServiceError } from "@grpc/grpc-js";
import { attempt, define } from "../../base/safe.js";
import type { UnlessNullish } from "../../declare/wrap.js";
import { DETAILS_KEY } from "../../foreign/foreign-status.js";
import { OUTGOING } from "../../foreign/grpc-js.js";
import type { Trailer } from "../../foreign/trailers.js";
import { blankError } from "../../model/error-object.js";
import { type Answer, markAnswered } from "../../send/gate/answer.js";
import { statusBytes } from "../../wire/status-writer.js";
import { GRPC_JS } from "../exits.js";
import { Responder } from "../responder.js";
import type { ServerOptions, StatusOptions } from "../server-options.js";

/** Node throws on a second value for these. gRPC takes values joined by a comma to mean the same. */
const SINGLE = new RegExp(
  "^((access-control|content|if)-.*(?<!-bin)|age|(proxy-)?authorization|dnt|etag|expires|from|host|last-modified|" +
    "location|max-forwards|range|referer|retry-after|tk|upgrade-insecure-requests|user-agent|x-content-type-options)$",
);

/** As below, with a server's options. It runs the hooks that are given, and they get `call`. */
export function toServiceError<E, Call = undefined>(
  err: E,
  options: ServerOptions<Call> | undefined,
  call?: Call,
): UnlessNullish<E, ServiceError>;
/** What a grpc-js callback takes, for a handler without `withRichErrors`. Gives `null` for a nullish `err`. */
export function toServiceError<E>(err: E, options?: StatusOptions): UnlessNullish<E, ServiceError>;
export function toServiceError(
  err: unknown,
  options?: ServerOptions<unknown>,
  call?: unknown,
): ServiceError | null {
  if (err == null) return null;
  return serviceError(Responder.ofOne("toServiceError", options, err).answer({ thrown: err, call }, GRPC_JS));
}

export function serviceError(answer: Answer): ServiceError {
  const { status } = answer;
  // A clone of a Metadata shares its options.
  const options = {};
  markAnswered(options, answer);
  const metadata = new Metadata(options);
  define(metadata, OUTGOING, true);
  addTrailers(metadata, answer.trailers);
  if (status.details.length > 0) {
    const bytes = statusBytes(status);
    metadata.set(DETAILS_KEY, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  }
  const error = blankError<ServiceError>(Error, status.message);
  error.code = status.code;
  error.details = status.message;
  error.metadata = metadata;
  return error;
}

export function addTrailers(metadata: Metadata, trailers: readonly Trailer[]): void {
  for (const [name, value] of trailers) {
    const [earlier] = SINGLE.test(name) ? metadata.get(name) : [];
    attempt(() =>
      earlier === undefined
        ? metadata.add(name, value as MetadataValue)
        : metadata.set(name, `${earlier},${value}`),
    );
  }
}
