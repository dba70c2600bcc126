// What an error shows to code that knows nothing of errwire, and what such code may do to it.
import { inspect } from "node:util";
import {
  addChildren,
  as,
  Code,
  decode,
  defineError,
  detail,
  encode,
  format,
  is,
  portable,
  sentinel,
  toLog,
  toStatus,
  walk,
  wrap,
} from "errwire";
import { BadRequest_FieldViolationSchema, QuotaFailure_ViolationSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { toProblem } from "errwire/http";
import { describe, expect, test } from "vitest";
import { answers } from "../support/answers.js";
import { domain, ErrGone, Quota, Typed, typedFields } from "../support/declarations.js";
import { errors } from "../support/errors.js";
import { bareHop, HOPS } from "../support/hops.js";

class Ledger extends Error {
  balance = 5n;
}
portable(Ledger, { domain, reason: "LEDGER", fields: { balance: "bigint" } });

describe.each(HOPS)("%s", (_, hop) => {
  test("console.log shows the identity, the code and the fields, also below a wrap", () => {
    for (const err of [hop(new Quota({ limit: 60 })), hop(wrap(new Quota({ limit: 60 }), "checking"))]) {
      expect(inspect(err)).toMatch(
        /domain: 'users.example.com',\s+reason: 'QUOTA_EXCEEDED',\s+code: 8,\s+fields: { limit: 60 }/,
      );
    }
    for (const err of [ErrGone, ErrGone.create()])
      expect(inspect(hop(err))).toMatch(/reason: 'USER_GONE',\s+code: 5\s+}$/);
  });

  test("toMatchObject reads the reason and the code", () => {
    expect(hop(ErrGone)).toMatchObject({ domain, reason: "USER_GONE", code: Code.NOT_FOUND });
    expect(hop(ErrGone)).not.toMatchObject({ reason: "LOCKED" });
    expect(hop(ErrGone.create("m", { code: Code.ABORTED }))).toMatchObject({ code: Code.ABORTED });
    expect(hop(new Quota({ limit: 60 }))).toMatchObject({ reason: "QUOTA_EXCEEDED", fields: { limit: 60 } });
  });

  test("JSON.stringify writes every type of field", () => {
    const err = hop(new Typed({ ...typedFields, extra: { deep: [1n] } }));
    for (const shown of [err, as(err, Typed)]) {
      expect(JSON.parse(JSON.stringify(shown))).toMatchObject({
        reason: "TYPED",
        code: Code.INVALID_ARGUMENT,
        fields: {
          big: "1180591620717411303424",
          when: "2030-01-02T03:04:05.678Z",
          raw: "AP8H",
          extra: { deep: ["1"] },
        },
      });
    }
    expect(as(err, Typed).fields.big).toBe(2n ** 70n);
  });

  test("JSON.stringify shows nothing private", () => {
    const options = {
      cause: new Error("SECRET"),
      fields: { id: "SECRET" },
      secondary: [new Error("SECRET")],
    };
    const err = hop(wrap(new Quota({ limit: 60 }, options), "SECRET", { fields: { id: "SECRET" } }));
    expect(JSON.stringify(walk(err))).toContain("QUOTA_EXCEEDED");
    expect(JSON.stringify(walk(err))).not.toMatch(/SECRET|readable\.test/);
  });

  test("a detail of one of google.rpc's nested types is spelled out", () => {
    const details = [
      detail(BadRequest_FieldViolationSchema, { field: "email" }),
      detail(QuotaFailure_ViolationSchema, { subject: "user:1" }),
    ];
    const err = hop(ErrGone.create("m", { details }));
    expect(format(err)).toContain('detail: google.rpc.BadRequest.FieldViolation field="email"');
    expect(toLog(err).chain[0].details[1].value).toEqual({ subject: "user:1" });
  });
});

test("JSON.stringify writes a received portable error with a bigint", () => {
  const err = as(decode(encode(new Ledger())), Ledger);
  expect([err.balance, JSON.parse(JSON.stringify(err))]).toEqual([5n, { balance: "5" }]);
});

