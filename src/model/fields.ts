import { attempt, define, isObject, put, read } from "../base/safe.js";
import { fieldsToJson } from "./json.js";
import { toKind } from "./to-kind.js";

/** The types that a field can have, by their names in a declaration. */
export interface FieldKinds {
  string: string;
  number: number;
  boolean: boolean;
  bigint: bigint;
  date: Date;
  bytes: Uint8Array;
  unknown: unknown;
}

/** Field names and their types. A type takes `[]` for a list and then `?` for optional: "string[]?". */
export type FieldTypes = Readonly<Record<string, `${keyof FieldKinds}${"" | "[]"}${"" | "?"}`>>;

/** The value that one field's type describes. */
export type FieldValue<T> = T extends `${infer U}?`
  ? FieldValue<U>
  : T extends `${infer U}[]`
    ? readonly FieldValue<U>[]
    : FieldKinds[T & keyof FieldKinds];

/** An intersection as one object type, which reads better in an editor. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The values that a `FieldTypes` describes. */
export type FieldValues<T extends FieldTypes> = Flat<
  { readonly [K in keyof T as T[K] extends `${string}?` ? never : K]: FieldValue<T[K]> } & {
    readonly [K in keyof T as T[K] extends `${string}?` ? K : never]?: FieldValue<T[K]> | undefined;
  }
>;

export type Kind = keyof FieldKinds;

export type Fields = Readonly<Record<string, unknown>>;

/** A field's declaration, parsed. */
export interface FieldSpec {
  readonly name: string;
  readonly kind: Kind;
  readonly list: boolean;
  readonly optional: boolean;
  /** Makes its value where the source has none that fits. */
  fallback?: () => unknown;
}

/** The declared fields that `source` has, each after `copy`, if it has the right type or converts to it. */
export function pickFields(
  specs: readonly FieldSpec[],
  source: unknown,
  copy: (value: unknown, spec: FieldSpec) => unknown = (value) => value,
): Fields {
  const fields: Record<string, unknown> = {};
  for (const spec of specs) {
    const value = attempt(() => asDeclared(copy(fieldIn(source, spec.name), spec), spec));
    const taken = value === undefined ? spec.fallback?.() : value;
    if (taken !== undefined) put(fields, spec.name, taken);
  }
  return freezeFields(fields);
}

/** The source's value for a field. What every object inherits, such as `constructor`, is none. */
function fieldIn(source: unknown, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(Object(source), name) ? undefined : read(source, name);
}

export function freezeFields(fields: Record<string, unknown>): Fields {
  if (holdsBigint(fields) && !Object.hasOwn(fields, "toJSON")) define(fields, "toJSON", fieldsToJson);
  return Object.freeze(fields);
}

function asDeclared(value: unknown, { kind, list }: FieldSpec): unknown {
  if (!list) return toKind(value, kind);
  const items = Array.isArray(value) ? value.map((item) => toKind(item, kind)) : undefined;
  return items?.includes(undefined) ? undefined : items;
}

function holdsBigint(value: unknown): boolean {
  if (!isObject(value) || value instanceof Uint8Array) return typeof value === "bigint";
  for (const key in value) if (holdsBigint(read(value, key))) return true;
  return false;
}
