// ErrorInfo's metadata holds only strings. docs/wire-format.md gives the form of each type.

import { base64Decode, base64Encode } from "@bufbuild/protobuf/wire";
import { MAX_DIGITS } from "../base/limits.js";
import { attempt, isObject, put } from "../base/safe.js";
import type { FieldSpec, Kind } from "../model/fields.js";
import { ValueCopier } from "../model/value-copier.js";

/** A value that `JSON.stringify` writes without loss or complaint. */
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

const NUMBER = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|NaN|-?Infinity)$/;
const INTEGER = /^[+-]?\d+$/;
const TIME = /^(?:\d{4}|[+-]\d{6})-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(?:\.\d+)?(?:[Zz]|[+-]\d\d:\d\d)$/;

/** For a value that went through a ValueCopier, and so is finite and plain. */
export function jsonOf(value: unknown): Json {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return `${value}`;
  if (!isObject(value)) return value as Json;
  if (value instanceof Date) return value.toJSON() ?? "Invalid Date";
  if (value instanceof Uint8Array) return base64Encode(value);
  if (Array.isArray(value)) return value.map(jsonOf);
  const record: Record<string, Json> = {};
  for (const [key, item] of Object.entries(value)) put(record, key, jsonOf(item));
  return record;
}

export function fieldToString(value: unknown, type: string | undefined): string {
  const json = jsonOf(value);
  return typeof json === "string" && !type?.startsWith("unknown") ? json : JSON.stringify(json);
}

/** The value of a declared field. The caller checks its type. */
export function fieldFromString(text: unknown, { kind, list }: FieldSpec): unknown {
  if (typeof text !== "string") return undefined;
  if (!list && kind !== "unknown") return scalar(text, kind);
  const json = attempt(() => new ValueCopier().copy(JSON.parse(text)));
  if (kind === "unknown") return json === undefined ? text : json;
  if (!Array.isArray(json)) return undefined;
  return json.map((item) => {
    if (kind === "bigint" && Number.isSafeInteger(item)) return BigInt(item);
    return typeof item === "string" ? scalar(item, kind) : item;
  });
}

function scalar(text: string, kind: Kind): unknown {
  switch (kind) {
    case "number":
      return NUMBER.test(text) ? Number(text) : undefined;
    case "boolean":
      // Python's str() writes "True".
      return /^(?:true|false)$/i.test(text) ? text.length === 4 : undefined;
    case "bigint":
      return text.length <= MAX_DIGITS && INTEGER.test(text) ? BigInt(text) : undefined;
    case "date":
      return TIME.test(text) && !Number.isNaN(Date.parse(text)) ? new Date(text) : undefined;
    case "bytes":
      return attempt(() => base64Decode(text));
    default:
      return text;
  }
}
