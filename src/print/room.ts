import { clip } from "../base/clip.js";
import { MAX_PRINTED } from "../base/limits.js";
import { isBytes, isObject, put } from "../base/safe.js";
import type { Fields } from "../model/fields.js";
import { type Json, jsonOf } from "../model/json.js";

/** The characters after which no further link is printed. */
export const ROOM_FOR_ALL = 2_000_000;

/** The name under which a record says what it has left out. */
export const MORE = "...";

/** What any value counts for, however short, and what a text gets when the room has run out. */
const [LEAST, LAST_WORDS] = [8, 200];

/** The characters that one link may take in print. Whatever is left out for lack of them is said in its place. */
export class Room {
  used = 0;
  isCut = false;

  constructor(readonly size: number = 4 * MAX_PRINTED) {}

  /** The most that the next text or detail may take. */
  get nextSize(): number {
    return Math.max(LAST_WORDS, Math.min(this.size - this.used, MAX_PRINTED));
  }

  spend(size: number): void {
    this.used += LEAST + size;
  }

  /** Passes on a note about what was left out. */
  cut<T>(note: T): T {
    this.isCut = true;
    return note;
  }

  text(text: string): string {
    const shown = clip(text, this.nextSize);
    this.spend(shown.length);
    return shown === text ? text : this.cut(shown);
  }

  /** What `print` gives for the first item and for as many as fit, and then what `more` gives for the rest. */
  list<T, U>(items: readonly T[], print: (item: T) => U, more: (count: number) => U): U[] {
    const shown: U[] = [];
    for (const item of items) {
      if (shown.length > 0 && this.used >= this.size)
        return [...shown, this.cut(more(items.length - shown.length))];
      shown.push(print(item));
    }
    return shown;
  }

  /** As `jsonOf`. */
  json(value: unknown): Json {
    if (typeof value === "string") return this.text(value);
    if (isBytes(value) && value.length > 0.75 * this.nextSize)
      return this.cut(this.text(`(${value.length} bytes)`));
    if (!isObject(value) || isBytes(value) || value instanceof Date) {
      const json = jsonOf(value);
      this.spend(`${json}`.length);
      return json;
    }
    this.spend(0);
    if (!Array.isArray(value)) return this.record(value as Fields);
    return this.list(
      value,
      (item) => this.json(item),
      (count) => `... ${count} more`,
    );
  }

  record(fields: Fields = {}): Record<string, Json> {
    const record: Record<string, Json> = {};
    this.list(
      Object.keys(fields),
      (name) => put(record, this.text(name), this.json(fields[name])),
      (count) => put(record, MORE, `${count} more`),
    );
    return record;
  }
}
