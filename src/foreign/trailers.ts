// Trailers as each library keeps them: grpc-js's and nice-grpc's Metadata, and Connect's Headers.

import { attempt, invoke, isBytes, NONE, read } from "../base/safe.js";
import { DETAILS_KEY } from "./foreign-status.js";

export type Trailer = readonly [name: string, value: string | Uint8Array];

/** Where nice-grpc's client hook keeps a call's trailers on its error. */
export const TRAILER: unique symbol = /* @__PURE__ */ Symbol.for("errwire.trailer");

/** Goes by shape, since they may come from another copy of the library. */
export function entriesOf(trailers: unknown): readonly Trailer[] {
  if (trailers === undefined) return NONE;
  const lists = (): [string, unknown][] =>
    isGrpcJsMetadata(trailers)
      ? namesIn(trailers).map((name) => [name, invoke(trailers, "get", name)])
      : [...(trailers as Iterable<[string, unknown]>)];
  const entries = (): Trailer[] =>
    lists().flatMap(([name, values]) =>
      [values].flat().map((value): Trailer => [name, isBytes(value) ? value : `${value}`]),
    );
  return attempt(entries) ?? NONE;
}

export function namesIn(trailers: unknown): readonly string[] {
  if (!isGrpcJsMetadata(trailers)) return entriesOf(trailers).map(([name]) => name);
  return Object.keys(invoke(trailers, "getMap") ?? {});
}

export function isGrpcJsMetadata(value: unknown): boolean {
  return typeof read(value, "toHttp2Headers") === "function";
}

/** The encoded status among them. */
export function statusTrailerIn(trailers: unknown): Uint8Array | undefined {
  const [first] = [invoke(trailers, "get", DETAILS_KEY)].flat();
  return isBytes(first) ? first : undefined;
}
