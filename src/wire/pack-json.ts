// proto3 JSON to bytes, for the standard details and the envelope. Every page that asks `is` loads this,
// so it does without protobuf-es's `fromJson` and its writer, which are several times its size.

import { getTextEncoding } from "@bufbuild/protobuf/wire";
import { Builtin, EnvelopeReader, type Layout, Mode, STANDARD_LAYOUTS } from "../../gen/codec.js";
import { base64Bytes } from "../base/base64.js";
import { isRecord } from "../base/check.js";
import { MAX_BODY } from "../base/limits.js";
import { attempt, isBytes, NONE, read } from "../base/safe.js";
import { type Detail, ENVELOPE, typeUrlOf } from "../model/detail.js";
import { refuse } from "./decode-error.js";

/** The layout of a type that `packJson` knows. */
export function layoutNamed(typeName: string): Layout | undefined {
  if (typeName === ENVELOPE) return EnvelopeReader.layout;
  return STANDARD_LAYOUTS[/^google\.rpc\.([A-Z]\w+)$/.exec(typeName)?.[1] ?? ""];
}

/** `undefined` for another type, and for JSON that is malformed or too large. */
export function packJson(typeName: string, json: unknown): Detail | undefined {
  const layout = layoutNamed(typeName);
  return attempt(() => {
    const bytes: number[] = [];
    if (layout) writeMessage(bytes, layout, json, 0);
    return layout && { typeUrl: typeUrlOf(typeName), value: new Uint8Array(bytes) };
  });
}

/** Bytes as they are, in base64, as a list of numbers, or as JSON.stringify writes Node's bytes. May throw. */
export function bytesIn(value: unknown): Uint8Array {
  if (isBytes(value)) return value;
  if (typeof value === "string") return base64Bytes(value);
  const list = read(value, "data") ?? value;
  return Array.isArray(list) && list.length <= 4 * MAX_BODY ? new Uint8Array(list) : malformed();
}

const MAP_ENTRY: Layout = { 1: ["0", 2], 2: ["1", 2] };

function writeMessage(bytes: number[], layout: Layout, given: unknown, depth: number): void {
  const json = typeof given === "string" && layout[1]?.[0] === "seconds" ? durationIn(given) : given;
  if (!isRecord(json) || depth > 100) malformed();
  for (const number in layout) {
    const [name, wireType, holds] = layout[number] as Layout[0];
    const value = json[jsonName(name)] ?? json[name];
    if (value == null || (value === "" && !holds)) continue;
    const items =
      holds === "map" ? entriesIn(value) : holds !== "bytes" && Array.isArray(value) ? value : [value];
    if (items.length > MAX_BODY) malformed();
    for (const item of items) {
      bytes.push(...varint(8 * Number(number) + wireType));
      const start = bytes.length;
      const inner = holds === "map" ? MAP_ENTRY : holds;
      if (typeof inner === "object") writeMessage(bytes, inner, item, depth + 1);
      else append(bytes, holds === "bytes" ? bytesIn(item) : scalar(item, wireType));
      if (wireType === 2) bytes.splice(start, 0, ...varint(bytes.length - start));
      append(bytes, NONE);
    }
  }
}

const jsonNames: Record<string, string> = {};

function jsonName(name: string): string {
  jsonNames[name] ??= name.replace(/_./g, (pair: string) => pair.charAt(1).toUpperCase());
  return jsonNames[name];
}

function append(bytes: number[], more: readonly number[] | Uint8Array): void {
  if (bytes.length + more.length > MAX_BODY) malformed();
  for (const byte of more) bytes.push(byte);
}

function scalar(value: unknown, wireType: number): readonly number[] | Uint8Array {
  if (wireType === 2) return typeof value === "string" ? getTextEncoding().encodeUtf8(value) : malformed();
  if (wireType !== 0)
    return new Uint8Array((wireType === 1 ? Float64Array : Uint32Array).of(Number(value)).buffer);
  if (typeof value === "number" || typeof value === "boolean") return varint(value);
  // An enum's name, or the digits of a 64-bit number, which proto-loader keeps in a Long.
  const text = `${value}`;
  const name = /^(?:MODE|BUILTIN)_([A-Z_]+)$/.exec(text)?.[1];
  if (name) return varint(Number(read(Mode, name) ?? read(Builtin, name) ?? 0));
  return text.length <= 20 ? varint(text) : malformed();
}

function varint(value: number | boolean | string): number[] {
  if (typeof value === "number" && value === (value & 127)) return [value];
  const bytes: number[] = [];
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

/** Some servers put numbers and objects among an ErrorInfo's strings. */
function entriesIn(map: unknown): object[] {
  if (!isRecord(map)) return [];
  return Object.entries(map).map(([key, item]) => ({
    0: key,
    1: typeof item === "string" ? item : JSON.stringify(item),
  }));
}

export function durationIn(text: string): object {
  const [, sign, seconds, fraction = ""] = /^(-?)(\d{1,12})(?:\.(\d{1,9}))?s$/.exec(text) ?? malformed();
  const part = (digits: string | undefined): number | undefined => Number(`${sign}${digits}`) || undefined;
  return { seconds: part(seconds), nanos: part(fraction.padEnd(9, "0")) };
}

export function malformed(): never {
  return refuse("its JSON is malformed or too large");
}
