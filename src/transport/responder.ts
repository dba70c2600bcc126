import { RequestInfoWriter } from "../../gen/codec.js";
import type { Status } from "../../gen/google/rpc/status_pb.js";
import { checkOptions } from "../base/check.js";
import { escapeControls, wellFormed } from "../base/escape-controls.js";
import { runHook } from "../base/run-hook.js";
import { attempt } from "../base/safe.js";
import { RichError } from "../declare/rich-error.js";
import type { Code } from "../model/code.js";
import { type Detail, hasType } from "../model/detail.js";
import type { Tree } from "../model/tree.js";
import { type Audience, type Outlet, type StatusOptions, statusFor, viewFor } from "../send/to-status.js";
import { type BareStatus, keptStatus, keptView } from "../send/undeclared.js";
import { pack } from "../wire/protobuf.js";
import type { StatusLike } from "../wire/status-reader.js";
import { isFromGateway, isStandardDetail } from "./gateway.js";
import { logFailure, logHookFailure } from "./log-failure.js";
import { pushbackOf, sizeOfPushback } from "./pushback.js";
import { type FailedCall, SERVER_OPTION_RULES, type ServerOptions } from "./server-options.js";
import { withTrailerDetails } from "./trailer-details.js";

/** What a handler threw, and what is to become of it. */
export interface Failure<Call> extends Pick<FailedCall<Call>, "method" | "call" | "ended" | "thrown"> {
  /** The error after `mapError`. */
  readonly err: unknown;
  /** The framework's own status for it, where `undeclared: "keep"` applies. */
  readonly kept: StatusLike | undefined;
}

/** What an adapter knows of the call that the answer goes to. */
export interface Channel extends Omit<Outlet, "pinned"> {
  /** The request's headers, on a gRPC call. */
  readonly headers?: Iterable<readonly [string, unknown]> | undefined;
  /** A `grpc-status-details-bin` among the handler's own trailers, whose details join the error's. */
  readonly ownStatus?: Uint8Array | undefined;
}

export interface Answer {
  readonly status: Status;
  /** What the caller may see of the error. */
  readonly view: Tree;
  /** Whole milliseconds, where this process set `retryAfter`. */
  readonly pushback: number | undefined;
}

/** A caller may have chosen the id. */
const MAX_REQUEST_ID = 128;

/** Turns what handlers throw into statuses: `prepare`, and then `answer`. Nothing but its constructor throws. */
export class Responder<Call> {
  readonly #options: ServerOptions<Call>;

  constructor(where: string, options: ServerOptions<Call> | undefined) {
    checkOptions(where, options, SERVER_OPTION_RULES);
    this.#options = { ...options };
  }

  /** Settles which error goes out, so that the adapter can look for its trailers. */
  prepare(
    { method, call, ended, thrown }: Omit<Failure<Call>, "err" | "kept">,
    bare: BareStatus,
  ): Failure<Call> {
    const { mapError, undeclared, relay } = this.#options;
    const err = (mapError && runHook(() => mapError(thrown, call), logHookFailure("mapError"))) ?? thrown;
    const kept = undeclared === "keep" ? keptStatus(err, bare, relay) : undefined;
    return { method, call, ended, thrown, err, kept };
  }

  /** The status for the failure, which is also reported to `onError`. */
  answer(failure: Failure<Call>, channel: Channel): Answer {
    const { method, call, ended, thrown, err } = failure;
    const requestId = this.#requestId(call);
    const audience = this.#audience(call);
    // No value is known to get past the first, but a throw here would end the process.
    const answer =
      attempt(() => this.#write(failure, channel, audience, requestId)) ??
      this.#write({ err: new RichError({ stack: false }), kept: undefined }, {}, audience, requestId);

    const code = answer.status.code as Code;
    const info = { method, call, code, ended, thrown, ...(requestId && { requestId }) };
    const { onError } = this.#options;
    runHook(
      () => (onError ? onError(err, info) : logFailure(err, info, answer.status.message)),
      logHookFailure("onError"),
    );
    return answer;
  }

  #write(
    { err, kept }: Pick<Failure<Call>, "err" | "kept">,
    channel: Channel,
    chosenAudience: Audience,
    requestId: string | undefined,
  ): Answer {
    const { relay, service, maxBytes, envelope: chosen } = this.#options;
    const toGateway =
      chosen === undefined && !kept && channel.headers !== undefined && isFromGateway(channel.headers);
    const envelope = !kept && !toGateway && chosen !== false;
    // Without the envelope nothing marks an internal text as such, and a relaying hop would pass it on.
    const audience = toGateway ? "public" : chosenAudience;
    const options = {
      audience,
      relay: audience === chosenAudience ? relay : true,
      service,
      maxBytes,
      envelope,
    };

    let view = kept ? keptView(kept) : viewFor(err, options);
    if (channel.ownStatus) view = withTrailerDetails(view, channel.ownStatus, kept ? "internal" : audience);
    if (toGateway) view = withDetailsThat(isStandardDetail, view);
    if (requestId && audience === "public")
      view = withDetailsThat((item) => !hasType(item, RequestInfoWriter.typeName), view);

    const pushback = pushbackOf(view);
    const status = statusFor(view, options, {
      budget: channel.budget,
      reserved: (channel.reserved ?? 0) + sizeOfPushback(pushback),
      pinned: requestId === undefined ? undefined : pack(RequestInfoWriter, { requestId, servingData: "" }),
    });
    if (kept) status.code = kept.code;
    return { status, view, pushback };
  }

  #audience(call: Call): Audience {
    const { audience } = this.#options;
    const chosen =
      typeof audience === "function" ? runHook(() => audience(call), logHookFailure("audience")) : audience;
    return chosen === "internal" ? chosen : "public";
  }

  #requestId(call: Call): string | undefined {
    const { requestId } = this.#options;
    if (!requestId) return undefined;
    const given =
      requestId === true ? undefined : runHook(() => requestId(call), logHookFailure("requestId"));
    // pino-http and others count their requests.
    const id = typeof given === "number" ? `${given}` : given;
    if (typeof id !== "string" || id === "") return randomId();
    return wellFormed(escapeControls(id.slice(0, MAX_REQUEST_ID)).slice(0, MAX_REQUEST_ID));
  }
}

/** The answer where there is no call to ask, and no hook. `reserved` is what the error's own trailers take. */
export function answerFor(err: unknown, options: StatusOptions | undefined, reserved: number): Answer {
  const view = viewFor(err, options);
  const pushback = pushbackOf(view);
  return {
    status: statusFor(view, options, { reserved: reserved + sizeOfPushback(pushback) }),
    view,
    pushback,
  };
}

function withDetailsThat(test: (item: Detail) => boolean, view: Tree): Tree {
  return view.map((node) =>
    node.details.every(test) ? node : { ...node, details: node.details.filter(test) },
  );
}

/** It ties an answer to a log line and guards nothing, so it need not be hard to guess. */
function randomId(): string {
  return Array.from({ length: 4 }, () =>
    (0x10000 + Math.floor(Math.random() * 0x10000)).toString(16).slice(1),
  ).join("");
}
