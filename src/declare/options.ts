import { isRecord, listOf, oneOf, type Rule, type Rules, STRING } from "./check.js";
import type { Code } from "./code.js";
import { type Declaration, declarationOf, STATUS_RULES, type UserMessage } from "./declaration.js";
import type { Detail, Identity, Link } from "./link.js";
import type { Mode } from "./message.js";
import { attempt, isBytes } from "./safe.js";
import { Snapshot } from "./snapshot.js";
import type { StackOptions } from "./trace.js";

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

function isCount(value: unknown): boolean {
  return value === undefined || value === Infinity || (Number.isInteger(value) && (value as number) >= 0);
}

export const STACK: Rule = [
  (value: unknown): boolean =>
    typeof value === "boolean" ||
    (isRecord(value) &&
      Object.entries(value).every(([key, item]) =>
        key === "root"
          ? item === undefined || typeof item === "string"
          : (key === "depth" || key === "skip") && isCount(item),
      )),
  "a boolean or { depth?: count, skip?: count, root?: path }",
];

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

export const CREATE_RULES: Rules = { cause: [() => true, ""], ...ANNOTATION_RULES, stack: STACK };

export const WRAP_RULES: Rules = {
  ...ANNOTATION_RULES,
  stack: STACK,
  mode: oneOf("prepend", "append", "replace"),
};

/** Adds checked annotations to a link. What the link already says wins. */
export function annotate(link: Link, options: Annotations): void {
  inherit(link, options);
  if (options.fields) {
    const snapshot = new Snapshot();
    const fields = attempt(() => snapshot.record(options.fields as object));
    link.fields = link.fields ? { ...fields, ...link.fields } : fields;
    link.truncated ||= snapshot.truncated;
  }
  if (options.details) {
    link.details = [...link.details, ...options.details.map(({ typeUrl, value }) => ({ typeUrl, value }))];
  }
  if (options.hint) link.hints = [...link.hints, options.hint];
  if (options.secondary) link.secondary = [...link.secondary, ...options.secondary.filter((e) => e != null)];
}

/** Makes the link match a sentinel too. */
export function addKind(link: Link, kind: unknown): void {
  const declaration = declarationOf(kind) as Declaration;
  link.claims = [...link.claims, declaration.claim];
  link.publicText ??= declaration.message;
  inherit(link, declaration);
}

/** Fills in the status and user message that the link lacks. */
export function inherit(link: Link, from: Pick<Annotations, "code" | "httpStatus" | "userMessage">): void {
  // An HTTP status that went with another code would contradict this one.
  if (link.code === undefined) link.httpStatus ??= from.httpStatus;
  link.code ??= from.code;
  const text = from.userMessage;
  if (text === undefined || link.userMessage) return;
  link.userMessage = typeof text === "string" ? { locale: "en-US", message: text } : { ...text };
}
