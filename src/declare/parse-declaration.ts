import { checkOptions, checkValue, FUNCTION, isRecord, type Rule, type Rules } from "../base/check.js";
import { NONE } from "../base/safe.js";
import type { Code } from "../model/code.js";
import {
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
  type Identity,
  type UserMessage,
} from "../model/declaration.js";
import { type FieldSpec, type FieldTypes, type Kind, pickFields } from "../model/fields.js";
import { ValueCopier } from "../model/value-copier.js";
import { DECLARED, IDENTITIES, identityOf } from "./children.js";
import { STATUS_RULES } from "./options.js";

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

/** The options of the two kinds of declared class. */
export const CLASS_RULES: Rules = {
  fields: [isRecord, 'an object such as { id: "string" }'],
  revive: FUNCTION,
};

const FIELD_TYPE = /^(string|number|boolean|bigint|date|bytes|unknown)(\[\])?(\?)?$/;

const TYPE: Rule = [
  (value: unknown): boolean => typeof value === "string" && FIELD_TYPE.test(value),
  '"string", "number", "boolean", "bigint", "date", "bytes" or "unknown", then [] for a list, ? if optional',
];

const RULES: Rules = {
  domain: DOMAIN,
  reason: REASON,
  ...STATUS_RULES,
  parent: DECLARED,
  aliases: IDENTITIES,
};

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
  const specs = Object.entries(types).map(([name, type]): FieldSpec => {
    checkValue(where, `the type of "${name}"`, type, TYPE);
    const [, kind, list, optional] = FIELD_TYPE.exec(type) ?? NONE;
    return { name, kind: kind as Kind, list: list !== undefined, optional: optional !== undefined };
  });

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
    specs,
    code: status?.code,
    httpStatus: status?.httpStatus,
    userMessage: fixedText ?? parent?.userMessage,
    userMessageFor: fixedText === undefined ? parent?.userMessageFor : undefined,
    retryAfter: options.retryAfter ?? parent?.retryAfter,
    revive: options.revive,
    parent,
  };
}

/** Gives each field its `fallback`. Throws a TypeError for a default that fits no field. */
export function setDefaults(specs: readonly FieldSpec[], defaults: object): void {
  const values = pickFields(specs, defaults, (value) => new ValueCopier().copy(value));
  for (const [name, value] of Object.entries(defaults)) {
    const fits = (): boolean => value === undefined || Object.hasOwn(values, name);
    const rule: Rule = [fits, "a value for a declared field, of its type"];
    checkValue("defineError", `the default of "${name}"`, value, rule);
  }
  // A copy each time, so that no two errors share a list.
  for (const spec of specs.filter(({ name }) => Object.hasOwn(values, name))) {
    spec.fallback = (): unknown => new ValueCopier().copy(values[spec.name]);
  }
}
