import {
  type DescField,
  type DescMessage,
  fromBinary,
  type MessageShape,
  ScalarType,
} from "@bufbuild/protobuf";
import { WireType } from "@bufbuild/protobuf/wire";
import type { Layout } from "../../gen/codec.js";
import { MAX_RECORDS } from "../base/limits.js";
import { attempt } from "../base/safe.js";
import { type Detail, hasType } from "../model/detail.js";
import { checkRecords, countRecords } from "./protobuf.js";

/** The message in a detail, by protobuf-es. `undefined` for one of another type, corrupt or past the limits. */
export function unpackDetail<Schema extends DescMessage>(
  packed: Detail,
  schema: Schema,
): MessageShape<Schema> | undefined {
  if (!hasType(packed, schema.typeName)) return undefined;
  return attempt(() => {
    if (packed.value.length > MAX_RECORDS) checkRecords(layoutOf(schema, new Map()), packed.value);
    return fromBinary(schema, packed.value);
  });
}

/** The records in a detail that has been unpacked. */
export function recordsIn({ value }: Detail, schema: DescMessage): number {
  return attempt(() => countRecords(layoutOf(schema, new Map()), value, 0)) ?? value.length / 2;
}

/** `known` ends the recursion for a message that holds itself. */
function layoutOf(schema: DescMessage, known: Map<DescMessage, Layout>): Layout {
  const layout: Record<number, Layout[number]> = {};
  known.set(schema, layout);
  for (const field of schema.fields) {
    const { name, number, fieldKind, message } = field;
    const wireType = wireTypeOf(field);
    if (fieldKind === "map") layout[number] = [name, wireType, message ? "map of messages" : "map"];
    else if (message) layout[number] = [name, wireType, known.get(message) ?? layoutOf(message, known)];
    else layout[number] = [name, wireType, fieldKind === "list" ? "list" : undefined];
  }
  return layout;
}

function wireTypeOf({ fieldKind, message, scalar }: DescField): WireType {
  const { STRING, BYTES, DOUBLE, FIXED64, SFIXED64, FLOAT, FIXED32, SFIXED32 } = ScalarType;
  if (message || fieldKind === "map" || scalar === STRING || scalar === BYTES)
    return WireType.LengthDelimited;
  if (scalar === DOUBLE || scalar === FIXED64 || scalar === SFIXED64) return WireType.Bit64;
  return scalar === FLOAT || scalar === FIXED32 || scalar === SFIXED32 ? WireType.Bit32 : WireType.Varint;
}
