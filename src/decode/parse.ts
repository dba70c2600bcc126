import {
  type DescField,
  type DescMessage,
  fromBinary,
  type MessageShape,
  ScalarType,
} from "@bufbuild/protobuf";
import { BinaryReader, WireType } from "@bufbuild/protobuf/wire";
import { MAX_BYTES, MAX_RECORDS } from "../declare/limits.js";
import { messageOf } from "../declare/message.js";
import { DecodeError, refuse } from "./decode-error.js";

/** Parses bytes from outside, within the limits. Throws a DecodeError and nothing else. */
export function parse<Schema extends DescMessage>(schema: Schema, bytes: Uint8Array): MessageShape<Schema> {
  try {
    checkSize(schema, bytes);
    return fromBinary(schema, bytes);
  } catch (err) {
    if (err instanceof DecodeError) throw err;
    return refuse(`the bytes are not a ${schema.typeName} (${messageOf(err)})`);
  }
}

/** Two bytes can stand for an object a hundred times their size, so they are counted before any is made. */
export function checkSize(schema: DescMessage, bytes: Uint8Array): void {
  if (bytes.length > MAX_BYTES) refuse(`${bytes.length} bytes are more than the limit of ${MAX_BYTES}`);
  if (bytes.length <= MAX_RECORDS) return;
  if (countRecords(schema, bytes, 0) > MAX_RECORDS) refuse(`it holds more than ${MAX_RECORDS} records`);
}

/** A message or an unknown field counts as one, and a string or a number in a list as an eighth. */
function countRecords(schema: DescMessage, bytes: Uint8Array, depth: number): number {
  if (depth > 100) refuse("it is nested more than 100 deep");
  const reader = new BinaryReader(bytes);
  let count = 0;
  while (reader.pos < reader.len && count <= MAX_RECORDS) {
    const [number, type] = reader.tag();
    const field = schema.fields.find((candidate) => candidate.number === number);
    const delimited = type === WireType.LengthDelimited;
    const data = delimited ? reader.bytes() : reader.skip(type, number);
    // The parser goes by the field's type, so with another on the wire it would not read what is counted.
    if (field && type !== wireTypeOf(field) && !(field.fieldKind === "list" && delimited)) {
      refuse(`${field.name} has the wrong wire type`);
    }
    if (field === undefined) count += 1;
    else if (field.fieldKind === "map") count += field.message ? data.length / 2 : 1;
    else if (field.message) count += 1 + countRecords(field.message, data, depth + 1);
    else if (field.fieldKind === "list") count += (wireTypeOf(field) === type ? 1 : data.length) / 8;
  }
  return count;
}

function wireTypeOf({ fieldKind, message, scalar }: DescField): WireType {
  const { STRING, BYTES, DOUBLE, FIXED64, SFIXED64, FLOAT, FIXED32, SFIXED32 } = ScalarType;
  if (message || fieldKind === "map" || scalar === STRING || scalar === BYTES)
    return WireType.LengthDelimited;
  if (scalar === DOUBLE || scalar === FIXED64 || scalar === SFIXED64) return WireType.Bit64;
  return scalar === FLOAT || scalar === FIXED32 || scalar === SFIXED32 ? WireType.Bit32 : WireType.Varint;
}
