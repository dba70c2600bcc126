import { attempt, isObject, tagOf } from "./safe.js";

/** A test for an option's value, and the words that complete "must be". */
export type Rule = readonly [test: (value: never) => unknown, expected: string];

export type Rules = Readonly<Record<string, Rule>>;

export const STRING: Rule = [(value: unknown): boolean => typeof value === "string", "a string"];
export const BOOLEAN: Rule = [(value: unknown): boolean => typeof value === "boolean", "true or false"];
export const FUNCTION: Rule = [(value: unknown): boolean => typeof value === "function", "a function"];

export function oneOf(...values: string[]): Rule {
  return [
    (value: string): boolean => values.includes(value),
    values.map((value) => `"${value}"`).join(" or "),
  ];
}

export function orFunction([test]: Rule, expected: string): Rule {
  return [(value: never): unknown => typeof value === "function" || test(value), expected];
}

export function listOf(test: (item: never) => unknown, expected: string): Rule {
  return [
    (value: unknown): boolean => Array.isArray(value) && value.findIndex((item) => !test(item as never)) < 0,
    expected,
  ];
}

export function isIntegerIn(value: unknown, least: number, most: number): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= least && value <= most;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !Array.isArray(value);
}

/** Throws a TypeError that names the mend. `cause` keeps the error that was being handled. */
export function checkValue(where: string, name: string, value: unknown, rule: Rule, cause?: unknown): void {
  if (attempt(() => rule[0](value as never))) return;
  throw misuse(`${where}: ${name} must be ${rule[1]}; got ${describe(value)}`, cause);
}

/** Checks each option that is given, and that there are no others. */
export function checkOptions(where: string, options: unknown, rules: Rules, cause?: unknown): void {
  if (options === undefined) return;
  if (!isRecord(options))
    throw misuse(`${where}: options must be an object; got ${describe(options)}`, cause);
  for (const key of Object.keys(options)) {
    const value = options[key];
    if (value === undefined) continue;
    const rule = Object.hasOwn(rules, key) && rules[key];
    if (!rule) throw misuse(`${where}: unknown option "${key}"; use ${Object.keys(rules).join(", ")}`, cause);
    checkValue(where, key, value, rule, cause);
  }
}

function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  return isObject(value) || typeof value === "function" ? tagOf(value) : String(value);
}

function misuse(message: string, cause: unknown): TypeError {
  return new TypeError(`errwire: ${message}`, cause === undefined ? undefined : { cause });
}
