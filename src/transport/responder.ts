import type { Status } from "../../gen/google/rpc/status_pb.js";
import { codeOf } from "../ask/status-of.js";
import { checkOptions, FUNCTION, type Rules } from "../base/check.js";
import { runHook } from "../base/run-hook.js";
import { attempt } from "../base/safe.js";
import { RichError } from "../declare/rich-error.js";
import { Code, codeName, isFault } from "../model/code.js";
import type { Tree } from "../model/tree.js";
import { format } from "../print/format.js";
import {
  type Audience,
  STATUS_OPTION_RULES,
  type StatusOptions,
  statusFor,
  viewFor,
} from "../send/to-status.js";
import { withTrailerDetails } from "./trailer-details.js";

/** What `onError` learns of the call that failed. */
export interface FailedCall<Call> {
  /** Such as "/users.v1.UsersService/GetUser". */
  readonly method: string;
  /** The framework's own object for the call. */
  readonly call: Call;
  /** The code that went out, or would have. */
  readonly code: Code;
  /** The call had ended or been cancelled, so nothing went out. */
  readonly ended: boolean;
  /** The error as it was before `mapError`. */
  readonly thrown: unknown;
}

/** The options of every server adapter. A hook that throws changes nothing for the caller. */
export interface ServerOptions<Call> extends Omit<StatusOptions, "audience"> {
  /** Default "public". A function that throws or gives anything but "internal" means "public". */
  readonly audience?: Audience | ((call: Call) => Audience) | undefined;
  /** Translates each error before it is sent. A nullish result keeps the error as it is. */
  readonly mapError?: ((err: unknown) => unknown) | undefined;
  /** Gets each whole error once. The default logs UNKNOWN, INTERNAL and DATA_LOSS to stderr. */
  readonly onError?: ((err: unknown, info: FailedCall<Call>) => void) | undefined;
}

/** The trailers that the handler gave. */
export interface OwnTrailers {
  /** What they take of the budget. */
  readonly size: number;
  /** A `grpc-status-details-bin` among them, whose details join the error's. */
  readonly status?: Uint8Array | undefined;
}

export interface Answer {
  readonly status: Status;
  /** What the caller may see of the error. */
  readonly view: Tree;
}

const RULES: Rules = {
  ...STATUS_OPTION_RULES,
  audience: [
    (value: unknown): boolean => value === "public" || value === "internal" || typeof value === "function",
    '"public", "internal" or a function of the call that gives one of them',
  ],
  mapError: FUNCTION,
  onError: FUNCTION,
};

/** Turns what handlers throw into statuses. Nothing but its constructor throws. */
export class Responder<Call> {
  readonly #options: ServerOptions<Call>;
  readonly #public: StatusOptions;
  readonly #internal: StatusOptions;

  constructor(where: string, options: ServerOptions<Call> | undefined) {
    checkOptions(where, options, RULES);
    this.#options = { ...options };
    this.#public = { ...options, audience: "public" };
    this.#internal = { ...options, audience: "internal" };
  }

  map(thrown: unknown): unknown {
    const { mapError } = this.#options;
    return (mapError && runHook(() => mapError(thrown), warnOf("mapError"))) ?? thrown;
  }

  /** The status for a mapped error, which is also reported to `onError`. */
  answer(err: unknown, info: Omit<FailedCall<Call>, "code">, trailers?: OwnTrailers): Answer {
    const { audience: given, onError = logFault } = this.#options;
    const chosen = typeof given === "function" ? runHook(() => given(info.call), warnOf("audience")) : given;
    const options = chosen === "internal" ? this.#internal : this.#public;
    const write = (value: unknown): Answer => {
      const view = withTrailerDetails(viewFor(value, options), trailers?.status, options.audience);
      return { status: statusFor(view, options, trailers?.size), view };
    };
    // No value is known to get past the first, but a throw here would end the process.
    const answer = attempt(() => write(err)) ?? write(new RichError({ stack: false }));
    const { method, call, ended, thrown } = info;
    const code = answer.status.code as Code;
    runHook(() => onError(err, { method, call, code, ended, thrown }), warnOf("onError"));
    return answer;
  }
}

function logFault(err: unknown, { method, code, ended }: FailedCall<unknown>): void {
  if (!isFault(code)) return;
  const unrelayed =
    code !== Code.INTERNAL || code === codeOf(err)
      ? ""
      : ` (sent as ${codeName(code)}: see the relay option)`;
  log(`${method || "a request"} failed${ended ? " after it had ended" : unrelayed}`, err);
}

function warnOf(hook: string): (failure: unknown) => void {
  return (failure) => log(`${hook} threw`, failure);
}

function log(what: string, err: unknown): void {
  attempt(() => console.error("errwire: %s: %s", what, format(err)));
}
