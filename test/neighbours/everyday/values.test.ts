import { loadSync } from "@grpc/proto-loader";
import Decimal from "decimal.js";
import { as, decode, defineError, encode, fieldsOf, wrap } from "errwire";
import { describe, expect, test } from "vitest";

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
      const { Get } = loadSync(`${import.meta.dirname}/limit.proto`, { longs }).Limits;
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
