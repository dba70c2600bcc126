// Values that no client made.
import { as, Code, codeOf, decode, encode, findDetail, format, is, toStatus, wrap } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { expect, test } from "vitest";
import { cases, violations } from "../support/cases.js";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";

test("a google.rpc.Status keeps its identity and details", () => {
  const sent = toServiceError(toStatus(cases.details()));
  expect([sent.code, sent.details, as(sent, Quota).fields.limit]).toEqual([8, "more than 60 requests", 60]);
  expect(findDetail(sent, BadRequestSchema).fieldViolations).toHaveLength(2);
});

test.each(["typeUrl", "type_url"])("so does one written by hand, with %s", (key) => {
  const details = [...toStatus(ErrGone).details, violations(1)].map(({ typeUrl, value }) => ({
    [key]: typeUrl,
    value,
  }));
  const sent = toServiceError({ code: 5, message: "mine", details });
  expect([sent.code, sent.details, is(sent, ErrGone)]).toEqual([5, "mine", true]);
  expect(findDetail(sent, BadRequestSchema).fieldViolations).toHaveLength(1);
});

test("an assigned cause is as good as a constructor's", () => {
  const assigned = Object.assign(new Error("no such row"), { code: 5, cause: ErrLocked });
  expect([codeOf(assigned), is(assigned, ErrLocked), toStatus(assigned).message]).toEqual([
    5,
    true,
    "no such row",
  ]);
});

test("text that is only the cause's is as private as the cause", () => {
  const cause = new Error("SECRET");
  const err = Object.assign(new Error(cause.message, { cause }), { code: 5 });
  expect(toStatus(err)).toMatchObject({ code: Code.NOT_FOUND, message: "not found" });
  expect(toStatus(err, { audience: "internal" }).message).toBe("SECRET");
});

test("an error's list of errors is printed and sent as its members", () => {
  const err = Object.assign(new Error("batch failed"), {
    errors: [new TypeError("first"), wrap(ErrGone, "second")],
  });
  for (const found of [err, decode(encode(err))]) {
    expect([is(found, ErrGone), is(found, TypeError), is(found, AggregateError)]).toEqual([
      true,
      true,
      false,
    ]);
    expect(format(found)).toMatch(/batch failed.*first.*second/s);
    expect(found.errors).toHaveLength(2);
  }
});

test.each([[[{ message: "SECRET" }]], [["SECRET"]], [{ id: new Error("SECRET") }]])(
  "a list of anything else is not (%#)",
  (errors) => {
    expect(format(Object.assign(new Error("invalid"), { errors }))).not.toContain("SECRET");
  },
);
