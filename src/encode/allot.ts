import type { Fields } from "../declare/fields.js";
import { isObject, put } from "../declare/safe.js";

/** Thrown as soon as a status is sure not to fit, so that a try costs no more than the budget. */
const TOO_LARGE = Symbol();

/** Room that is handed out first come, first served. What is too large leaves it to what follows. */
export class Allowance {
  #left: number;

  constructor(bytes: number) {
    this.#left = bytes;
  }

  admits(size: number): boolean {
    if (size > this.#left) return false;
    this.#left -= size;
    return true;
  }

  /** For what cannot be left out: throws if there is no room for it. */
  spend(size: number): void {
    if (!this.admits(size)) throw TOO_LARGE;
  }

  /** The fields that there is room for, each whole: half a value would be a wrong one. */
  fields(fields: Fields | undefined): Fields | undefined {
    if (fields === undefined || this.#left === Infinity) return fields;
    let kept: Record<string, unknown> | undefined;
    for (const name in fields) {
      if (this.#left <= 0) break;
      if (!this.admits(name.length + sizeOf(fields[name], this.#left))) continue;
      kept ??= {};
      put(kept, name, fields[name]);
    }
    return kept;
  }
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
    size += name.length + sizeOf((value as Fields)[name], enough - size);
  }
  return size;
}
