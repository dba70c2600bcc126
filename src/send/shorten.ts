// How each kind of value is made smaller: a text, a set of fields and a detail.

import * as codec from "../../gen/codec.js";
import type { ByteBudget } from "../base/byte-budget.js";
import { attempt, isObject, put, read } from "../base/safe.js";
import type { Detail } from "../model/detail.js";
import type { Fields } from "../model/fields.js";
import { packUserMessage } from "../wire/link-contents.js";
import { unpack } from "../wire/protobuf.js";

/** The first `length` code units and an ellipsis, never cut inside a surrogate pair. */
export function shortenText(text: string, length: number): string {
  if (text.length <= length) return text;
  if (length === 0) return "";
  const last = text.charCodeAt(length - 1);
  return `${text.slice(0, last >= 0xd800 && last <= 0xdbff ? length - 1 : length)}…`;
}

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

/** The fields of a smaller detail are found anew for each cut. There may be 250,000 such details. */
const WORTH_KEEPING = 1024;

/** No message has more field numbers than this. */
const MAX_NUMBERS = 10_000;

/** A detail that can be made shorter, again and again, without its schema. */
export class Shortener {
  #fields: Uint32Array | undefined;
  /** The most items in any of its repeated fields. 0 if it is not protobuf: then it goes whole or not at all. */
  readonly longestList: number;
  readonly #count: number;
  readonly #userMessage: { readonly locale: string; readonly message: string } | undefined;

  constructor(readonly whole: Detail) {
    [this.longestList, this.#count] = attempt(() => scanFields(whole.value)) ?? [0, 0];
    const text = unpack(codec.LocalizedMessageReader, whole);
    this.#userMessage = text && { locale: text.locale, message: text.message };
  }

  /** With at most `items` in each repeated field, and `text` code units in a user message. */
  to(items: number, text: number): Detail {
    const { typeUrl, value } = this.whole;
    const localized = this.#userMessage;
    if (localized && localized.message.length > text) {
      return packUserMessage({ locale: localized.locale, message: shortenText(localized.message, text) });
    }
    if (this.longestList <= items) return this.whole;

    const fields = this.#fields ?? new Uint32Array(2 * this.#count);
    if (this.#fields === undefined) scanFields(value, fields);
    if (value.length > WORTH_KEEPING) this.#fields = fields;
    return { typeUrl, value: firstItems(value, fields, items) };
  }
}

/**
 * Gives the length of the longest list, and the number of fields. Notes two numbers for each field: how many of its
 * kind came before, and its end.
 */
function scanFields(bytes: Uint8Array, fields?: Uint32Array): [longest: number, count: number] {
  const reader = codec.newReader(bytes);
  const counts = new Map<number, number>();
  let [longest, count, last, seen] = [0, 0, 0, 0];
  for (; reader.pos < bytes.length; count++) {
    const [number, type] = reader.tag();
    reader.skip(number, type, 0);
    if (number !== last) {
      if (counts.set(last, seen).size > MAX_NUMBERS) return [0, 0];
      [last, seen] = [number, counts.get(number) ?? 0];
    }
    if (++seen > longest) longest = seen;
    if (fields === undefined) continue;
    fields[2 * count] = seen - 1;
    fields[2 * count + 1] = reader.pos;
  }
  return [longest, count];
}

function firstItems(bytes: Uint8Array, fields: Uint32Array, items: number): Uint8Array {
  // The start and the end of each stretch that stays.
  const kept: number[] = [];
  let from = 0;
  for (let at = 0, start = 0; start < bytes.length; start = fields[at + 1] as number, at += 2) {
    if ((fields[at] as number) < items) continue;
    if (from < start) kept.push(from, start);
    from = fields[at + 1] as number;
  }
  if (from < bytes.length) kept.push(from, bytes.length);
  if (kept.length === 2) return bytes.subarray(kept[0], kept[1]);
  const all = new Uint8Array(bytes.length);
  let size = 0;
  for (let i = 0; i < kept.length; i += 2) {
    const part = bytes.subarray(kept[i], kept[i + 1]);
    all.set(part, size);
    size += part.length;
  }
  return all.slice(0, size);
}
