import { IncomingMessage } from "node:http";
import { Socket } from "node:net";
import { runInNewContext } from "node:vm";
import { as, decode, defineError, encode, fieldsOf, is, mask, portable, toLog, wrap } from "errwire";
import { afterEach, describe, expect, test, vi } from "vitest";
import { domain, ErrGone } from "../support/declarations.js";
import { bareHop, HOPS } from "../support/hops.js";

const declare = (options?) => defineError({ domain, reason: "DECLARED", message: "m", ...options });
const Holder = declare({ fields: { value: "unknown?" } });

class User {
  name = "ann";
  password = "SECRET";
  toJSON() {
    return { name: this.name };
  }
}

const fail = () => {
  throw new Error("SECRET");
};

afterEach(() => vi.restoreAllMocks());

describe.each(HOPS)("%s", (_, hop) => {
  test.each([
    ["what toJSON gives", new User(), { name: "ann" }],
    [
      "toJSON at any depth",
      { users: [new User()], by: new Map([["a", new User()]]) },
      { users: [{ name: "ann" }], by: { a: { name: "ann" } } },
    ],
    ["toJSON with its key", { toJSON: (key) => key }, "value"],
    ["a toJSON that gives nothing", { password: "SECRET", toJSON() {} }, undefined],
    ["a toJSON that throws", { password: "SECRET", toJSON: fail }, "[unreadable]"],
    [
      "a toJSON that gives richer types",
      { toJSON: () => ({ at: new Date(0), n: 1n }) },
      { at: new Date(0), n: 1n },
    ],
    ["a toJSON on a list", Object.assign(["SECRET"], { toJSON: () => "hidden" }), "hidden"],
    ["a Buffer", Buffer.from([1, 2]), new Uint8Array([1, 2])],
    ["a URL", new URL("https://a.test/x?y=1"), "https://a.test/x?y=1"],
    ["a Map", new Map([["a", 1n]]), { a: 1n }],
    ["a Map with other keys", new Map([[1, "a"]]), [[1, "a"]]],
    ["a Set", new Set([1, 2]), [1, 2]],
    [
      "another realm's values",
      runInNewContext("[new Map([['a', 1]]), new Date(0)]"),
      [{ a: 1 }, new Date(0)],
    ],
    ["a boxed value and a RegExp", [Object("a"), Object(1), /a/g], ["a", 1, "/a/g"]],
    [
      "an Error's message",
      Object.assign(new Error("failed"), { toJSON: () => "SECRET", key: "SECRET" }),
      "failed",
    ],
    [
      "an Error that toJSON gives",
      { toJSON: () => Object.assign(new Error("failed"), { key: "SECRET" }) },
      "failed",
    ],
  ])("a field holds %s", (_name, value, copy) => {
    const err = hop(new Holder({ value }));
    expect(as(err, Holder).fields.value).toEqual(copy);
    expect(JSON.stringify(toLog(err))).not.toContain("SECRET");
    expect(fieldsOf(wrap(ErrGone, { fields: { value } })).value).toEqual(copy);
  });

  test.each([
    ["number", "60", 60],
    ["number", "-1.5", -1.5],
    ["number", 60n, 60],
    ["number", { low: 60, high: 0, unsigned: false }, 60],
    ["number[]", ["1", 2], [1, 2]],
    ["bigint", "9007199254740993", 9007199254740993n],
    ["bigint", 60, 60n],
    ["bigint", { low: -1, high: -1, unsigned: true }, 2n ** 64n - 1n],
    ["bigint", { low: -1, high: -1, unsigned: false }, -1n],
    ["boolean", "false", false],
    ["date", "2030-01-02T03:04:05Z", new Date("2030-01-02T03:04:05Z")],
    ["string", new URL("https://a.test/"), "https://a.test/"],
    ["number", "9007199254740993", undefined],
    ["number", 2n ** 53n + 1n, undefined],
    ["number", "0.12345678901234567890", undefined],
    ["number", "", undefined],
    ["number", "0x10", undefined],
    ["number", null, undefined],
    ["number[]", ["1", "x"], undefined],
    ["bigint", 1.5, undefined],
    ["bigint", 2 ** 53, undefined],
    ["bigint", "1.5", undefined],
    ["date", "2030-01-02T03:04:05", undefined],
  ])("a declared %s takes %o as %o", (type, value, converted) => {
    const Limit = declare({ fields: { value: type }, message: (fields) => `limit ${fields.value}` });
    const err = hop(new Limit({ value }));
    expect(as(err, Limit)?.fields.value).toEqual(converted);
    expect(err.message).toBe(converted === undefined ? "DECLARED" : `limit ${converted}`);
  });

  test("a default fills a field that is missing or wrong, for the message too", () => {
    const Low = declare({
      fields: { left: "number", constructor: "string?" },
      defaults: { left: 0 },
      message: ({ left }) => `${left} left`,
    });
    for (const err of [new Low(), new Low({ left: "many" }), new Low({ left: undefined })]) {
      expect([hop(err).message, as(hop(err), Low).fields]).toEqual(["0 left", { left: 0 }]);
    }
    expect(as(hop(new Low({ left: 2 })), Low).fields).toEqual({ left: 2 });
    const Older = declare();
    for (const err of [hop(new Older()), bareHop(new Older())])
      expect(as(err, Low).fields).toEqual({ left: 0 });
  });
});

