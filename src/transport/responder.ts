import { checkOptions } from "../base/check.js";
import { escapeControls, wellFormed } from "../base/escape-controls.js";
import { runHook } from "../base/run-hook.js";
import { attempt } from "../base/safe.js";
import { RichError } from "../declare/rich-error.js";
import { methodOf, rpcHeadersOf } from "../foreign/calls.js";
import { isError } from "../foreign/javascript.js";
import { linkOf } from "../foreign/link-of.js";
import { insideRpcException } from "../foreign/nestjs.js";
import type { Code } from "../model/code.js";
import type { Answer, Audience, Exit, Policy } from "../send/gate/answer.js";
import { gate } from "../send/gate/gate.js";
import { logFailure, logHookFailure } from "./log-failure.js";
import { logUnlisted } from "./log-unlisted.js";
import { SERVER_OPTION_RULES, type ServerOptions } from "./server-options.js";

/** What an adapter hands over. */
export interface Thrown<Call> {
  readonly thrown: unknown;
  readonly call: Call;
  /** Default: what the call says. */
  readonly method?: string;
  /** The call has its status already. */
  readonly ended?: boolean;
  /** The trailers that the handler gave beside the error. */
  readonly given?: unknown;
}

/** A caller may have chosen the id. */
const MAX_REQUEST_ID = 128;

/** Runs a server's hooks around the gate. Only making one throws, for a wrong option. */
export class Responder<Call> {
  readonly #options: ServerOptions<Call>;
  readonly #logs: boolean;

  private constructor(options: ServerOptions<Call> | undefined, logs: boolean) {
    this.#options = { ...options };
    this.#logs = logs;
  }

  /** Without `onError`, it logs what callers do not see. */
  static ofServer<Call>(where: string, options: ServerOptions<Call> | undefined): Responder<Call> {
    checkOptions(where, options, SERVER_OPTION_RULES);
    return new Responder(options, true);
  }

  /** For a function whose caller still holds the error. It runs only the hooks that are given. */
  static ofOne<Call>(where: string, options: ServerOptions<Call> | undefined, err: unknown): Responder<Call> {
    checkOptions(where, options, SERVER_OPTION_RULES, err);
    return new Responder(options, false);
  }

  answer({ thrown: caught, call, method, ended = false, given }: Thrown<Call>, exit: Exit): Answer {
    const { mapError, onError, throws, undeclared } = this.#options;
    const thrown = forHooks(caught, undeclared === "keep");
    const mapped = mapError && runHook(() => mapError(thrown, call), logHookFailure("mapError"));
    const err = mapped || thrown;
    const policy = this.#policy(call);
    const subject = err === thrown && undeclared === "keep" ? caught : err;
    // No value is known to get past the first, but a throw here would end the process.
    const answer =
      attempt(() => gate({ thrown, err: subject, given, headers: rpcHeadersOf(call) }, policy, exit)) ??
      gate({ thrown: undefined, err: new RichError({ stack: false }) }, policy, exit);
    if (!onError && !this.#logs && !throws) return answer;

    const { requestId } = policy;
    const code = answer.status.code as Code;
    const info = {
      method: method ?? methodOf(call),
      call,
      code,
      ended,
      thrown,
      ...(requestId && { requestId }),
    };
    if (throws && !ended) attempt(() => logUnlisted(throws, info.method, answer.view));
    runHook(
      () => (onError ? onError(err, info) : this.#logs && logFailure(err, info, answer)),
      logHookFailure("onError"),
    );
    return answer;
  }

  #policy(call: Call): Policy {
    const { relay = false, undeclared = "withhold", service = "", envelope, maxBytes } = this.#options;
    const requestId = this.#requestId(call);
    return { audience: this.#audience(call), relay, undeclared, service, envelope, maxBytes, requestId };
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

/** An RpcException that only carries an Error counts as that Error, which is the one that a hook knows. */
function forHooks(thrown: unknown, keep: boolean): unknown {
  const held = insideRpcException(thrown);
  return held !== undefined && isError(held) && (keep || linkOf(thrown).passed === undefined) ? held : thrown;
}

/** It ties an answer to a log line and guards nothing, so it need not be hard to guess. */
function randomId(): string {
  return Array.from({ length: 4 }, () =>
    (0x10000 + Math.floor(Math.random() * 0x10000)).toString(16).slice(1),
  ).join("");
}
