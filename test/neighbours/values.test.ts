// Other libraries' values in an error's fields.
import { fromJSON, loadSync } from "@grpc/proto-loader";
import Decimal from "decimal.js";
import { as, decode, defineError, encode, fieldsOf, format, sentinel, toLog, wrap } from "errwire";
import { describe, expect, test } from "vitest";
import { domain, ErrGone } from "../support/declarations.js";

const sides = (err) => [err, decode(encode(err))];

test("a Decimal keeps its value", () => {
  const total = new Decimal("12345678901234567890.05");
  for (const err of sides(wrap(ErrGone, { fields: { total, lines: [{ total }] } }))) {
    const text = "12345678901234567890.05";
    expect([fieldsOf(err), toLog(err).fields]).toEqual(
      Array(2).fill({ total: text, lines: [{ total: text }] }),
    );
  }
});

test("a 64-bit integer as proto-loader gives it fills a declared number or bigint", () => {
  const Request = { fields: { limit: { type: "int64", id: 1 } } };
  const Limits = { methods: { Get: { requestType: "Request", responseType: "Request" } } };
  const { Get } = fromJSON({ nested: { Request, Limits } }, { longs: String }).Limits;
  const { limit } = Get.requestDeserialize(Get.requestSerialize({ limit: 60 }));
  expect(limit).toBe("60");

  for (const [type, value] of [
    ["number", 60],
    ["bigint", 60n],
  ]) {
    const message = (fields) => `limit ${fields.limit}`;
    const Over = defineError({
      domain,
      reason: `OVER_${type.toUpperCase()}`,
      fields: { limit: type },
      message,
    });
    for (const err of sides(new Over({ limit }))) {
      expect([as(err, Over).fields.limit, format(err, { style: "line" })]).toEqual([value, "limit 60"]);
    }
  }
});

test("JSON.stringify takes any error, and shows nothing private", () => {
  const Big = defineError({ domain, reason: "TOO_BIG", fields: { size: "bigint" }, message: "too big" });
  const big = new Big(
    { size: 2n ** 70n },
    { cause: new Error("SECRET"), fields: { token: "SECRET", id: 1n } },
  );
  const constant = sentinel({ domain, reason: "CONSTANT", message: "constant" });
  for (const err of [big, wrap(big, "SECRET", { fields: { token: "SECRET" } }), constant].flatMap(sides)) {
    expect(JSON.stringify({ err })).not.toContain("SECRET");
  }
  for (const err of sides(big)) expect(JSON.stringify(err)).toContain('"size":"1180591620717411303424"');
});

const declare = (fields) =>
  defineError({ domain: "d", reason: "LIMIT", fields, message: ({ value }) => `limit ${value}` });

describe.each([
  ["the local error", (err) => err],
  ["after a hop", (err) => decode(encode(err))],
])("%s", (_, hop) => {
  test("a Decimal gives its value", () => {
    const value = new Decimal("0.10");
    expect(fieldsOf(hop(wrap("failed", { fields: { value } })))).toEqual({ value: "0.1" });
    for (const [type, expected] of [
      ["string", "0.1"],
      ["number", 0.1],
    ]) {
      const Limit = declare({ value: type });
      expect(as(hop(new Limit({ value })), Limit).fields.value).toBe(expected);
    }
  });

  test.each([[String], [Number], [undefined]])(
    "an int64 from proto-loader with longs: %o fits a number and a bigint",
    (longs) => {
      const { Get } = loadSync(`${import.meta.dirname}/support/limit.proto`, { longs }).Limits;
      const reply = Get.responseDeserialize(Get.responseSerialize({ value: 60 }));
      for (const [type, expected] of [
        ["number", 60],
        ["bigint", 60n],
      ]) {
        const Limit = declare({ value: type });
        const err = hop(new Limit(reply));
        expect([as(err, Limit).fields.value, err.message]).toEqual([expected, "limit 60"]);
      }
    },
  );
});
