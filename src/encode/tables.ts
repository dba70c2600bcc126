import type { Field, Value } from "../../gen/errwire/v1/envelope_pb.js";
import type { Fields } from "../declare/fields.js";
import type { Frame } from "../declare/parse-stack.js";
import { portablePath } from "../declare/paths.js";
import type { Allowance } from "./allot.js";

/** An envelope's strings and frames, each held once. */
export class Tables {
  readonly strings: string[] = [];
  readonly frames: number[] = [];
  readonly #strings = new Map<string, number>();
  /** By identity: the parser and the reader each give one object for a frame. */
  readonly #frames = new Map<Frame, number>();

  constructor(readonly room: Allowance) {}

  string(text: string): number {
    if (text === "") return 0;
    let index = this.#strings.get(text);
    if (index === undefined) {
      this.room.spend(2 + text.length);
      index = this.strings.push(text);
      this.#strings.set(text, index);
    }
    return index;
  }

  frame(frame: Frame): number {
    this.room.spend(1);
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

  fields(fields: Fields | undefined): Field[] {
    const written: Field[] = [];
    for (const name in fields) {
      written.push({
        $typeName: "errwire.v1.Field",
        name: this.string(name),
        value: this.value(fields[name]),
      });
    }
    return written;
  }

  value(value: unknown): Value {
    this.room.spend(2);
    return { $typeName: "errwire.v1.Value", kind: this.#kind(value) };
  }

  #kind(value: unknown): Value["kind"] {
    if (typeof value === "string") return { case: "text", value: this.string(value) };
    if (typeof value === "number") return { case: "number", value };
    if (typeof value === "boolean") return { case: "boolean", value };
    if (typeof value === "bigint") return { case: "bigint", value: this.string(`${value}`) };
    if (value == null) return { case: undefined };
    if (value instanceof Date) return { case: "date", value: value.getTime() };
    if (value instanceof Uint8Array) {
      this.room.spend(value.length);
      return { case: "binary", value };
    }
    if (Array.isArray(value)) {
      const values = value.map((item) => this.value(item));
      return { case: "list", value: { $typeName: "errwire.v1.Values", values } };
    }
    return {
      case: "record",
      value: { $typeName: "errwire.v1.Fields", fields: this.fields(value as Fields) },
    };
  }
}
