// What goes into the gate, and what comes out.

import type { Status } from "../../../gen/google/rpc/status_pb.js";
import { define, read } from "../../base/safe.js";
import type { BareAnswer } from "../../foreign/bare-answers.js";
import { insideRpcException } from "../../foreign/nestjs.js";
import type { Trailer } from "../../foreign/trailers.js";
import type { Tree } from "../../model/tree.js";
import type { Budget } from "../budget.js";
import type { Relay } from "../relay.js";

/** Who reads the error. An internal caller also gets frames, undeclared text and received errors. */
export type Audience = "public" | "internal";

export interface Failure {
  readonly thrown: unknown;
  /** The same after `mapError`. */
  readonly err: unknown;
  /** The trailers that the handler gave beside it. */
  readonly given?: unknown;
  /** The request's headers, where a gRPC call is answered. */
  readonly headers?: unknown;
}

/** A server's options, as they stand for one call. */
export interface Policy {
  readonly audience: Audience;
  readonly relay: Relay;
  readonly undeclared: "withhold" | "keep" | "strict";
  readonly service: string;
  readonly envelope: boolean | undefined;
  readonly maxBytes: number | undefined;
  readonly requestId: string | undefined;
}

/** What an adapter knows of its framework and its protocol. */
export interface Exit {
  readonly budget: Budget;
  /** The header that says when to try again. */
  readonly delayHeader?: "grpc-retry-pushback-ms" | "retry-after";
  /** Where the framework looks for an error's own trailers. */
  trailersOn?(err: unknown): unknown;
  /** What it sends for an error without errwire. `undefined` if it has no answer. */
  bare(err: unknown): BareAnswer | undefined;
}

/** All that is to be sent. It stays on what an adapter makes of it, where any copy of errwire reads it. */
export interface Answer {
  readonly status: Status;
  /** All but the status's own. */
  readonly trailers: readonly Trailer[];
  readonly httpStatus: number | undefined;
  readonly maxBytes: number;
  readonly err: unknown;
  readonly audience: Audience;
  /** What the caller may see, before any of it is shed. */
  readonly view: Tree;
  /** Whether a declared error went out in the place of an upstream's, by its `matches`. */
  readonly matched: boolean;
  /** What `"strict"` held back of the handler's own, in words for the log. */
  readonly distrusted: readonly string[];
  /** The same failure under a later adapter's stricter policy. Absent if this is the bare framework's answer. */
  readonly again: ((stricter: Partial<Policy>) => Answer) | undefined;
  /** Those that may go out of some trailers that the handler gives later. */
  admit(given: unknown): readonly Trailer[];
}

const ANSWER: unique symbol = /* @__PURE__ */ Symbol.for("errwire.answer");

/** Lets a later adapter know whose each part is. `holder` is what a copy of the error would share with it. */
export function markAnswered(holder: object, answer: Answer): void {
  define(holder, ANSWER, answer);
}

export function answerOn(holder: unknown): Answer | undefined {
  return read(holder, ANSWER) as Answer | undefined;
}

/** The answer that an earlier adapter, or `toStatus`, made this value of. */
export function answerIn(value: unknown): Answer | undefined {
  const error = insideRpcException(value) ?? value;
  const metadata = read(error, "metadata");
  const holders = [error, metadata, read(metadata, "options"), read(error, "details")];
  return holders.map(answerOn).find((answer) => answer !== undefined);
}
