import { Metadata, type MetadataValue, type ServiceError } from "@grpc/grpc-js";
import { checkOptions } from "../../base/check.js";
import { attempt, define, read } from "../../base/safe.js";
import type { UnlessNullish } from "../../declare/wrap.js";
import { DETAILS_KEY } from "../../foreign/foreign-status.js";
import { OUTGOING } from "../../foreign/grpc-js.js";
import { linkOf } from "../../foreign/link-of.js";
import { insideRpcException } from "../../foreign/nestjs.js";
import { blankError } from "../../model/error-object.js";
import { STATUS_OPTION_RULES, type StatusOptions } from "../../send/to-status.js";
import { statusBytes } from "../../wire/status-writer.js";
import { isReserved, sizeOfTrailers } from "../own-trailers.js";
import { PUSHBACK_KEY } from "../pushback.js";
import { type Answer, answerFor } from "../responder.js";

export type Trailers = [name: string, value: MetadataValue][];

/** Node throws on a second value for these. gRPC takes values joined by a comma to mean the same. */
const SINGLE = new RegExp(
  "^((access-control|content|if)-.*(?<!-bin)|age|(proxy-)?authorization|dnt|etag|expires|from|host|last-modified|" +
    "location|max-forwards|range|referer|retry-after|tk|upgrade-insecure-requests|user-agent|x-content-type-options)$",
);

/** What a grpc-js callback takes, for a handler without `withRichErrors`. Gives `null` for a nullish `err`. */
export function toServiceError<E>(err: E, options?: StatusOptions): UnlessNullish<E, ServiceError>;
export function toServiceError(err: unknown, options?: StatusOptions): ServiceError | null {
  if (err == null) return null;
  checkOptions("toServiceError", options, STATUS_OPTION_RULES, err);
  const trailers = trailersOf(err);
  return serviceError(answerFor(err, options, sizeOfTrailers(trailers)), trailers);
}

export function serviceError({ status, pushback }: Answer, trailers: Trailers): ServiceError {
  const metadata = new Metadata();
  define(metadata, OUTGOING, true);
  addTrailers(metadata, trailers);
  if (pushback !== undefined) metadata.set(PUSHBACK_KEY, `${pushback}`);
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

export function addTrailers(metadata: Metadata, trailers: Trailers): void {
  for (const [name, value] of trailers) {
    const [earlier] = SINGLE.test(name) ? metadata.get(name) : [];
    attempt(() =>
      earlier === undefined ? metadata.add(name, value) : metadata.set(name, `${earlier},${value}`),
    );
  }
}

/** The Metadata that a handler put on its error. That of an upstream call stays here. */
export function trailersOf(err: unknown): Trailers {
  const metadata = read(insideRpcException(err) ?? err, "metadata");
  if (metadata === undefined) return [];
  const { status, sentinelName } = linkOf(err);
  return status === "delivered" || sentinelName !== undefined ? [] : entriesOf(metadata);
}

/** Goes by shape, since the Metadata may come from another copy of grpc-js. */
export function entriesOf(metadata: unknown): Trailers {
  if (typeof read(metadata, "toHttp2Headers") !== "function") return [];
  const entries = (): Trailers =>
    Object.keys((metadata as Metadata).getMap())
      .filter((name) => !isReserved(name))
      .flatMap((name) => (metadata as Metadata).get(name).map((value): Trailers[0] => [name, value]));
  return attempt(entries) ?? [];
}
