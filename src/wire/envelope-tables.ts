// An envelope holds each string and frame once, and points to them by number, also from its values.

import type { Envelope, Field, Value } from "../../gen/codec.js";
import type { ByteBudget } from "../base/byte-budget.js";
import { isObject, itemAt, NONE, put } from "../base/safe.js";
import type { Frame } from "../stack/frame.js";
import { portablePath } from "../stack/paths.js";

const noFrames = (): readonly Frame[] => NONE;

/** For an envelope that has been checked. */
export class TableReader {
  readonly #frames: Frame[] = [];
  readonly #strings: readonly string[];
  readonly #numbers: readonly number[];

  /** Traces keep the tables for as long as the error lives, so these keep no nodes. */
  constructor({ strings, frames }: Envelope) {
    this.#strings = strings;
    this.#numbers = frames;
  }

  string(index: number): string {
    return index === 0 ? "" : itemAt(this.#strings, index - 1);
  }

  /** A function that unpacks the frames with these numbers. */
  frames(numbers: readonly number[]): () => readonly Frame[] {
    return numbers.length === 0 ? noFrames : (): Frame[] => numbers.map((number) => this.#frame(number));
  }

  #frame(number: number): Frame {
    const known = this.#frames[number];
    if (known) return known;
    const [name = 0, file = 0, line = 0, column = 0] = this.#numbers.slice(4 * number, 4 * number + 4);
    const frame = Object.freeze({ function: this.string(name), file: this.string(file), line, column });
    this.#frames[number] = frame;
    return frame;
  }

  fields(fields: readonly Field[]): Record<string, unknown> {
    const record: Record<string, unknown> = {};
    for (const { name, value } of fields) put(record, this.string(name), this.value(value));
    return record;
  }

  value(value: Value | undefined): unknown {
    const kind = value?.kind;
    switch (kind?.case) {
      case "text":
        return this.string(kind.value);
      case "bigint":
        return BigInt(this.string(kind.value));
      case "date":
        return new Date(kind.value);
      case "binary":
        return new Uint8Array(kind.value);
      case "list":
        return kind.value.values.map((item) => this.value(item));
      case "record":
        return this.fields(kind.value.fields);
      default:
        return kind?.value ?? null;
    }
  }
}

export class TableWriter {
  readonly strings: string[] = [];
  readonly frames: number[] = [];
  readonly #strings = new Map<string, number>();
  /** By identity: the parser and the reader each give one object for a frame. */
  readonly #frames = new Map<Frame, number>();

  constructor(readonly budget: ByteBudget) {}

  string(text: string): number {
    if (text === "") return 0;
    let index = this.#strings.get(text);
    if (index === undefined) {
      this.budget.spend(2 + text.length);
      index = this.strings.push(text);
      this.#strings.set(text, index);
    }
    return index;
  }

  frame(frame: Frame): number {
    this.budget.spend(1);
    let number = this.#frames.get(frame);
    if (number === undefined) {
      number = this.#frames.size;
      this.#frames.set(frame, number);
      this.frames.push(
        this.string(frame.function),
        this.string(portablePath(frame.file)),
        frame.line,
        frame.column,
      );
    }
    return number;
  }

  fields(fields: object | undefined): Field[] {
    if (fields === undefined) return [];
    return Object.entries(fields).map(([name, value]) => ({
      name: this.string(name),
      value: this.value(value),
    }));
  }

  value(value: unknown): Value {
    this.budget.spend(2);
    return { kind: this.#kind(value) };
  }

  #kind(value: unknown): Value["kind"] {
    if (typeof value === "string") return { case: "text", value: this.string(value) };
    if (typeof value === "number") return { case: "number", value };
    if (typeof value === "boolean") return { case: "boolean", value };
    if (typeof value === "bigint") return { case: "bigint", value: this.string(`${value}`) };
    if (!isObject(value)) return { case: undefined };
    if (value instanceof Date) return { case: "date", value: value.getTime() };
    if (value instanceof Uint8Array) {
      this.budget.spend(value.length);
      return { case: "binary", value };
    }
    if (Array.isArray(value))
      return { case: "list", value: { values: value.map((item) => this.value(item)) } };
    return { case: "record", value: { fields: this.fields(value) } };
  }
}
