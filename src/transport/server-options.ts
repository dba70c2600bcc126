import { FUNCTION, oneOf, type Rules } from "../base/check.js";
import type { Code } from "../model/code.js";
import { type Audience, STATUS_OPTION_RULES, type StatusOptions } from "../send/to-status.js";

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
   * With "keep", a thrown value that holds no errwire error goes out with the code and text that the
   * framework would send without errwire. Default "withhold".
   */
  readonly undeclared?: "withhold" | "keep" | undefined;
  /**
   * Gives each failure a `RequestInfo`. The id is random for `true`, and where the function gives
   * neither a string nor a number. So it may give a header's value as it is.
   */
  readonly requestId?: boolean | ((call: Call) => unknown) | undefined;
  /** Translates each error before it is sent. A nullish result keeps the error as it is. */
  readonly mapError?: ((err: unknown, call: Call) => unknown) | undefined;
  /** Gets each whole error once. The default logs faults, and errors whose text was withheld, to stderr. */
  readonly onError?: ((err: unknown, info: FailedCall<Call>) => void) | undefined;
}

export const SERVER_OPTION_RULES: Rules = {
  ...STATUS_OPTION_RULES,
  audience: [
    (value: unknown): boolean => value === "public" || value === "internal" || typeof value === "function",
    '"public", "internal" or a function of the call that gives one of them',
  ],
  undeclared: oneOf("withhold", "keep"),
  requestId: [
    (value: unknown): boolean => typeof value === "boolean" || typeof value === "function",
    "true, or a function of the call that gives its id",
  ],
  mapError: FUNCTION,
  onError: FUNCTION,
};