test("a subclass's own code, reason or domain wins, and changes no answer", () => {
  class Own extends defineError({ domain, reason: "OWN", code: Code.ABORTED, message: "m" }) {
    code = "E_OWN";
    get reason() {
      return "mine";
    }
    domain() {
      return 1;
    }
  }
  const err = new Own();
  expect([err.code, err.reason, err.domain()]).toEqual(["E_OWN", "mine", 1]);
  expect(toLog(err)).toMatchObject({ reason: "OWN", code: "ABORTED", chain: [{ ownCode: "E_OWN" }] });
  expect(as(bareHop(err), Own).reason).toBe("mine");
});

test("a class that sets no name is logged by its own, here and after a hop", () => {
  class PaymentDeclined extends Error {}
  class BadRow extends TypeError {}
  class Named extends Error {
    name = "Chosen";
  }
  const errs = [new PaymentDeclined("m"), new BadRow("m"), new Named("m"), new (class extends Error {})("m")];
  for (const hop of [(err) => err, (err) => decode(encode(err))]) {
    expect(errs.map((err) => toLog(hop(err)).type)).toEqual(["PaymentDeclined", "BadRow", "Chosen", "Error"]);
    expect(format(hop(errs[0]))).toContain("PaymentDeclined: m");
  }
  expect(format(bareHop(errs[0]))).not.toContain("PaymentDeclined");
});

test.each([
  "google.rpc.DebugInfo",
  "cockroach.errorspb.EncodedError",
  "temporal.api.failure.v1.Failure",
  "stack.Stack",
])("a detail of type %s carries frames, and is for internal callers only", (type) => {
  const typeUrl = `type.googleapis.com/${type}`;
  const err = ErrGone.create("m", { details: [{ typeUrl, value: new Uint8Array() }] });
  const isSent = (sent, options) => toStatus(sent, options).details.some((item) => item.typeUrl === typeUrl);
  expect([isSent(err, { audience: "internal" }), isSent(err)]).toEqual([true, false]);
  expect(isSent(decode(encode(err)), { relay: true })).toBe(false);
});

describe("a sentinel that was written to", () => {
  const written = errors.scribbled();

  test("gives each value back", () => {
    for (const key of ["level", Symbol.for("level"), "message", "stack", "name", "code", "status", "cause"]) {
      written[key] = "SECRET";
      expect(written[key]).toBe("SECRET");
    }
    errors.scribbled();
  });

  test.each([
    ["itself", (err) => err],
    ["wrapped", (err) => wrap(err, "loading", { stack: false })],
    ["its create", (err) => err.create(undefined, { stack: false })],
    ["as a kind", (err) => wrap("failed", { kind: err, stack: false })],
  ])("answers, prints and is sent as one that was not: %s", (_, use) => {
    const seen = (err) => [
      answers(err),
      toLog(err),
      encode(err),
      toProblem(err),
      toServiceError(err).metadata.getMap(),
    ];
    expect(seen(use(written))).toEqual(seen(use(ErrGone)));
  });

  test("is the same target, parent, child and alias", () => {
    const found = { domain, reason: "USER_GONE", code: Code.NOT_FOUND, message: "user is gone" };
    expect(as(written, [ErrGone])).toMatchObject(found);
    expect(as(ErrGone, [written])).toMatchObject(found);
    expect(is(sentinel({ domain, reason: "CHILD", parent: written, message: "m" }), ErrGone)).toBe(true);
    expect(is(ErrGone, sentinel({ domain, reason: "RENAMED", aliases: [written], message: "m" }))).toBe(true);
    const ErrParent = sentinel({ domain, reason: "PARENT", message: "m" });
    addChildren(ErrParent, [written]);
    expect(is(ErrGone, ErrParent)).toBe(true);
  });

  test.each([{ code: "E_LOGGED" }, { message: "\tuser is gone" }])("as does not show %j", (write) => {
    const err = Object.assign(
      sentinel({ domain, reason: "USER_GONE", code: 5, message: "user is gone" }),
      write,
    );
    expect(as(err, [ErrGone])).toMatchObject({ code: Code.NOT_FOUND, message: "user is gone" });
  });
});
