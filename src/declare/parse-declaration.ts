import {
  checkOptions,
  checkValue,
  FUNCTION,
  isRecord,
  listOf,
  type Rule,
  type Rules,
} from "../base/check.js";
import { NONE } from "../base/safe.js";
import { type Code, isErrorCode } from "../model/code.js";
import {
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
  type Identity,
  type UserMessage,
} from "../model/declaration.js";
import { FIELD_TYPE, type FieldTypes, parseTypes } from "../model/fields.js";
import { isErrorStatus } from "../model/http-status.js";

/** What every declaration may say. */
export interface DeclarationOptions extends Identity {
  /** The gRPC status. Default: the one for `httpStatus`, else the parent's, else none. */
  readonly code?: Code | undefined;
  /** From 400 to 599. Default: the one for the code. */
  readonly httpStatus?: number | undefined;
  /** Default: the parent's. */
  readonly userMessage?: UserMessage | undefined;
  /** The default for its errors' `retryAfter`, in milliseconds. Default: the parent's. */
  readonly retryAfter?: number | undefined;
  /** A sentinel or declared class that this error also matches, even where the child is unknown. */
  readonly parent?: Error | ErrorConstructorLike | undefined;
  /** Former identities, or those of another form that a peer sends. They match in both directions. */
  readonly aliases?: readonly Identity[] | undefined;
}

const DOMAIN: Rule = [
  (value: unknown): boolean => typeof value === "string" && /^[!-~]{1,253}$/.test(value),
  'a name such as "users.example.com": 1 to 253 ASCII characters, no spaces (for an identity of another form, use aliases)',
];

const REASON: Rule = [
  (value: unknown): boolean => typeof value === "string" && /^[A-Z][A-Z0-9_]{1,61}[A-Z0-9]$/.test(value),
  'UPPER_SNAKE_CASE of 3 to 63 characters, such as "USER_NOT_FOUND" (for an identity of another form, use aliases)',
];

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

/** The options of the two kinds of declared class. */
export const CLASS_RULES: Rules = {
  fields: [isRecord, 'an object such as { id: "string" }'],
  revive: FUNCTION,
};

const TYPE: Rule = [
  (value: unknown): boolean => typeof value === "string" && FIELD_TYPE.test(value),
  '"string", "number", "boolean", "bigint", "date", "bytes" or "unknown", then [] for a list, ? if optional',
];

export const DECLARED: Rule = [declarationOf, "a sentinel or a declared class"];

export const IDENTITIES: Rule = /* @__PURE__ */ listOf(
  ({ domain, reason }: Identity) => typeof domain === "string" && typeof reason === "string",
  "a list of { domain, reason }",
);

const RULES: Rules = {
  domain: DOMAIN,
  reason: REASON,
  ...STATUS_RULES,
  parent: DECLARED,
  aliases: IDENTITIES,
};

/** A sentinel's is read from its declaration, since a logger may have written to it. */
export function identityOf(item: Identity): Identity {
  const { domain, reason } = declarationOf(item) ?? item;
  return { domain, reason };
}

/** The options of any kind of declaration. */
interface AnyOptions extends Omit<DeclarationOptions, "userMessage"> {
  readonly userMessage?: UserMessage | ((fields: never) => unknown) | undefined;
  readonly fields?: FieldTypes | undefined;
  readonly revive?: Declaration["revive"];
}

/** Throws a TypeError if the options are wrong. `rules` are for those that only this kind has. */
export function parseDeclaration(where: string, options: AnyOptions, rules: Rules): Declaration {
  checkOptions(where, options, { ...RULES, ...rules });
  checkValue(where, "domain", options?.domain, DOMAIN);
  checkValue(where, "reason", options.reason, REASON);
  const types = { ...options.fields };
  for (const [name, type] of Object.entries(types)) checkValue(where, `the type of "${name}"`, type, TYPE);

  const { domain, reason } = options;
  const parent = declarationOf(options.parent);
  const aliases = (options.aliases ?? NONE).map(identityOf);
  const also = parent
    ? [...aliases, { domain: parent.domain, reason: parent.reason }, ...parent.claim.also]
    : aliases;
  const status = options.code === undefined && options.httpStatus === undefined ? parent : options;
  const fixedText = typeof options.userMessage === "function" ? undefined : options.userMessage;
  return {
    domain,
    reason,
    names: [{ domain, reason }, ...aliases],
    claim: { domain, reason, also, fields: undefined, types },
    specs: parseTypes(types),
    code: status?.code,
    httpStatus: status?.httpStatus,
    userMessage: fixedText ?? parent?.userMessage,
    userMessageFor: fixedText === undefined ? parent?.userMessageFor : undefined,
    retryAfter: options.retryAfter ?? parent?.retryAfter,
    revive: options.revive,
    parent,
  };
}