test("a whole set of context fields may be a Map or have a toJSON", () => {
  expect(fieldsOf(wrap(ErrGone, { fields: new User() }))).toEqual({ name: "ann" });
  expect(fieldsOf(wrap(ErrGone, { fields: new Map([["id", 1]]) }))).toEqual({ id: 1 });
});

test("of an instance no more is taken than JSON would write", () => {
  class Session {
    user = "ann";
    tokens = new Map([["api", "SECRET"]]);
  }
  const request = new IncomingMessage(new Socket());
  request.rawHeaders = ["authorization", "SECRET"];
  request.socket.parser = { incoming: request };
  expect(() => JSON.stringify(request)).toThrow(/circular/);
  const redacted = Object.assign(new Map([["pw", "SECRET"]]), { toJSON: () => ({ pw: "***" }) });
  const failure = Object.defineProperty(new Error("m"), "toJSON", { value: () => ({ auth: "SECRET" }) });

  const err = wrap(wrap(wrap(ErrGone, { fields: failure }), { fields: redacted }), {
    fields: { session: new Session(), request },
  });
  for (const side of [err, decode(encode(err))]) {
    expect(fieldsOf(side)).toEqual({
      session: { user: "ann", tokens: {} },
      request: "[object Object]",
      pw: "***",
    });
  }
});

test("a portable class's fields are copied and converted alike", () => {
  class Driver extends Error {
    rows = "60";
    user = new User();
  }
  portable(Driver, { domain, reason: "DRIVER", fields: { rows: "number", user: "unknown" } });
  expect({ ...as(bareHop(new Driver()), Driver) }).toEqual({ rows: 60, user: { name: "ann" } });
});

test.each([
  [({ plan }) => `plan ${plan}`, {}, "DECLARED"],
  [({ limit }) => `${limit / 60} a second`, {}, "DECLARED"],
  [({ plan }) => `plan ${plan?.toUpperCase()}`, {}, "DECLARED"],
  [({ plan }) => `plan ${plan ?? "free"}`, {}, "plan free"],
  [({ plan }) => `${plan} is undefined`, { plan: "x" }, "x is undefined"],
  [({ plan }) => `no plan ${plan}`, { plan: "undefined", limit: "many" }, "no plan undefined"],
])("a message never spells out a missing field, and may use the word itself: %s", (message, fields, text) => {
  expect(new (declare({ fields: { plan: "string?", limit: "number?" }, message }))(fields).message).toBe(
    text,
  );
});

test("a default must be for a declared field, and of its type", () => {
  const withDefaults = (defaults) => declare({ fields: { left: "number?" }, defaults });
  expect(() => withDefaults({ right: 0 })).toThrow(/the default of "right" must be/);
  expect(() => withDefaults({ left: "none" })).toThrow(/the default of "left" must be/);
  expect(new (withDefaults({ left: undefined }))().fields).toEqual({});
});

test("errors do not share a default that can be changed", () => {
  const Tagged = declare({ fields: { tags: "string[]" }, defaults: { tags: [] } });
  new Tagged().fields.tags.push("mine");
  expect(new Tagged().fields.tags).toEqual([]);
});

describe("subclasses of one declared class", () => {
  function family() {
    class Pay extends declare() {}
    class Stolen extends Pay {}
    class Lapsed extends Pay {}
    class Skimmed extends Stolen {}
    return { Pay, Stolen, Lapsed, Skimmed, warn: vi.spyOn(console, "warn").mockImplementation(() => {}) };
  }

  test("a local error neither matches a sibling nor is made into one", () => {
    const { Pay, Stolen, Lapsed, Skimmed } = family();
    for (const err of [new Lapsed(), wrap(new Lapsed(), "paying"), new Error("m", { cause: new Lapsed() })]) {
      expect([is(err, Stolen), is(err, [Skimmed]), as(err, Stolen)]).toEqual([false, false, undefined]);
      expect(as(err, [Stolen, Pay])).toBeInstanceOf(Lapsed);
      expect(is(mask(err, { pass: Stolen }), Pay)).toBe(false);
    }
    expect([is(new Skimmed(), Stolen), is(new Skimmed(), Pay), is(new Skimmed(), Lapsed)]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("making siblings warns once, and names parent", () => {
    const { Pay, Stolen, Lapsed, Skimmed, warn } = family();
    for (const Class of [Stolen, Pay, Skimmed, Stolen]) new Class();
    expect(warn).not.toHaveBeenCalled();
    for (const Class of [Lapsed, Stolen, Lapsed]) new Class();
    expect(warn.mock.calls).toEqual([
      ["%s", expect.stringMatching(/Skimmed and Lapsed are both .*`parent`/)],
    ]);
  });

  test("the wire cannot tell them apart, and making one from the other warns too", () => {
    const { Stolen, Lapsed, warn } = family();
    const err = bareHop(new Lapsed());
    expect(as(err, Stolen)).toBeInstanceOf(Stolen);
    expect(warn).toHaveBeenCalledOnce();
  });
});
