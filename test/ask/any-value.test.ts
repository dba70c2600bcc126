import { createRequire } from "node:module";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import * as e from "errwire";
import { toServiceError } from "errwire/grpc";
import VError from "verror";
import { expect, test } from "vitest";
import { expectToSurvive, hop } from "../support/any-value.js";
import { hostile } from "../support/cases.js";
import { domain, ErrGone, Quota } from "../support/declarations.js";

function throwing(target) {
  const keys = [
    "stack",
    "message",
    "name",
    "cause",
    "code",
    "errors",
    "details",
    "metadata",
    "then",
    Symbol.toStringTag,
  ];
  for (const key of keys) Object.defineProperty(target, key, { enumerable: true, get: () => undefined.fail });
  return target;
}

function cycle() {
  const a = new AggregateError([], "a");
  a.cause = new Error("b", { cause: a });
  a.errors.push(a, a.cause);
  return a;
}

function revoked() {
  const { proxy, revoke } = Proxy.revocable(() => {}, {});
  revoke();
  return proxy;
}

function doubling() {
  let err = ErrGone;
  for (let i = 0; i < 200; i++) err = e.join(err, e.wrap(err));
  return err;
}

const values = {
  undefined: () => undefined,
  null: () => null,
  NaN: () => Number.NaN,
  "an empty string": () => "",
  "a bigint": () => 1n,
  "a symbol": () => Symbol("s"),
  "a function": () => () => {},
  "a bare object": () => Object.create(null),
  "a frozen error": () => Object.freeze(new Error("m")),
  "wrong types": () => ({
    message: 5,
    name: {},
    stack: [],
    code: 5,
    details: 7,
    metadata: { get: () => [1] },
  }),
  "a false ConnectError": () => ({
    name: "ConnectError",
    code: 5,
    rawMessage: "m",
    details: [null, { desc: 1 }],
  }),
  "throwing getters": () => throwing(new AggregateError([])),
  "a throwing proxy": hostile,
  "a revoked proxy": revoked,
  "a cycle": cycle,
  "a join that doubles 200 times": doubling,
};

test.each(Object.keys(values))("nothing throws or loops on %s", (name) => expectToSurvive(values[name]()));

test("nothing is changed", () => {
  const err = Object.assign(new Error("m", { cause: new TypeError("t") }), { code: 5 });
  const before = inspect(err, { showHidden: true });
  for (const use of [e.wrap, e.mask, e.join, e.encode, e.toLog, toServiceError]) use(err);
  expect(inspect(err, { showHidden: true })).toBe(before);
});

test("walk is outermost first and depth first, and gives each link once", () => {
  const [a, b] = [new Error("a"), new Error("b")];
  const left = e.wrap(a, "left");
  const both = e.join(left, b, a);
  expect(e.walk(both)).toEqual([both, left, a, b]);
  expect(e.walk(cycle()).map((link) => link.message)).toEqual(["a", "b"]);
  expect([e.rootCause(both), e.rootCause(null), e.walk(undefined)]).toEqual([a, null, []]);
});

test("errors from another realm are followed, and arrive as the built-in class", () => {
  const err = runInNewContext("new AggregateError([new RangeError('r', { cause })], 'm')", {
    cause: ErrGone,
  });
  expect([e.is(err, ErrGone), e.is(hop(err), ErrGone), e.is(hop(err), RangeError)]).toEqual([
    true,
    true,
    true,
  ]);
});

test("verror's chain is followed", () => {
  const err = new VError(ErrGone, "outer");
  expect([e.is(err, ErrGone), hop(err).message]).toEqual([true, "outer: user is gone"]);
});

test("another copy of errwire agrees", () => {
  const other = createRequire(import.meta.url)("errwire");
  expect(other.wrap).not.toBe(e.wrap);
  const err = other.wrap(e.wrap(new Quota({ limit: 2 }), "mine"), "theirs", {
    secondary: [other.mask(ErrGone)],
  });
  expect([other.as(err, Quota).fields.limit, e.as(other.decode(e.encode(err)), Quota).fields.limit]).toEqual([
    2, 2,
  ]);
  expect([e.is(other.mask(err), Quota), e.is(other.ErrNotValid, e.ErrNotValid)]).toEqual([false, true]);
  expect(e.format(err)).toBe(other.format(err));
});

test("field names that are special to JavaScript are names like any other", () => {
  const names = ["__proto__", "constructor", "toString", "hasOwnProperty", "then", ""];
  const of = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const Odd = e.defineError({ domain, reason: "ODD", message: "m", fields: of("string") });
  for (const options of [{}, { envelope: false }, { audience: "internal" }]) {
    const back = e.fromStatus(e.toStatus(new Odd(of("v")), options));
    expect(Object.entries(e.as(back, Odd).fields)).toEqual(Object.entries(of("v")));
  }
  expect(e.as(new Odd({}), Odd)).toBeUndefined();
  const context = hop(e.wrap(ErrGone, { fields: of({ polluted: true }) }));
  expect([Object.keys(e.fieldsOf(context)), Object.keys(e.toLog(context).fields), {}.polluted]).toEqual([
    names,
    names,
    undefined,
  ]);
});

test("field values that are special to JavaScript read the same on both sides", () => {
  const circular = { n: 1 };
  circular.self = circular;
  const kept = { nan: Number.NaN, zero: -0, inf: -Infinity, date: new Date(Number.NaN), none: null };
  const fields = {
    ...kept,
    circular,
    fn() {},
    sym: Symbol(),
    map: new Map([[1, 2]]),
    err: new Error("text"),
    proxy: hostile(),
  };
  const err = e.wrap(ErrGone, { fields });
  const expected = {
    ...kept,
    circular: { n: 1, self: "[circular]" },
    map: [[1, 2]],
    err: "text",
    proxy: "[unreadable]",
  };
  expect([e.fieldsOf(err), e.fieldsOf(hop(err))]).toEqual([expected, expected]);
});

test("a field nested past the limit is cut, and says so", () => {
  let deep = [];
  for (let i = 0; i < 10_000; i++) deep = { deep };
  const err = e.wrap(ErrGone, { fields: { deep } });
  expect([e.isTruncated(err), e.isTruncated(hop(err))]).toEqual([true, true]);
  expect(e.fieldsOf(hop(err))).toEqual(e.fieldsOf(err));
});
