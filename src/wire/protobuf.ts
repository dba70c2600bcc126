// Bytes to messages and back, by the generated codec and within the limits.

import { BinaryWriter } from "@bufbuild/protobuf/wire";
import { type Layout, type MessageReader, type MessageWriter, newReader } from "../../gen/codec.js";
import { MAX_BYTES, MAX_RECORDS } from "../base/limits.js";
import { attempt, NONE } from "../base/safe.js";
import { type Detail, hasType } from "../model/detail.js";
import { messageOf } from "../model/message.js";
import { DecodeError, refuse } from "./decode-error.js";

/** A writer with a larger buffer than this is not kept for the next message. */
const MAX_KEPT_BUFFER = 65_536;

const NO_BYTES = /* @__PURE__ */ new Uint8Array();

let idleWriter: BinaryWriter | undefined;

export function serialize<T>({ write }: MessageWriter<T>, message: T): Uint8Array {
  const writer = idleWriter ?? new BinaryWriter();
  // One that throws halfway must not be used again.
  idleWriter = undefined;
  const bytes = write(writer, message).finish();
  if (bytes.length <= MAX_KEPT_BUFFER) idleWriter = writer;
  return bytes;
}

export function pack<T>(writer: MessageWriter<T>, message: T): Detail {
  return { typeUrl: writer.typeUrl, value: serialize(writer, message) };
}

/** `undefined` for a detail of another type, or a corrupt one. */
export function unpack<T>(reader: MessageReader<T>, packed: Detail): T | undefined {
  return hasType(packed, reader.typeName) ? attempt(() => parse(reader, packed.value)) : undefined;
}

/** The first of the details that has the reader's type and is sound. */
export function firstOf<T>(reader: MessageReader<T>, details: readonly Detail[]): T | undefined {
  for (const packed of details) {
    const message = unpack(reader, packed);
    if (message) return message;
  }
  return undefined;
}

/** Parses bytes from outside. Throws a DecodeError and nothing else. */
export function parse<T>({ typeName, layout, read }: MessageReader<T>, bytes: Uint8Array): T {
  try {
    checkRecords(layout, bytes);
    return read(newReader(bytes), bytes.length);
  } catch (err) {
    if (err instanceof DecodeError) throw err;
    return refuse(`the bytes are not a ${typeName} (${messageOf(err)})`);
  }
}

/** Two bytes can stand for an object a hundred times their size, so they are counted before any is made. */
export function checkRecords(layout: Layout, bytes: Uint8Array): void {
  if (bytes.length > MAX_BYTES) refuse(`${bytes.length} bytes are more than the limit of ${MAX_BYTES}`);
  if (bytes.length <= MAX_RECORDS) return;
  if (countRecords(layout, bytes, 0) > MAX_RECORDS) refuse(`it holds more than ${MAX_RECORDS} records`);
}

/** A message or an unknown field counts as one, and a string or a number in a list as an eighth. */
export function countRecords(layout: Layout, bytes: Uint8Array, depth: number): number {
  if (depth > 100) refuse("it is nested more than 100 deep");
  const reader = newReader(bytes);
  let count = 0;
  while (reader.pos < bytes.length && count <= MAX_RECORDS) {
    const [number, type] = reader.tag();
    const [name, wireType, holds] = layout[number] ?? NONE;
    const delimited = type === 2;
    const data = delimited && holds ? reader.bytes() : NO_BYTES;
    if (data === NO_BYTES) reader.skip(number, type, depth);
    if (name === undefined) count += 1;
    // The parser goes by the field's type, so with another on the wire it would not read what is counted.
    else if (type !== wireType && !(holds === "list" && delimited)) refuse(`${name} has the wrong wire type`);
    else if (holds === "list") count += (type === wireType ? 1 : data.length) / 8;
    else if (holds === "map") count += 1;
    else if (holds === "map of messages") count += data.length / 2;
    else if (typeof holds === "object") count += 1 + countRecords(holds, data, depth + 1);
  }
  return count;
}
