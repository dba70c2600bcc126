import type { ByteBudget } from "../base/byte-budget.js";
import { isObject, put, read } from "../base/safe.js";
import type { Fields } from "../model/fields.js";

/** The fields that the budget has room for, each whole: half a value would be a wrong one. */
export function fieldsWithin(fields: Fields | undefined, budget: ByteBudget): Fields | undefined {
  if (fields === undefined || budget.left === Infinity) return fields;
  let kept: Record<string, unknown> | undefined;
  for (const name in fields) {
    if (budget.left <= 0) break;
    if (!budget.admits(name.length + sizeOf(fields[name], budget.left))) continue;
    kept ??= {};
    put(kept, name, fields[name]);
  }
  return kept;
}

/** Roughly the bytes that a value takes. It stops counting past `enough`. */
function sizeOf(value: unknown, enough: number): number {
  if (typeof value === "string" || value instanceof Uint8Array) return 4 + value.length;
  if (typeof value === "bigint") return 4 + `${value}`.length;
  if (!isObject(value) || value instanceof Date) return 12;
  let size = 4;
  if (Array.isArray(value)) {
    for (let i = 0; i < value.length && size <= enough; i++) size += sizeOf(value[i], enough - size);
    return size;
  }
  for (const name in value) {
    if (size > enough) break;
    size += name.length + sizeOf(read(value, name), enough - size);
  }
  return size;
}
