import { BinaryReader } from "@bufbuild/protobuf/wire";
import * as codec from "../../gen/codec.js";
import { itemAt } from "../base/safe.js";
import type { Detail } from "../model/detail.js";
import { packUserMessage } from "../wire/link-contents.js";
import { unpack } from "../wire/protobuf.js";

/** The first `length` code units and an ellipsis, never cut inside a surrogate pair. */
export function shortenText(text: string, length: number): string {
  if (text.length <= length) return text;
  if (length === 0) return "";
  const last = text.charCodeAt(length - 1);
  return `${text.slice(0, last >= 0xd800 && last <= 0xdbff ? length - 1 : length)}…`;
}

/** A detail that can be made shorter, again and again, without its schema. */
export class Shortener {
  /** Where each field of the message ends, and how many with its number came before it. */
  readonly #ends: number[] = [];
  readonly #ranks: number[] = [];
  /** The most items in any of its repeated fields. */
  longestList = 0;

  constructor(readonly whole: Detail) {
    const reader = new BinaryReader(whole.value);
    const counts = new Map<number, number>();
    try {
      while (reader.pos < reader.len) {
        const [number, type] = reader.tag();
        reader.skip(type, number);
        const rank = counts.get(number) ?? 0;
        counts.set(number, rank + 1);
        this.#ends.push(reader.pos);
        this.#ranks.push(rank);
        this.longestList = Math.max(this.longestList, rank + 1);
      }
    } catch {
      // Not protobuf: it goes whole or not at all.
      this.longestList = 0;
    }
  }

  /** With at most `items` in each repeated field, and `text` code units in a user message. */
  to(items: number, text: number): Detail {
    const { typeUrl, value } = this.whole;
    const localized = value.length > text ? unpack(codec.LocalizedMessageReader, this.whole) : undefined;
    if (localized && localized.message.length > text) {
      return packUserMessage({ locale: localized.locale, message: shortenText(localized.message, text) });
    }
    if (this.longestList <= items) return this.whole;

    const parts: Uint8Array[] = [];
    let start = 0;
    this.#ranks.forEach((rank, i) => {
      if (rank < items) return;
      const end = this.#ends[i - 1] ?? 0;
      if (end > start) parts.push(value.subarray(start, end));
      start = itemAt(this.#ends, i);
    });
    if (start < value.length) parts.push(value.subarray(start));
    return { typeUrl, value: concat(parts) };
  }
}

function concat(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return itemAt(parts, 0);
  const all = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}
