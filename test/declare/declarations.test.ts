import { status } from "@grpc/grpc-js";
import * as errwire from "errwire";
import {
  as,
  Code,
  codeOf,
  decode,
  defineError,
  encode,
  framesOf,
  httpStatusOf,
  is,
  portable,
  RichError,
  sentinel,
  userMessageOf,
} from "errwire";
import { describe, expect, test } from "vitest";
import { domain, ErrGone, Quota } from "../support/declarations.js";

const base = { domain, reason: "SOME_THING", message: "m" };
const both = (err) => [err, decode(encode(err))];

test("Code has the names and values of grpc-js's status", () => {
  expect(Code).toEqual(
    Object.fromEntries(Object.entries(status).filter(([, value]) => typeof value === "number")),
  );
});

test.each([
  [() => sentinel(undefined), /domain must be a name such as/],
  [() => sentinel({ ...base, domain: "" }), /domain must be a name such as "users.example.com"/],
  [() => sentinel({ ...base, reason: "notFound" }), /reason must be UPPER_SNAKE_CASE.*got "notFound"/],
  [() => sentinel({ ...base, reason: "AB" }), /3 to 63/],
  [() => sentinel({ ...base, reason: "ABC_" }), /UPPER_SNAKE_CASE/],
  [() => sentinel({ ...base, reason: "A".repeat(64) }), /3 to 63/],
  [() => sentinel({ ...base, message: undefined }), /message must be a string/],
  [() => sentinel({ ...base, code: 0 }), /code must be a Code other than OK/],
  [() => sentinel({ ...base, code: 404 }), /such as Code.NOT_FOUND; got 404/],
  [() => sentinel({ ...base, httpStatus: 200 }), /from 400 to 599/],
  [() => sentinel({ ...base, parent: new Error() }), /parent must be a sentinel or a declared class/],
  [() => sentinel({ ...base, aliases: ["OLD"] }), /a list of \{ domain, reason \}/],
  [() => sentinel({ ...base, status: 5 }), /unknown option "status"; use domain, reason, code/],
  [() => defineError({ ...base, fields: { n: "int" } }), /the type of "n" must be "string", "number"/],
  [() => defineError({ ...base, message: 5 }), /a string or a function of the fields/],
  [() => portable(Quota, base), /use defineError for your own/],
  [() => new RichError("m", { kind: Quota }), /kind must be a sentinel/],
  [() => new RichError("m", { details: [{}] }), /a list of detail\(Schema, init\)/],
  [() => errwire.wrap(ErrGone, "m", { cause: ErrGone }), /unknown option "cause"/],
  [() => errwire.mask(ErrGone, { pass: "USER_GONE" }), /pass must be a sentinel, a class or a predicate/],
  [() => errwire.detail({}, {}), /a protobuf-es schema/],
  [() => errwire.configure({ stack: 5 }), /a boolean or \{ depth/],
  [() => errwire.toStatus(ErrGone, { audience: "all" }), /"public" or "internal"/],
  [() => errwire.format(ErrGone, { style: "full" }), /"line" or "trail" or "tree"/],
])("a wrong declaration or option throws a TypeError that names the mend (%#)", (misuse, message) => {
  expect(misuse).toThrow(TypeError);
  expect(misuse).toThrow(message);
});

test("such a TypeError keeps the error that was being handled", () => {
  expect(() => errwire.wrap(ErrGone, "m", { code: 99 })).toThrow(expect.objectContaining({ cause: ErrGone }));
});

describe("sentinel", () => {
  test("is an Error without frames", () => {
    expect(ErrGone).toBeInstanceOf(Error);
    expect([framesOf(ErrGone), ErrGone.stack]).toEqual([[], "UserGone: user is gone"]);
  });

  test("create makes a new error of that identity, with a stack", () => {
    const err = ErrGone.create("42 is gone", { code: Code.ABORTED });
    expect([is(err, ErrGone), err.message, codeOf(err)]).toEqual([true, "42 is gone", Code.ABORTED]);
    expect(framesOf(err)[0].file).toBe("test/declare/declarations.test.ts");
    expect(ErrGone.create().message).toBe("user is gone");
  });

  test("can become a class of the same identity", () => {
    const Gone = defineError({ ...base, reason: "USER_GONE" });
    expect([is(new Gone(), ErrGone), is(ErrGone, Gone)]).toEqual([true, true]);
  });

  test("a child inherits its parent's status and user message, and matches every ancestor", () => {
    const top = sentinel({ ...base, httpStatus: 410, userMessage: "Sorry" });
    const middle = defineError({ ...base, reason: "MIDDLE", parent: top });
    for (const err of both(sentinel({ ...base, reason: "LOW", parent: middle }))) {
      expect([is(err, top), is(err, middle), httpStatusOf(err), userMessageOf(err)]).toEqual([
        true,
        true,
        410,
        "Sorry",
      ]);
    }
  });
});

describe("defineError", () => {
  test("drops undeclared properties and copies the rest", () => {
    const tags = ["a"];
    const err = new (defineError({ ...base, fields: { tags: "string[]" } }))({ tags, password: "x" });
    tags.push("b");
    expect(err.fields).toEqual({ tags: ["a"] });
  });

  test("as gives undefined where a required field is missing or wrong, and is stays true", () => {
    for (const fields of [{}, { limit: "sixty" }, undefined]) {
      for (const err of both(new Quota(fields)))
        expect([is(err, Quota), as(err, Quota)]).toEqual([true, undefined]);
    }
    for (const err of both(new Quota({ limit: 1, plan: 5 })))
      expect(as(err, Quota).fields).toEqual({ limit: 1 });
  });

  test("as does not run the constructor, and uses revive for private state", () => {
    let built = 0;
    class Counted extends defineError(base) {
      constructor() {
        super();
        built++;
      }
    }
    expect([as(decode(encode(new Counted())), Counted) instanceof Counted, built]).toEqual([true, 1]);

    class Private extends defineError({
      ...base,
      fields: { n: "number" },
      revive: (fields) => new Private(fields),
    }) {
      #double = this.fields.n * 2;
      double = () => this.#double;
    }
    expect(as(decode(encode(new Private({ n: 2 }))), Private).double()).toBe(4);
  });

  test("instanceof stays plain JavaScript", () => {
    expect(decode(encode(new Quota({ limit: 1 })))).not.toBeInstanceOf(Quota);
  });

  test("a message function that throws gives the reason", () => {
    expect(new (defineError({ ...base, message: (fields) => fields.a.b }))().message).toBe("SOME_THING");
  });
});

test.each([
  ["ErrNotFound", "NOT_FOUND", true],
  ["ErrAlreadyExists", "ALREADY_EXISTS", true],
  ["ErrTimeout", "DEADLINE_EXCEEDED", true],
  ["ErrUnauthorized", "UNAUTHENTICATED", true],
  ["ErrForbidden", "PERMISSION_DENIED", true],
  ["ErrNotImplemented", "UNIMPLEMENTED", true],
  ["ErrBadRequest", "INVALID_ARGUMENT", true],
  ["ErrQuotaLimitExceeded", "RESOURCE_EXHAUSTED", true],
  ["ErrUserNotFound", "NOT_FOUND", false],
  ["ErrNotValid", "INVALID_ARGUMENT", false],
  ["ErrNotSupported", "UNIMPLEMENTED", false],
  ["ErrMethodNotAllowed", "UNIMPLEMENTED", false],
  ["ErrNotProvisioned", "FAILED_PRECONDITION", false],
  ["ErrNotAssigned", "FAILED_PRECONDITION", false],
  ["ErrNotYetAvailable", "UNAVAILABLE", false],
])("%s has the code %s, and matches by it: %s", (name, code, byCode) => {
  const target = Reflect.get(errwire, name);
  for (const err of both(target)) expect([is(err, target), codeOf(err)]).toEqual([true, Code[code]]);
  for (const err of both({ code: Code[code] })) expect(is(err, target)).toBe(byCode);
  expect(is(errwire.mask({ code: Code[code] }), target)).toBe(false);
});
