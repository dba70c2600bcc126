import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createFileRegistry, fromBinary, fromJson } from "@bufbuild/protobuf";
import {
  DurationSchema,
  FileDescriptorSetSchema,
  StringValueSchema,
  StructSchema,
} from "@bufbuild/protobuf/wkt";
import { findDetail } from "errwire";
import { expect, test } from "vitest";
import { buf } from "../plugin/workspace.js";

const PROTO = `syntax = "proto3";
${["duration", "field_mask", "struct", "timestamp", "wrappers"].map((name) => `import "google/protobuf/${name}.proto";`).join("")}
enum Tier { TIER_UNSPECIFIED = 0; TIER_GOLD = 3; }
message Every {
  string run_id = 1; bool flag = 2; bytes raw = 3; sint32 small = 4; double ratio = 5; uint64 big = 6;
  int64 text = 7 [jstype = JS_STRING]; optional int32 maybe = 8; Tier tier = 9; repeated Tier tiers = 10;
  map<int32, Every> by_number = 11; Every inner = 12; string named = 13 [json_name = "other"];
  oneof choice { string word = 14; google.protobuf.Int32Value boxed = 15; }
  google.protobuf.Timestamp at = 16; google.protobuf.Duration wait = 17; google.protobuf.FieldMask mask = 18;
  google.protobuf.Struct data = 19; google.protobuf.Value any = 20; google.protobuf.Int64Value count = 21;
  repeated google.protobuf.BoolValue flags = 22;
}`;

function compile() {
  const cwd = mkdtempSync(join(tmpdir(), "errwire-"));
  writeFileSync(join(cwd, "every.proto"), PROTO);
  const image = execFileSync(buf, ["build", "--as-file-descriptor-set", "-o", "-"], { cwd });
  rmSync(cwd, { recursive: true });
  return createFileRegistry(fromBinary(FileDescriptorSetSchema, image)).getMessage("Every");
}

const Every = compile();
const info = { "@type": "type.googleapis.com/google.rpc.ErrorInfo", reason: "WHY" };
const found = (schema, json) =>
  findDetail(
    { code: 5, details: [info, { "@type": `type.googleapis.com/${schema.typeName}`, ...json }] },
    schema,
  );

test.each([
  {},
  {
    runId: "a",
    flag: true,
    raw: "AP8H",
    small: -3,
    ratio: 1.5,
    big: "18446744073709551615",
    text: 7,
    maybe: 0,
  },
  { run_id: "a", other: "b", small: "4", ratio: "-Infinity", big: 5, inner: null, unknown: 1 },
  { tier: "TIER_GOLD", tiers: [3, "TIER_UNSPECIFIED"], byNumber: { 1: { inner: { word: "" } } } },
  {
    boxed: 0,
    count: "9",
    flags: [false],
    mask: "aB.c,d",
    wait: "-1.5s",
    at: "1969-12-31T23:59:59+01:00",
  },
  { at: "2030-01-02T03:04:05Z", mask: "", data: { a: [1, null] }, any: [{ a: "b", c: null }, true, 1] },
])("%j is read as protobuf-es reads it", (json) => {
  expect(found(Every, json)).toEqual(fromJson(Every, json, { ignoreUnknownFields: true }));
});

// The oldest protobuf-es refuses this one.
test("a time may have a short fraction and an offset", () => {
  expect(found(Every, { at: "1969-12-31T23:59:59.25+01:00" }).at).toMatchObject({
    seconds: -3601n,
    nanos: 250_000_000,
  });
});

test.each([
  [StructSchema, { a: { b: [1] } }],
  [DurationSchema, "3s"],
  [StringValueSchema, "text"],
])("a well-known type stands under value (%#)", (schema, value) => {
  expect(found(schema, { value })).toEqual(fromJson(schema, value));
});

const circular = { inner: {} };
circular.inner = circular;

test.each([
  { runId: 5 },
  { tiers: "TIER_GOLD" },
  { byNumber: [] },
  { inner: "text" },
  { big: "1.5" },
  { at: "soon" },
  { tiers: new Array(2 ** 30) },
  circular,
])("a malformed one is passed over (%#)", (json) => {
  expect(found(Every, json)).toBeUndefined();
});
