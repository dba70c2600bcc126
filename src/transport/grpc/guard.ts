import { errorMonitor } from "node:events";
import type { Duplex } from "node:stream";
import type { Metadata, ServiceError } from "@grpc/grpc-js";
import { attempt, readString } from "../../base/safe.js";
import type { Answer, Exit } from "../../send/gate/answer.js";
import { GRPC_JS } from "../exits.js";
import type { Responder } from "../responder.js";
import { addTrailers, serviceError } from "./service-error.js";

export type Callback = (err: unknown, value?: unknown, trailers?: Metadata, flags?: number) => void;

/** Whatever kind it is, as far as this file needs it. */
type Call = Partial<Duplex> & { cancelled?: boolean };

/** How a handler gave its error. */
interface FailOptions {
  readonly trailers?: Metadata | undefined;
  /** It came by the call's stream, whose listeners wait for an "error" event. */
  readonly onStream?: boolean;
  readonly exit?: Exit;
}

/** How long a handler has to give its own answer after something destroyed its request stream. */
const GRACE_MS = 1000;

/**
 * Watches every way in which one call can fail, and sends the first error. Whatever listens to the
 * call, such as a tracer, gets the status that was sent in place of that error.
 */
export class Guard<C> {
  readonly #responder: Responder<C>;
  readonly #call: C & Call;
  readonly #callback: Callback | undefined;
  /** The call's own `emit`. */
  #emit: Duplex["emit"] | undefined;
  /** grpc-js's own "error" listener, which ends a stream with that status. */
  #endStream: ((err: unknown) => void) | undefined;
  #reported: unknown[] | undefined;
  /** What the request stream was destroyed with, while the handler may yet answer. */
  #held: unknown;
  #ended = false;
  #handedOver = false;

  constructor(responder: Responder<C>, call: C, callback: Callback | undefined) {
    this.#responder = responder;
    this.#call = call as C & Call;
    this.#callback = callback;
    // A unit test may pass a plain object as the call.
    if (typeof this.#call?.destroy === "function") this.#watch(this.#call as Duplex);
  }

  /** The call has its status, so that a failure can only be reported. */
  get ended(): boolean {
    return this.#ended || this.#call.cancelled === true;
  }

  /** The callback that the handler gets. */
  readonly callback: Callback = (err, value, trailers, flags): void => {
    if (err) this.fail(err, { trailers });
    else if (this.#reported === undefined) {
      this.#ended = true;
      this.#callback?.(null, value, trailers, flags);
    }
  };

  fail(thrown: unknown, { trailers, onStream, exit = GRPC_JS }: FailOptions = {}): void {
    const call = this.#call;
    const { ended } = this;
    // Once a call is over, its stream objects to being used. That is no news.
    const isEcho =
      (this.#reported || call.cancelled) && readString(thrown, "code")?.startsWith("ERR_STREAM_");
    if (isEcho || this.#reported?.includes(thrown)) return;
    this.#reported ??= [];
    this.#reported.push(thrown);
    this.#ended = true;

    const answer = this.#responder.answer({ call, ended, thrown, given: trailers }, exit);
    if (ended) return;
    const error = serviceError(answer);
    // A listener may hand it back.
    this.#reported.push(error);
    if (this.#callback === undefined) this.#end(call as Duplex, error, answer);
    else {
      this.#callback(error);
      // grpc-js emits no error that goes to a callback, so only passive listeners hear of that.
      this.#tell(onStream ? "error" : errorMonitor, error);
    }
  }

  /** Leaves the answer to a framework's own error handling: the next "error" event is sent as it is. */
  handOver(): void {
    this.#handedOver = true;
  }

  /** A listener that throws must not end the process. */
  #tell(event: "error" | symbol, error: unknown): void {
    attempt(() => this.#emit?.call(this.#call, event, error));
  }

  #end(call: Duplex, error: ServiceError, answer: Answer): void {
    const { end } = call;
    // grpc-js sends the trailers of a later `end` only with an error that has none.
    call.end = (trailers?: unknown): Duplex => {
      addTrailers(error.metadata, answer.admit(trailers));
      return Reflect.apply(end, call, []);
    };
    this.#endStream?.call(call, error);
    this.#tell("error", error);
    // A stream that the handler has destroyed would never get to send its status.
    if (call.destroyed) call._final(() => {});
  }

  #onError(err: unknown): void {
    if (this.#held !== undefined && err === this.#held) this.#tell("error", err);
    else if (this.#handedOver && !this.ended) {
      this.#ended = true;
      this.#reported ??= [err];
      this.#endStream?.call(this.#call, err);
      this.#tell("error", err);
    } else this.fail(err, { onStream: true });
  }

  #watch(call: Duplex): void {
    const { destroy, emit, _final } = call;
    this.#emit = emit;
    this.#endStream = call.listeners("error")[0] as (err: unknown) => void;
    if (this.#endStream !== undefined) call.removeListener("error", this.#endStream);
    // Node takes an error that has no listener for an unhandled one.
    call.on("error", () => {});
    call.emit = (event: string | symbol, ...args: unknown[]): boolean => {
      if (event !== "error") return emit.call(call, event, ...args);
      this.#onError(args[0]);
      return true;
    };

    const reads = typeof call.iterator === "function";
    call.destroy = (err): Duplex => {
      if (err == null) return destroy.call(call);
      // Another listener on a request stream is likely a `pipeline`, whose caller answers in its turn.
      if (reads && this.#callback && call.listenerCount("error") > 1) {
        this.#hold(err);
        return destroy.call(call, err);
      }
      // A destroyed stream drops what was written and sends no status, so an error only ends it.
      this.fail(err, { onStream: true });
      return call;
    };
    if (this.#callback === undefined) {
      call._final = (done): void => {
        this.#ended = true;
        _final.call(call, done);
      };
    }
    // Leaving a `for await` loop would destroy the stream with an AbortError, ahead of the real one.
    if (reads) call[Symbol.asyncIterator] = keepOpen;
  }

  #hold(err: unknown): void {
    if (this.#held !== undefined) return;
    this.#held = err;
    // Node's own way of saying that a reader stopped early, which is no failure.
    if (/^(ABORT_ERR|ERR_STREAM_PREMATURE_CLOSE)$/.test(readString(err, "code") ?? "")) return;
    setTimeout(() => this.#ended || this.fail(err), GRACE_MS).unref();
  }
}

function keepOpen(this: Duplex): ReturnType<Duplex["iterator"]> {
  return this.iterator({ destroyOnReturn: false });
}
