import type { Field, Value } from "../../gen/errwire/v1/envelope_pb.js";
import type { Fields } from "../declare/fields.js";
import { put } from "../declare/safe.js";

/** Looks up a string index that has been checked. */
export type Strings = (index: number) => string;

export function readFields(fields: readonly Field[], string: Strings): Fields {
  const record: Record<string, unknown> = {};
  for (const { name, value } of fields) put(record, string(name), readValue(value, string));
  return record;
}

export function readValue(value: Value | undefined, string: Strings): unknown {
  const kind = value?.kind;
  switch (kind?.case) {
    case "text":
      return string(kind.value);
    case "bigint":
      return BigInt(string(kind.value));
    case "date":
      return new Date(kind.value);
    case "binary":
      return new Uint8Array(kind.value);
    case "list":
      return kind.value.values.map((item) => readValue(item, string));
    case "record":
      return readFields(kind.value.fields, string);
    default:
      return kind?.value ?? null;
  }
}
