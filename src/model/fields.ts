import { attempt, put } from "../base/safe.js";

interface Kinds {
  string: string;
  number: number;
  boolean: boolean;
  bigint: bigint;
  date: Date;
  bytes: Uint8Array;
  unknown: unknown;
}

export type Kind = keyof Kinds;

/** Field names and their types. A type takes `[]` for a list and then `?` for optional: "string[]?". */
export type FieldTypes = Readonly<Record<string, `${Kind}${"" | "[]"}${"" | "?"}`>>;

type ValueOf<T> = T extends `${infer U}?`
  ? ValueOf<U>
  : T extends `${infer U}[]`
    ? readonly ValueOf<U>[]
    : Kinds[T & Kind];

type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The values that a `FieldTypes` describes. */
export type FieldValues<T extends FieldTypes> = Flat<
  { readonly [K in keyof T as T[K] extends `${string}?` ? never : K]: ValueOf<T[K]> } & {
    readonly [K in keyof T as T[K] extends `${string}?` ? K : never]?: ValueOf<T[K]> | undefined;
  }
>;

export type Fields = Readonly<Record<string, unknown>>;

/** A field's declaration, parsed. */
export interface FieldSpec {
  readonly name: string;
  readonly kind: Kind;
  readonly list: boolean;
  readonly optional: boolean;
}

export const FIELD_TYPE: RegExp = /^(string|number|boolean|bigint|date|bytes|unknown)(\[\])?(\?)?$/;

export function parseTypes(types: FieldTypes): FieldSpec[] {
  return Object.entries(types).map(([name, type]) => {
    const [, kind, list, optional] = FIELD_TYPE.exec(type) as RegExpExecArray;
    return { name, kind: kind as Kind, list: list !== undefined, optional: optional !== undefined };
  });
}

/** The declared fields that `source` has with the right type, each after `convert`. */
export function pickFields(
  specs: readonly FieldSpec[],
  source: unknown,
  convert: (value: unknown, spec: FieldSpec) => unknown,
): Fields {
  const fields: Record<string, unknown> = {};
  for (const spec of specs) {
    const value = attempt(() => {
      const inherited = spec.name in Object.prototype && !Object.hasOwn(source as object, spec.name);
      return inherited ? undefined : convert((source as Fields)[spec.name], spec);
    });
    const fits = spec.list
      ? Array.isArray(value) && value.every((item) => isKind(item, spec.kind))
      : isKind(value, spec.kind);
    if (fits) put(fields, spec.name, value);
  }
  return Object.freeze(fields);
}

export function isComplete(specs: readonly FieldSpec[], fields: Fields): boolean {
  return specs.every((spec) => spec.optional || Object.hasOwn(fields, spec.name));
}

function isKind(value: unknown, kind: Kind): boolean {
  if (kind === "date") return value instanceof Date;
  if (kind === "bytes") return value instanceof Uint8Array;
  return kind === "unknown" ? value !== undefined : typeof value === kind;
}
