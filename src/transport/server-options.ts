import { BOOLEAN, FUNCTION, isRecord, oneOf, orFunction, type Rules } from "../base/check.js";
import type { Sentinel } from "../declare/sentinel.js";
import type { Code } from "../model/code.js";
import { declarationOf, type ErrorConstructorLike } from "../model/declaration.js";
import type { Audience } from "../send/gate/answer.js";
import type { Relay } from "../send/relay.js";

/** What leaves the process, and how much. */
export interface StatusOptions {
  /** Default "public". */
  readonly audience?: Audience | undefined;
  /**
   * Which errors from other services a public caller sees: all, or those listed. Default none.
   * One that a listed `matches` recognises goes out as the declared error, to internal callers too.
   */
  readonly relay?: Relay | undefined;
  /** This service's name, which internal callers see above its frames. */
  readonly service?: string | undefined;
  /** `false` sends no envelope, for JSON gateways. Then only the first identity travels. */
  readonly envelope?: boolean | undefined;
  /** The most bytes that the error may take. Default 4096 in trailers, as gRPC counts them, and 65536 in a body. */
  readonly maxBytes?: number | undefined;
}

/** The errors that each method of a service lists, as the plugin generates them. */
export type Throws = Readonly<Record<string, readonly (Sentinel | ErrorConstructorLike)[]>>;

/** What `onError` learns of the call that failed. */
export interface FailedCall<Call> {
  /** Such as "/users.v1.UsersService/GetUser". */
  readonly method: string;
  /** The framework's own object for the call. */
  readonly call: Call;
  /** The code that went out, or would have. Under `undeclared: "keep"` it can be any integer. */
  readonly code: Code;
  /** The call had ended or been cancelled, so nothing went out. */
  readonly ended: boolean;
  /** The error as it was before `mapError`. */
  readonly thrown: unknown;
  /** The id that the caller got, where the `requestId` option is set. */
  readonly requestId?: string;
}

/** The options of every server adapter. A hook that throws changes nothing for the caller. */
export interface ServerOptions<Call> extends Omit<StatusOptions, "audience"> {
  /** Default "public". A function that throws or gives anything but "internal" means "public". */
  readonly audience?: Audience | ((call: Call) => Audience) | undefined;
  /**
   * What a public caller gets of an error that errwire did not make. By default, "withhold", a plain status and
   * a framework's exception go out and any other is UNKNOWN. With "strict" they keep only their code. With
   * "keep", a value that holds no errwire error goes out as the framework would send it without errwire.
   */
  readonly undeclared?: "withhold" | "keep" | "strict" | undefined;
  /** Logs, once for each, a declared error that leaves a method which does not list it. It is still sent. */
  readonly throws?: Throws | readonly Throws[] | undefined;
  /**
   * Gives each failure a `RequestInfo`. The id is random for `true`, and where the function gives
   * neither a string nor a number. So it may give a header's value as it is.
   */
  readonly requestId?: boolean | ((call: Call) => unknown) | undefined;
  /** Translates each error before it is sent. A falsy result keeps the error as it is. */
  readonly mapError?: ((err: unknown, call: Call) => unknown) | undefined;
  /** Gets each whole error once. The default logs faults, and errors whose text was withheld, to stderr. */
  readonly onError?: ((err: unknown, info: FailedCall<Call>) => void) | undefined;
}

export const SERVER_OPTION_RULES: Rules = {
  audience: [
    (value: unknown): boolean => value === "public" || value === "internal" || typeof value === "function",
    '"public", "internal" or a function of the call that gives "public" or "internal"',
  ],
  relay: [isRelay, "true, false or a list of domains, sentinels and declared classes"],
  service: [
    (value: unknown): boolean => typeof value === "string" && value.length <= 64,
    "a name of at most 64 characters",
  ],
  envelope: BOOLEAN,
  maxBytes: [
    (value: unknown): boolean => typeof value === "number" && value > 0,
    "a positive number, such as 4096",
  ],
  undeclared: /* @__PURE__ */ oneOf("withhold", "keep", "strict"),
  throws: [
    (value: unknown): boolean => [value].flat().every(isThrows),
    "a service's lists of errors by method, such as ShopServiceErrors, or a list of those",
  ],
  requestId: /* @__PURE__ */ orFunction(BOOLEAN, "true, or a function of the call that gives its id"),
  mapError: FUNCTION,
  onError: FUNCTION,
};

function isRelay(value: unknown): boolean {
  if (!Array.isArray(value)) return typeof value === "boolean";
  return value.every((item) => typeof item === "string" || declarationOf(item));
}

function isThrows(value: unknown): boolean {
  return (
    isRecord(value) && Object.values(value).every((list) => Array.isArray(list) && list.every(declarationOf))
  );
}
