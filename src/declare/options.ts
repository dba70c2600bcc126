import { isRecord, listOf, oneOf, type Rule, type Rules, STRING } from "../base/check.js";
import { attempt, isBytes } from "../base/safe.js";
import { type Code, isErrorCode } from "../model/code.js";
import { declarationOf, type Identity, type UserMessage } from "../model/declaration.js";
import type { Detail } from "../model/detail.js";
import { isErrorStatus } from "../model/http-status.js";
import type { Mode } from "../model/link.js";
import { STACK_RULE, type StackOptions } from "../stack/stack-options.js";

/** What can be added to any error. */
export interface Annotations {
  /** The gRPC status. */
  readonly code?: Code | undefined;
  /** From 400 to 599. It gives the code too, unless `code` is set. */
  readonly httpStatus?: number | undefined;
  /** A sentinel that the error also matches. It gives the status, unless one is set. */
  readonly kind?: (Error & Identity) | undefined;
  /** Context for logs and internal callers, copied at once. */
  readonly fields?: Readonly<Record<string, unknown>> | undefined;
  /** Typed details, each from `detail()` or packed by another protobuf library. */
  readonly details?: readonly Detail[] | undefined;
  /** Text for an end user, sent as a LocalizedMessage. */
  readonly userMessage?: UserMessage | undefined;
  /** Milliseconds that the caller should wait before it tries again, sent as a RetryInfo. */
  readonly retryAfter?: number | undefined;
  /** Advice on what to do. Public callers get it too. */
  readonly hint?: string | undefined;
  /** Errors that came up on the side, in a clean-up say. Printed and sent, never matched. */
  readonly secondary?: readonly unknown[] | undefined;
}

/** The options of `new RichError`, `new DeclaredClass` and `Sentinel.create`. */
export interface CreateOptions extends Annotations {
  readonly cause?: unknown;
  /** `false` captures no stack, and `true` a full one even in a later wrap. */
  readonly stack?: boolean | StackOptions | undefined;
}

/** The options of `wrap` and `wrapThrown`. */
export interface WrapOptions extends Omit<CreateOptions, "cause"> {
  /** Whether the text goes before the wrapped message (the default), after it or in its place. */
  readonly mode?: Mode | undefined;
}

export const USER_MESSAGE: Rule = [
  (value: { locale: unknown; message: unknown }): boolean =>
    typeof value === "string" || (typeof value.locale === "string" && typeof value.message === "string"),
  "a string or { locale, message }",
];

/** The options that declarations and single errors have in common. */
export const STATUS_RULES: Rules = {
  code: [isErrorCode, "a Code other than OK, such as Code.NOT_FOUND"],
  httpStatus: [isErrorStatus, "an integer from 400 to 599"],
  userMessage: USER_MESSAGE,
  retryAfter: [
    // The bound is a protobuf Duration's.
    (value: unknown): boolean => typeof value === "number" && value >= 0 && value <= 315_576_000_000_000,
    "a number of milliseconds, 0 or more",
  ],
};

export const ANNOTATION_RULES: Rules = {
  ...STATUS_RULES,
  kind: [(value: unknown): boolean => declarationOf(value)?.message !== undefined, "a sentinel"],
  fields: [(value: unknown): boolean => attempt(() => isRecord(value)) ?? true, "an object"],
  details: listOf(
    ({ typeUrl, value }: Detail) => typeUrl.includes("/") && !typeUrl.endsWith("/") && isBytes(value),
    'a list of detail(Schema, init) or { typeUrl: "type.googleapis.com/pkg.Name", value: Uint8Array }',
  ),
  hint: STRING,
  secondary: [Array.isArray, "a list of errors"],
};

export const CREATE_RULES: Rules = { cause: [() => true, ""], ...ANNOTATION_RULES, stack: STACK_RULE };

export const WRAP_RULES: Rules = /* @__PURE__ */ Object.assign({}, ANNOTATION_RULES, {
  stack: STACK_RULE,
  mode: /* @__PURE__ */ oneOf("prepend", "append", "replace"),
});

/** Whether options stand in the place of a message. */
export function isOptions<Options extends object>(first: string | Options | undefined): first is Options {
  return isRecord(first) && !(first instanceof Error);
}
