import { checkOptions, checkValue, FUNCTION, isRecord, listOf, type Rule, type Rules } from "./check.js";
import { type Code, isErrorCode } from "./code.js";
import {
  FIELD_TYPE,
  type FieldSpec,
  type Fields,
  type FieldTypes,
  parseTypes,
  pickFields,
} from "./fields.js";
import { isErrorStatus } from "./http-status.js";
import { type Claim, type Identity, type Link, NONE } from "./link.js";
import { shared } from "./process-state.js";
import { Snapshot } from "./snapshot.js";

/** Text that is fit for an end user. A bare string is taken to be "en-US". */
export type UserMessage = string | { readonly locale: string; readonly message: string };

/** What every declaration may say. */
export interface DeclarationOptions extends Identity {
  /** The gRPC status. Default: the one for `httpStatus`, else the parent's, else none. */
  readonly code?: Code | undefined;
  /** From 400 to 599. Default: the one for the code. */
  readonly httpStatus?: number | undefined;
  /** Default: the parent's. */
  readonly userMessage?: UserMessage | undefined;
  /** A sentinel or declared class that this error also matches, even where the child is unknown. */
  readonly parent?: Error | ErrorConstructorLike | undefined;
  /** Former identities, matched in both directions. */
  readonly aliases?: readonly Identity[] | undefined;
}

/** Any class. */
export type ErrorConstructorLike<T = object> = abstract new (...args: never[]) => T;

/** A checked declaration. Like a link, it is shared between copies of errwire. */
export interface Declaration extends Identity {
  /** What it matches as a target: its identity and aliases. */
  readonly names: readonly Identity[];
  /** What its errors claim, before any fields. */
  readonly claim: Claim;
  readonly specs: readonly FieldSpec[];
  readonly code: Code | undefined;
  readonly httpStatus: number | undefined;
  readonly userMessage: UserMessage | undefined;
  readonly revive: ((fields: never) => object) | undefined;
  /** A sentinel's text. */
  message?: string;
  /** As a target, it also matches any link that has its code. */
  matchesCode?: boolean;
}

export const DECLARATION: unique symbol = Symbol.for("errwire.declaration");

const DOMAIN: Rule = [
  (value: unknown): boolean => typeof value === "string" && /^[!-~]{1,253}$/.test(value),
  'a name such as "users.example.com": 1 to 253 ASCII characters, no spaces',
];

const REASON: Rule = [
  (value: unknown): boolean => typeof value === "string" && /^[A-Z][A-Z0-9_]{1,61}[A-Z0-9]$/.test(value),
  'UPPER_SNAKE_CASE of 3 to 63 characters, such as "USER_NOT_FOUND"',
];

/** The options that declarations and single errors have in common. */
export const STATUS_RULES: Rules = {
  code: [isErrorCode, "a Code other than OK, such as Code.NOT_FOUND"],
  httpStatus: [isErrorStatus, "an integer from 400 to 599"],
  userMessage: [
    (value: { locale: unknown; message: unknown }): boolean =>
      typeof value === "string" || (typeof value.locale === "string" && typeof value.message === "string"),
    "a string or { locale, message }",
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

const RULES: Rules = {
  domain: DOMAIN,
  reason: REASON,
  ...STATUS_RULES,
  parent: [declarationOf, "a sentinel or a declared class"],
  aliases: listOf(
    ({ domain, reason }: Identity) => typeof domain === "string" && typeof reason === "string",
    "a list of { domain, reason }",
  ),
};

export function declare(
  where: string,
  options: DeclarationOptions & { fields?: FieldTypes | undefined; revive?: Declaration["revive"] },
  rules: Rules,
): Declaration {
  checkOptions(where, options, { ...RULES, ...rules });
  checkValue(where, "domain", options?.domain, DOMAIN);
  checkValue(where, "reason", options.reason, REASON);
  const types = { ...options.fields };
  for (const [name, type] of Object.entries(types)) checkValue(where, `the type of "${name}"`, type, TYPE);

  const { domain, reason } = options;
  const parent = declarationOf(options.parent);
  const aliases = (options.aliases ?? NONE).map((alias) => ({ domain: alias.domain, reason: alias.reason }));
  const also = parent ? [...aliases, parent.names[0] as Identity, ...parent.claim.also] : aliases;
  const status = options.code === undefined && options.httpStatus === undefined ? parent : options;
  return {
    domain,
    reason,
    names: [{ domain, reason }, ...aliases],
    claim: { domain, reason, also, fields: undefined, types },
    specs: parseTypes(types),
    code: status?.code,
    httpStatus: status?.httpStatus,
    userMessage: options.userMessage ?? parent?.userMessage,
    revive: options.revive,
  };
}

/** The declaration behind a sentinel or a declared class. */
export function declarationOf(target: unknown): Declaration | undefined {
  try {
    const own = (target as { [DECLARATION]?: Declaration } | undefined)?.[DECLARATION];
    if (typeof own?.reason === "string") return own;
    return typeof target === "function" ? shared.portables.get(target.prototype) : undefined;
  } catch {
    return undefined;
  }
}

/** Gives the link the declared identity, with the declared fields that `source` has. */
export function claim(link: Link, declaration: Declaration, source: unknown): Fields {
  const snapshot = new Snapshot();
  const fields = pickFields(declaration.specs, source, (value) => snapshot.take(value));
  const { domain, reason, also, types } = declaration.claim;
  link.claims = [{ domain, reason, also, fields, types }];
  link.truncated = snapshot.truncated;
  return fields;
}
