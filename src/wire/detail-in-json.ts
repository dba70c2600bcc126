// Not by protobuf-es's `fromJson`, which would add a quarter to every page that calls `findDetail`.

import { create, type DescField, type DescMessage, type MessageShape, ScalarType } from "@bufbuild/protobuf";
import { isRecord } from "../base/check.js";
import { MAX_RECORDS } from "../base/limits.js";
import { attempt, itemAt, put } from "../base/safe.js";
import { toKind } from "../model/to-kind.js";
import { bytesIn, durationIn, malformed } from "./pack-json.js";

/** The message in a detail that is spelled as proto3 JSON. `undefined` if it is malformed or past the limits. */
export function detailInJson<Schema extends DescMessage>(
  detail: Record<string, unknown>,
  schema: Schema,
): MessageShape<Schema> | undefined {
  let records = 0;

  function messageIn(desc: DescMessage, given: unknown, depth: number): object {
    const json = membersOf(desc, given);
    if (!isRecord(json) || depth > 100) malformed();
    const message: Record<string, unknown> = create(desc);
    for (const field of desc.fields) {
      const member = [field.jsonName, field.name].find((name) => Object.hasOwn(json, name));
      if (member === undefined || json[member] == null) continue;
      const value = fieldIn(field, json[member], (item) => valueIn(field, item, depth));
      if (field.oneof) message[field.oneof.localName] = { case: field.localName, value };
      else message[field.localName] = value;
    }
    return message;
  }

  function valueIn(field: DescField, json: unknown, depth: number): unknown {
    const { message, fieldKind, oneof, parent } = field;
    records += message ? 1 : 1 / 8;
    if (records > MAX_RECORDS) malformed();
    if (message === undefined) return scalarIn(field, json) ?? malformed();
    // protobuf-es holds a Struct as its JSON, and a lone wrapper as its value.
    if (message.typeName === "google.protobuf.Struct" && parent.typeName !== "google.protobuf.Value")
      return json;
    const isUnwrapped = WRAPPER.test(message.typeName) && fieldKind === "message" && !oneof;
    return isUnwrapped
      ? valueIn(itemAt(message.fields, 0), json, depth)
      : messageIn(message, json, depth + 1);
  }

  // Inside an Any, a well-known type with a JSON form of its own stands under "value".
  const json = schema.typeName.startsWith("google.protobuf.") && "value" in detail ? detail.value : detail;
  return attempt(() => messageIn(schema, json, 0) as MessageShape<Schema>);
}

const WRAPPER = /^google\.protobuf\.\w+(?<!List)Value$/;

function fieldIn({ fieldKind }: DescField, json: unknown, convert: (item: unknown) => unknown): unknown {
  if (fieldKind === "list") return Array.isArray(json) ? Array.from(json, convert) : malformed();
  if (fieldKind !== "map") return convert(json);
  const map = {};
  for (const [key, item] of Object.entries(isRecord(json) ? json : malformed())) put(map, key, convert(item));
  return map;
}

function scalarIn(field: DescField, json: unknown): unknown {
  const { STRING, BOOL, BYTES, INT64, UINT64, SINT64, FIXED64, SFIXED64 } = ScalarType;
  const { scalar } = field;
  if (field.enum && typeof json === "string")
    return field.enum.values.find(({ name }) => name === json)?.number ?? 0;
  if (scalar === BYTES) return bytesIn(json);
  if (scalar === STRING || scalar === BOOL) return toKind(json, scalar === STRING ? "string" : "boolean");
  if (!scalar || ![INT64, UINT64, SINT64, FIXED64, SFIXED64].includes(scalar)) return toKind(json, "number");
  const integer = toKind(json, "bigint");
  return "longAsString" in field && field.longAsString ? integer?.toString() : integer;
}

/** Spells out a well-known type that has a JSON form of its own. */
function membersOf({ typeName }: DescMessage, json: unknown): unknown {
  if (WRAPPER.test(typeName)) return { value: json };
  if (typeName === "google.protobuf.Struct") return { fields: json };
  if (typeName === "google.protobuf.ListValue") return { values: json };
  if (typeName === "google.protobuf.Value") {
    if (json === null) return { nullValue: 0 };
    const kind = Array.isArray(json) ? "list" : isRecord(json) ? "struct" : typeof json;
    return { [`${kind === "boolean" ? "bool" : kind}Value`]: json };
  }
  if (typeof json !== "string") return json;
  if (typeName === "google.protobuf.Duration") return durationIn(json);
  if (typeName === "google.protobuf.FieldMask")
    return { paths: json.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`).match(/[^,]+/g) };
  if (typeName !== "google.protobuf.Timestamp") return json;
  const fraction = /\.(\d{1,9})/.exec(json)?.[1] ?? "";
  return { seconds: Math.floor(Date.parse(json) / 1000), nanos: fraction.padEnd(9, "0") };
}
