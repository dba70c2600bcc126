import { isRecord } from "../base/check.js";
import { MAX_DIGITS, MAX_NESTING, MAX_VALUES } from "../base/limits.js";
import { inheritsError, isBytes, isObject, put, read, tagOf } from "../base/safe.js";
import type { Fields } from "./fields.js";
import { fieldsToJson } from "./json.js";
import { messageOf } from "./message.js";

/**
 * Copies field values as `JSON.stringify` would see them, but keeps bigints, dates and bytes, and gives
 * only an Error's message. So they read the same on both sides, and later changes do not show.
 */
export class ValueCopier {
  #left = MAX_VALUES;
  readonly #path: object[] = [];
  /** Set while a class's instance is copied, of which no more is taken than JSON would write. */
  #instance: { isCircular: boolean } | undefined;

  /** Whether a limit left something out. */
  truncated = false;

  /** `undefined` for what has no value to send: undefined, a function or a symbol. */
  copy(value: unknown, key = "", askToJson = true): unknown {
    this.#left--;
    switch (typeof value) {
      case "function":
      case "symbol":
        return undefined;
      case "bigint":
        return String(value).length <= MAX_DIGITS ? value : this.#cut();
      case "object":
        return value === null ? null : this.#object(value, key, askToJson);
      default:
        return value;
    }
  }

  /** A set of fields, which may itself be a Map or have a `toJSON`. */
  fields(value: object): Fields | undefined {
    const json = value instanceof Error ? value : toJson(value, "");
    return isRecord(json) ? this.#record(json instanceof Map ? Object.fromEntries(json) : json) : undefined;
  }

  #object(value: object, key: string, askToJson: boolean): unknown {
    if (this.#instance?.isCircular) return undefined;
    if (this.#path.includes(value)) {
      if (this.#instance) this.#instance.isCircular = true;
      return "[circular]";
    }
    if (this.#path.length >= MAX_NESTING) return this.#cut();
    try {
      if (isBytes(value)) return new Uint8Array(value);
      const tag = tagOf(value);
      if (tag === "Date") return new Date(Date.prototype.getTime.call(value));
      // An HTTP client's error holds its credentials, and its `toJSON` gives them.
      if (tag === "Error" || inheritsError(value)) return messageOf(value);
      const json = askToJson ? toJson(value, key) : value;
      if (json !== value && !isObject(json)) return this.copy(json);
      this.#path.push(value);
      try {
        return json === value ? this.#contents(value, tag) : this.copy(json, key, false);
      } finally {
        this.#path.pop();
      }
    } catch {
      return "[unreadable]";
    }
  }

  /** Also of the built-in kinds that JSON would write as `{}`. */
  #contents(value: object, tag: string): unknown {
    if (Array.isArray(value)) return this.#list(value);
    if (tag === "Object") return isPlain(value) ? this.#record(value) : this.#properties(value, tag);
    if (/^(Number|String|Boolean|BigInt)$/.test(tag)) return this.copy(value.valueOf());
    if (tag === "RegExp" || tag === "URLSearchParams") return String(value);
    if (tag === "ArrayBuffer") return new Uint8Array(value as ArrayBuffer).slice();
    if (this.#instance && (tag === "Map" || tag === "Set")) return {};
    if (tag === "Map" || tag === "Set" || (ArrayBuffer.isView(value) && tag !== "DataView")) {
      const items = this.#list(value as Iterable<unknown>);
      const entries = items.filter((item) => Array.isArray(item) && typeof item[0] === "string");
      return tag === "Map" && entries.length === items.length
        ? Object.fromEntries(items as [string, unknown][])
        : items;
    }
    return Object.keys(value).length > 0 ? this.#properties(value, tag) : `[object ${tag}]`;
  }

  /** JSON refuses an instance that leads back to itself, such as a request with its socket and its credentials. */
  #properties(instance: object, tag: string): unknown {
    if (this.#instance) return this.#record(instance);
    const outermost = { isCircular: false };
    this.#instance = outermost;
    try {
      const record = this.#record(instance);
      return outermost.isCircular ? `[object ${tag}]` : record;
    } finally {
      this.#instance = undefined;
    }
  }

  #record(value: object): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      if (this.#spent()) break;
      const item = this.copy(read(value, key), key);
      if (item !== undefined) put(record, key, item);
    }
    return record;
  }

  #list(items: Iterable<unknown>): unknown[] {
    const list: unknown[] = [];
    for (const item of items) {
      if (this.#spent()) break;
      list.push(this.copy(item, `${list.length}`) ?? null);
    }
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

function toJson(value: object, key: string): unknown {
  const { toJSON } = value as { toJSON?: unknown };
  // errwire's own would turn the richer types into strings.
  return typeof toJSON === "function" && toJSON !== fieldsToJson ? toJSON.call(value, key) : value;
}

function isPlain(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
