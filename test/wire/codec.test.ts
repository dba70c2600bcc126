// The generated codec against protobuf-es, on the same bytes.
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import { BinaryWriter } from "@bufbuild/protobuf/wire";
import * as details from "errwire/details";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import * as codec from "../../gen/codec.js";
import { compareCodecs, SCHEMAS } from "../support/compare-codecs.js";

const text = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.string({ minLength: 120, maxLength: 140 }),
  fc.constantFrom("__proto__", "constructor", "\ufeff", ""),
);
const record = (number, wireType, write) => write(new BinaryWriter().tag(number, wireType)).finish();
const delimited = (number, bytes) => record(number, 2, (writer) => writer.bytes(bytes));
const concat = (parts) => new Uint8Array(Buffer.concat(parts));

/** A record of any wire type, whatever the field's own is. */
const stray = (numbers) =>
  fc.oneof(
    fc
      .tuple(numbers, fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }))
      .map(([no, n]) => record(no, 0, (w) => w.uint64(n))),
    fc.tuple(numbers, fc.double()).map(([no, n]) => record(no, 1, (w) => w.double(n))),
    fc.tuple(numbers, fc.uint8Array()).map(([no, bytes]) => delimited(no, bytes)),
    numbers.map((no) => record(no, 3, (w) => w.tag(1, 0).uint32(7).tag(no, 4))),
    fc.tuple(numbers, fc.nat()).map(([no, n]) => record(no, 5, (w) => w.fixed32(n))),
  );

function recordOf(field, depth) {
  const { number, message, scalar } = field;
  if (field.fieldKind === "map") {
    const part = fc
      .tuple(fc.constantFrom(1, 2, 3), text)
      .map(([no, value]) => record(no, 2, (w) => w.string(value)));
    return fc.array(part, { maxLength: 3 }).map((parts) => delimited(number, concat(parts)));
  }
  if (message)
    return (depth === 0 ? fc.constant(new Uint8Array()) : bytesOf(message, depth - 1)).map((bytes) =>
      delimited(number, bytes),
    );
  if (scalar === 9) return text.map((value) => record(number, 2, (w) => w.string(value)));
  if (scalar === 12) return fc.uint8Array().map((bytes) => delimited(number, bytes));
  if (scalar === 1) return fc.double().map((n) => record(number, 1, (w) => w.double(n)));
  if (scalar === 7) return fc.nat().map((n) => record(number, 5, (w) => w.fixed32(n)));
  const one = fc.integer().map((n) => record(number, 0, (w) => w.int32(n)));
  const packed = fc
    .array(fc.nat())
    .map((list) => record(number, 2, (w) => list.reduce((to, n) => to.uint32(n), w.fork()).join()));
  return field.fieldKind === "list" ? fc.oneof(one, packed) : one;
}

/** Its fields in any order and any number of times, among unknown ones. */
function bytesOf(schema, depth) {
  const records = fc.oneof(
    ...schema.fields.map((field) => recordOf(field, depth)),
    stray(fc.constantFrom(30, 3000, 2 ** 29 - 1)),
  );
  return fc.array(records, { maxLength: 6 }).map(concat);
}

describe.each(SCHEMAS)("$typeName", (schema) => {
  const sound = bytesOf(schema, 5);

  test("sound bytes give the same message, the same bytes again and their size", () => {
    const check = (bytes) => compareCodecs(codec, schema, bytes) === "read";
    fc.assert(fc.property(sound, check), { seed: 12, numRuns: 300 });
  });

  test("damaged bytes are read alike or refused by both", () => {
    const damaged = fc.oneof(
      fc
        .tuple(sound, fc.nat(), fc.nat(255))
        .map(([bytes, at, byte]) => bytes.map((old, i) => (i === at % bytes.length ? byte : old))),
      fc.tuple(sound, fc.nat()).map(([bytes, at]) => bytes.subarray(0, at % (bytes.length + 1))),
      fc.tuple(stray(fc.constantFrom(...schema.fields.map(({ number }) => number))), sound).map(concat),
    );
    const outcomes = fc
      .sample(damaged, { seed: 12, numRuns: 500 })
      .map((bytes) => compareCodecs(codec, schema, bytes));
    expect(new Set(outcomes)).toEqual(new Set(["read", "refused"]));
  });
});

test("both refuse the same depth of messages", () => {
  const nested = (lists) => {
    let value = new Uint8Array();
    for (let i = 0; i < lists; i++) value = delimited(7, delimited(1, value));
    return delimited(1, delimited(21, value));
  };
  expect([48, 49].map((lists) => compareCodecs(codec, SCHEMAS[0], nested(lists)))).toEqual([
    "read",
    "refused",
  ]);
});

test("both refuse the same depth of unknown groups", () => {
  const groups = (depth) => concat([Buffer.alloc(depth, 0x7b), Buffer.alloc(depth, 0x7c)]);
  expect([99, 100].map((depth) => compareCodecs(codec, SCHEMAS[0], groups(depth)))).toEqual([
    "read",
    "refused",
  ]);
});

test("__proto__ is a key like any other", () => {
  const bytes = delimited(
    3,
    record(1, 2, (w) => w.string("__proto__").tag(2, 2).string("x")),
  );
  const { metadata } = codec.ErrorInfoReader.read(codec.newReader(bytes), bytes.length);
  expect(Object.entries(metadata)).toEqual([["__proto__", "x"]]);
  expect(toBinary(details.ErrorInfoSchema, fromBinary(details.ErrorInfoSchema, bytes))).toEqual(bytes);
});

test("half a surrogate pair is measured as it is written", () => {
  const status = { code: 2, message: "a\ud83d b\ude00 🙂", details: [] };
  expect(codec.StatusWriter.sizeOf(status)).toBe(
    codec.StatusWriter.write(new BinaryWriter(), status).finish().length,
  );
});
