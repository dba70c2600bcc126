import { MAX_DIGITS, MAX_NESTING, MAX_VALUES } from "../base/limits.js";
import { isBytes, put, read, tagOf } from "../base/safe.js";
import { messageOf } from "./message.js";

/**
 * Copies field values into forms that the wire can carry, so that they read the same on both sides
 * and later changes to the originals do not show.
 */
export class ValueCopier {
  #left = MAX_VALUES;
  readonly #path: object[] = [];

  /** Whether a limit left something out. */
  truncated = false;

  /** `undefined` for what has no value to send: undefined, a function or a symbol. */
  copy(value: unknown): unknown {
    this.#left--;
    switch (typeof value) {
      case "function":
      case "symbol":
        return undefined;
      case "bigint":
        return String(value).length <= MAX_DIGITS ? value : this.#cut();
      case "object":
        return value === null ? null : this.#object(value);
      default:
        return value;
    }
  }

  /** The object's own enumerable properties. */
  record(value: object): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      if (this.#spent()) break;
      const item = this.copy(read(value, key));
      if (item !== undefined) put(record, key, item);
    }
    return record;
  }

  #object(value: object): unknown {
    if (this.#path.includes(value)) return "[circular]";
    if (this.#path.length >= MAX_NESTING) return this.#cut();
    this.#path.push(value);
    try {
      if (Array.isArray(value)) return this.#list(value);
      if (isBytes(value)) return new Uint8Array(value);
      const tag = tagOf(value);
      if (tag === "Date") return new Date(Date.prototype.getTime.call(value));
      const prototype: object | null = Object.getPrototypeOf(value);
      if (prototype === null || Object.getPrototypeOf(prototype) === null) return this.record(value);
      // An instance's properties stay here: an HTTP client's error holds its credentials.
      return tag === "Error" ? messageOf(value) : `[object ${tag}]`;
    } catch {
      return "[unreadable]";
    } finally {
      this.#path.pop();
    }
  }

  #list(value: readonly unknown[]): unknown[] {
    const list: unknown[] = [];
    for (let i = 0; i < value.length && !this.#spent(); i++) list.push(this.copy(read(value, i)) ?? null);
    return list;
  }

  #spent(): boolean {
    this.truncated ||= this.#left <= 0;
    return this.#left <= 0;
  }

  #cut(): string {
    this.truncated = true;
    return "[truncated]";
  }
}
