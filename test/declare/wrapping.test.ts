import {
  Code,
  codeOf,
  configure,
  decode,
  encode,
  fieldsOf,
  framesOf,
  is,
  join,
  mask,
  RichError,
  wrap,
  wrapThrown,
} from "errwire";
import { afterEach, describe, expect, test } from "vitest";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";

const hop = (err) => decode(encode(err));

afterEach(() => configure({ stack: undefined, onCreate: undefined }));

test("nullish in, null out", () => {
  for (const none of [null, undefined])
    expect([wrap(none, "m"), mask(none), join(none), join()]).toEqual([null, null, null, null]);
});

test("wrap takes any value, and keeps it as the cause", () => {
  for (const value of ["text", 0, false, 1n, new Error("text")]) {
    const err = wrap(value, "doing");
    expect([err.message, err.cause, is(err, value)]).toEqual([
      `doing: ${value.message ?? value}`,
      value,
      true,
    ]);
  }
});

test("join gives a real AggregateError", () => {
  expect(join(ErrGone, undefined, "x")).toBeInstanceOf(AggregateError);
  expect(join(ErrGone, undefined, "x").errors).toEqual([ErrGone, "x"]);
});

test("a message that is changed later travels as changed", () => {
  const inner = new Error("inner");
  const err = wrap(inner, "outer");
  inner.message = "changed";
  expect([hop(err).message, hop(err).cause.message]).toEqual(["outer: inner", "changed"]);
  err.message = "also changed";
  expect(hop(err).message).toBe("also changed");
});

describe("wrapThrown", () => {
  const fail = () => {
    throw ErrGone;
  };

  test("gives the function's result", async () => {
    expect([wrapThrown(() => 1, "m"), await wrapThrown(async () => 2, "m")]).toEqual([1, 2]);
  });

  test("wraps a throw and a rejection, at the caller", async () => {
    expect(() => wrapThrown(fail, "doing")).toThrow("doing: user is gone");
    async function caller() {
      await wrapThrown(async () => fail(), "doing", { code: Code.ABORTED });
    }
    const err = await caller().catch((thrown) => thrown);
    expect([err.message, codeOf(err), framesOf(err)[0].function]).toEqual([
      "doing: user is gone",
      Code.ABORTED,
      "caller",
    ]);
  });

  test("a nullish rejection is still a failure", async () => {
    await expect(wrapThrown(() => Promise.reject(), "doing")).rejects.toThrow("doing: undefined");
  });
});

describe("mask", () => {
  const inner = wrap(new Quota({ limit: 1 }, { cause: ErrLocked }), "outer", { fields: { a: 1 } });

  test.each([
    ["a class", Quota],
    ["a list", [ErrGone, Quota]],
    ["a predicate", (link) => link instanceof Quota],
  ])("passes by %s: the match stays visible with its causes", (_, pass) => {
    const contract = { pass };
    for (const err of [mask(inner, contract), hop(mask(inner, contract))]) {
      expect([is(err, Quota), is(err, ErrLocked), fieldsOf(err)]).toEqual([true, true, { limit: 1 }]);
    }
    expect(is(mask(ErrLocked, contract), ErrLocked)).toBe(false);
  });

  test("passes a built-in class without calling it, and nothing for a predicate that throws", () => {
    expect(is(mask(new TypeError(), { pass: TypeError }), TypeError)).toBe(true);
    expect(is(mask(ErrGone, { pass: [TypeError, (link) => link.a.b] }), ErrGone)).toBe(false);
  });

  test("keeps the text and the cause, and cannot undo an inner mask", () => {
    expect(mask(inner)).toMatchObject({ message: inner.message, cause: inner });
    expect([codeOf(mask(inner)), is(mask(mask(inner), { pass: Quota }), Quota)]).toEqual([
      Code.UNKNOWN,
      false,
    ]);
  });
});

describe("stack control", () => {
  const counts = (err) => [framesOf(err).length, framesOf(hop(err)).length];
  const nested = (depth, make) => (depth === 0 ? make() : [nested(depth - 1, make)][0]);
  const deep = (make) => nested(12, make);

  test("the first error has a full stack, and a later wrap its call site", () => {
    const first = deep(() => new RichError("m", { stack: { depth: 8 } }));
    expect(counts(first)).toEqual([8, 8]);
    expect(counts(deep(() => wrap(first)))).toEqual([9, 9]);
    expect(counts(deep(() => wrap(first, { stack: true })))[0]).toBeGreaterThan(17);
    expect(counts(deep(() => wrap(ErrGone)))[0]).toBeGreaterThan(9);
    expect(counts(deep(() => wrap(hop(first))))[0]).toBeGreaterThan(17);
  });

  test("off, for one error or for the process", () => {
    expect(counts(new RichError("m", { stack: false }))).toEqual([0, 0]);
    configure({ stack: false });
    expect(counts(wrap(new Quota({ limit: 1 })))).toEqual([0, 0]);
    expect(counts(new RichError("m", { stack: true }))[0]).toBeGreaterThan(0);
  });

  test("skip leaves out a helper", () => {
    const helper = () => wrap(ErrGone, { stack: { skip: 1 } });
    const user = () => [helper()][0];
    for (const err of [user(), hop(user())]) expect(framesOf(err)[0].function).toBe("user");
  });

  test("depth and root, for the process", () => {
    configure({ stack: { depth: 2, root: `${process.cwd()}/test` } });
    const err = deep(() => new RichError("m"));
    expect([counts(err), framesOf(hop(err))[0].file]).toEqual([[2, 2], "declare/wrapping.test.ts"]);
  });

  test("Error.stackTraceLimit is left as it was", () => {
    const before = Error.stackTraceLimit;
    hop(mask(join(wrap(new Quota({ limit: 1 })), new RichError("m"))));
    expect(Error.stackTraceLimit).toBe(before);
  });
});

describe("onCreate", () => {
  test("adds context once for each chain, and it travels", () => {
    let calls = 0;
    configure({ onCreate: () => ({ fields: { traceId: `t${++calls}`, own: "hook" } }) });
    const err = wrap(wrap(new Error("foreign"), { fields: { own: "mine" } }));
    expect([fieldsOf(hop(err)), calls]).toEqual([{ traceId: "t1", own: "mine" }, 1]);
  });

  test("one that throws, makes errors or gives nonsense changes nothing", () => {
    for (const onCreate of [() => wrap(ErrGone).a.b, () => ({ code: 99 }), async () => Promise.reject()]) {
      configure({ onCreate });
      expect(codeOf(wrap(ErrGone, "m"))).toBe(Code.NOT_FOUND);
    }
  });
});
