import {
  as,
  codeOf,
  DecodeError,
  decode,
  defineError,
  detail,
  detailsOf,
  encode,
  findDetail,
  fromStatus,
  is,
  isTruncated,
  join,
  toStatus,
  wrap,
} from "errwire";
import { BadRequestSchema, ErrorInfoSchema } from "errwire/details";
import { expect, test } from "vitest";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import { cases, hostile } from "../support/cases.js";
import { domain, ErrGone, Typed, typedFields } from "../support/declarations.js";
import { bytesOf, packEnvelope } from "../support/wire.js";

const withNodes = (nodes) => bytesOf({ code: 2, details: [packEnvelope({ nodes })] });

test.each([
  ["a string", "CAU=", /must be a Uint8Array/],
  ["no bytes", new Uint8Array(), /there are no bytes/],
  ["JSON", Buffer.from('{"message":"m"}'), /not a google.rpc.Status/],
  ["half an error", encode(cases.wrapped()).subarray(0, 100), /not a google.rpc.Status/],
  [
    "another message",
    detail(CustomSchema, { note: "abc", items: ["d"] }).value,
    /not a google.rpc.Status|not the code/,
  ],
  ["an OK status", bytesOf({ code: 0, message: "fine" }), /0 is not the code of an error/],
  ["a missing string", withNodes([{ text: 3 }]), /string 3 does not exist/],
  ["a missing frame", withNodes([{ frames: [0] }]), /frame 0 does not exist/],
  ["a node that points to itself", withNodes([{ cause: 1 }, { cause: 1 }]), /node 1 points to 1/],
])("decode of %s throws a DecodeError", (_, bytes, message) => {
  expect(() => decode(bytes)).toThrow(DecodeError);
  expect(() => decode(bytes)).toThrow(message);
});

test("the caller may use its buffer again", () => {
  const bytes = Buffer.from(encode(cases.details()));
  const err = decode(bytes);
  bytes.fill(0);
  expect(findDetail(err, BadRequestSchema).fieldViolations).toHaveLength(2);
});

test("decoded errors are real errors of the built-in class, linked by cause", () => {
  const { cause } = decode(encode(cases.builtin()));
  expect([cause.constructor, cause.cause.constructor, Object.prototype.toString.call(cause)]).toEqual([
    RangeError,
    TypeError,
    "[object Error]",
  ]);
});

test("a received detail with a bare type name, or none, can be stored", () => {
  const details = ["probe.v1.Custom", ""].map((typeUrl) => ({ typeUrl, value: Buffer.from("\n\x01x") }));
  expect(findDetail(decode(encode(fromStatus({ code: 3, message: "m", details }))), CustomSchema).note).toBe(
    "x",
  );
});

test("details that differ only in their URL's host stay with their links, in order", () => {
  const at = (...hosts) => ({
    details: hosts.map((host) => ({ typeUrl: `${host}/probe.v1.Custom`, value: Buffer.from("\n\x01x") })),
  });
  const members = [wrap(wrap(ErrGone, at("e")), at("c", "d")), wrap(ErrGone, at("f"))];
  const hosts = (err) =>
    detailsOf(err)
      .slice(1)
      .map(({ typeUrl }) => typeUrl[0])
      .join("");
  const err = wrap(join(...members), at("a", "b"));
  for (const side of [err, decode(encode(err)), fromStatus(toStatus(err))])
    expect(hosts(side)).toBe("abcdef");
});

test("fromStatus never throws", () => {
  for (const status of [undefined, hostile(), { code: "5" }, { code: 99, details: [null, { typeUrl: 1 }] }]) {
    expect(codeOf(fromStatus(status))).toBe(2);
  }
  expect(is(fromStatus(toStatus(ErrGone)), ErrGone)).toBe(true);
});

test("a detail whose bytes cannot be read costs the envelope and nothing else", () => {
  const status = toStatus(wrap(wrap(ErrGone, { details: [detail(CustomSchema, { note: "x" })] })), {
    audience: "internal",
  });
  status.details[1].value = new Proxy(status.details[1].value, {});
  const err = fromStatus(status);
  expect([is(err, ErrGone), codeOf(err), isTruncated(err)]).toEqual([true, 5, true]);
});

test("every field type comes back from ErrorInfo's strings alone", () => {
  expect(as(fromStatus(toStatus(new Typed(typedFields), { envelope: false })), Typed).fields).toEqual(
    typedFields,
  );
});

test.each([
  ["number", "1e3", 1000],
  ["number", "", undefined],
  ["number", "0x10", undefined],
  ["boolean", "True", true],
  ["boolean", "1", undefined],
  ["bigint", "-12", -12n],
  ["bigint", "1.5", undefined],
  ["date", "2030-01-02T04:04:05+01:00", new Date("2030-01-02T03:04:05Z")],
  ["date", "12", undefined],
  ["bytes", "-_8", new Uint8Array([251, 255])],
  ["bytes", "!", undefined],
  ["number[]", '[1, "NaN"]', [1, Number.NaN]],
  ["bigint[]", '[1, "2"]', [1n, 2n]],
  ["string[]", "[1]", undefined],
  ["string[]", "a,b", undefined],
  ["unknown", '{"a": [1]}', { a: [1] }],
  ["unknown", "not JSON", "not JSON"],
])("a foreign peer's %s %j is %o", (type, text, value) => {
  const Class = defineError({ domain, reason: "ONE", message: "m", fields: { value: type } });
  const info = detail(ErrorInfoSchema, { domain, reason: "ONE", metadata: { value: text, other: "x" } });
  const err = fromStatus({ code: 3, message: "m", details: [info] });
  expect([is(err, Class), as(err, Class)?.fields]).toEqual([
    true,
    value === undefined ? undefined : { value },
  ]);
});

test("adding to a received AggregateError's members changes no other error", () => {
  const empty = decode(encode(new AggregateError([], "none")));
  empty.errors.push(ErrGone);
  expect([is(empty, ErrGone), is(decode(encode(new AggregateError([]))), ErrGone)]).toEqual([true, false]);
});
