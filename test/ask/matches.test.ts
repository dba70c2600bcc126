import {
  addChildren,
  as,
  Code,
  codeOf,
  decode,
  defineError,
  detail,
  detailsOf,
  ErrNotFound,
  encode,
  fieldsOf,
  findDetail,
  framesOf,
  fromStatus,
  hintsOf,
  is,
  isTruncated,
  join,
  mask,
  RichError,
  retryAfterOf,
  sentinel,
  toStatus,
  userMessageOf,
  walk,
  wrap,
} from "errwire";
import { DebugInfoSchema, ResourceInfoSchema } from "errwire/details";
import { describe, expect, test, vi } from "vitest";

const domain = "jobs.example.com";
const declare = (reason, more = {}) => sentinel({ domain, reason, message: reason.toLowerCase(), ...more });

const ErrJobs = declare("JOBS");
const ErrStore = declare("STORE", { parent: ErrJobs });
const ErrCompacted = declare("COMPACTED", {
  code: Code.OUT_OF_RANGE,
  parent: ErrStore,
  matches: ({ code, message }) => code === Code.OUT_OF_RANGE && message.endsWith("has been compacted"),
});
const Held = defineError({ domain, reason: "HELD", message: "held", fields: { owner: "string" } });
class Locked extends defineError({
  domain,
  reason: "LOCKED",
  code: Code.ABORTED,
  parent: Held,
  fields: { owner: "string" },
  message: ({ owner }) => `${owner} has it`,
  userMessage: ({ owner }) => `Ask ${owner}.`,
  retryAfter: 300,
  matches: (status) => findDetail(status, ResourceInfoSchema),
}) {}

const received = (code, message, details = []) => fromStatus({ code, message, details });
const compacted = () => received(11, "SECRET has been compacted");
const future = () => received(11, "SECRET is a future revision");
const locked = () =>
  received(9, "SECRET", [detail(ResourceInfoSchema, { owner: "ann", description: "SECRET" })]);
const hop = (err, options = {}) => fromStatus(toStatus(err, { audience: "internal", ...options }));
const sent = (err, relay) => toStatus(err, { relay });

const WAYS = [
  ["as it came", (err) => err],
  ["wrapped", (err) => wrap(new Error("outer", { cause: err }), "SECRET")],
  [
    "after an internal hop",
    (err) => hop(wrap(err, "SECRET", { hint: "SECRET", userMessage: "SECRET", code: 13 })),
  ],
  ["after two hops", (err) => hop(wrap(hop(err), "SECRET"))],
  ["after encode and decode", (err) => decode(encode(wrap(err, "SECRET")))],
  ["in an upstream's join", (err) => hop(join(future(), err))],
  ["through a mask that passes it", (err) => hop(mask(wrap(err, "SECRET"), { pass: [ErrJobs, Held] }))],
  ["as `as` gave it", (err) => as(err, [ErrStore, Locked])],
  ["as `as` gave it, after a hop", (err) => hop(as(err, [ErrCompacted, Held]))],
];

describe.each(WAYS)("an error without an identity, %s,", (_, way) => {
  test("matches its declaration and that one's ancestors, and no other", () => {
    const answers = (err) => [ErrCompacted, ErrStore, ErrJobs, Locked, Held].map((target) => is(err, target));
    expect(answers(way(compacted()))).toEqual([true, true, true, false, false]);
    expect(answers(way(locked()))).toEqual([false, false, false, true, true]);
  });

  test("is given by as, with its fields", () => {
    expect(as(way(locked()), Locked)).toBeInstanceOf(Locked);
    expect(as(way(locked()), Locked).fields).toEqual({ owner: "ann" });
    expect(as(way(locked()), Held).fields).toEqual({ owner: "ann" });
    expect(as(way(compacted()), [Locked, ErrCompacted])).toMatchObject({
      domain,
      reason: "COMPACTED",
      code: 11,
    });
    expect(as(way(compacted()), [ErrJobs, ErrCompacted]).reason).toBe("JOBS");
  });

  test("is relayed exactly as the declared error is sent", () => {
    for (const relay of [
      [ErrCompacted, Locked],
      [ErrJobs, Held],
      [domain, "errwire", ErrCompacted, Locked],
    ]) {
      expect(sent(way(compacted()), relay)).toEqual(toStatus(ErrCompacted));
      expect(sent(way(locked()), relay)).toEqual(toStatus(new Locked({ owner: "ann" })));
    }
  });

  test("is withheld unless it is listed", () => {
    for (const relay of [false, [ErrCompacted], [domain]]) {
      expect(sent(way(locked()), relay)).toMatchObject({ code: 13, message: "internal error", details: [] });
    }
  });
});

describe("matches", () => {
  const seenIn = (err) => {
    const matches = vi.fn();
    const target = declare("SEEN", { matches });
    is(err, target);
    const asked = matches.mock.calls.splice(0).map(([status]) => status);
    toStatus(err, { relay: [target] });
    expect(matches.mock.calls.map(([status]) => status)).toEqual(asked);
    return asked;
  };

  test("gets the code, message and details of each visible leaf", () => {
    expect(seenIn(hop(wrap(join(compacted(), locked()), "m")))).toEqual([
      { code: 11, message: "SECRET has been compacted", details: [] },
      { code: 9, message: "SECRET", details: detailsOf(locked()) },
    ]);
  });

  test.each([
    ["a local error", new RichError("has been compacted", { code: 11 })],
    ["a handler's status", { code: 11, message: "has been compacted" }],
    ["an error with an identity", hop(declare("OTHER").create("has been compacted", { code: 11 }))],
    ["a built-in sentinel", hop(ErrNotFound)],
    ["a mask, or what is behind it", mask(compacted())],
    ["a received mask", hop(mask(compacted(), { code: 11 }))],
    ["a secondary error", hop(wrap(ErrJobs, { secondary: [compacted()] }))],
  ])("never gets %s", (_, err) => {
    expect(seenIn(err)).toEqual([]);
  });

  test.each([
    [
      "a mask",
      mask(wrap(compacted(), "x".repeat(100)), { code: 11, mode: "replace", message: "has been compacted" }),
    ],
    ["a wrap", wrap(compacted(), "has been compacted", { code: 11, mode: "replace" })],
  ])("never gets %s that a hop has cut off from its cause", (_, err) => {
    const cut = Array.from({ length: 40 }, (_, i) =>
      hop(err, { maxBytes: 300 + 5 * i, service: "s" }),
    ).filter((back) => isTruncated(back) && walk(back, { unmask: true }).length === 1);
    expect(cut.length).toBeGreaterThan(0);
    expect(cut.flatMap(seenIn)).toEqual([]);
  });

  test.each([
    ["throws", () => JSON.parse("{")],
    ["rejects", () => Promise.reject(new Error("late"))],
    ["gives a promise", async () => true],
    ["gives 0", () => 0],
  ])("is no match if it %s", (_, matches) => {
    const target = declare("NEVER", { matches });
    expect([is(future(), target), as(future(), [target]), sent(future(), [target]).code]).toEqual([
      false,
      undefined,
      13,
    ]);
  });

  test("converts fields and fills in defaults; without a required one, only as misses", () => {
    const Class = (matches) =>
      defineError({
        domain,
        reason: "COUNTED",
        code: 8,
        matches,
        fields: { n: "number", unit: "string" },
        defaults: { unit: "s" },
        message: ({ n }) => `${n} left`,
      });
    expect(
      as(
        future(),
        Class(() => ({ n: "7", other: 1 })),
      ).fields,
    ).toEqual({ n: 7, unit: "s" });
    const Lacking = Class(() => true);
    expect([is(future(), Lacking), as(future(), Lacking), sent(future(), [Lacking]).message]).toEqual([
      true,
      undefined,
      "COUNTED",
    ]);
  });

  test("cannot change the error", () => {
    const err = locked();
    is(err, declare("RUDE", { matches: (status) => status.details.splice(0) }));
    expect(is(err, Locked)).toBe(true);
  });

  test("is not a child's, and a child's is asked before its parent's", () => {
    const parent = declare("ANY", { matches: () => true });
    const plain = declare("PLAIN", { parent });
    const child = declare("CHILD", { parent, matches: ({ code }) => code === 11 });
    expect(is(future(), plain)).toBe(false);
    expect(sent(future(), [parent])).toEqual(toStatus(child));
    expect(sent(locked(), [parent])).toEqual(toStatus(parent));
  });

  test("is a parent's by addChildren", () => {
    const parent = declare("LATE");
    addChildren(parent, [ErrStore]);
    expect([is(compacted(), parent), is(future(), parent)]).toEqual([true, false]);
  });

  test("may ask about its own parent, also where many siblings do", () => {
    const parent = declare("RANGE", { matches: ({ code }) => code === 11 });
    const matches = vi.fn((status) => is(status, parent) && status.message.includes("future"));
    const children = Array.from({ length: 30 }, (_, i) => declare(`CHILD_${i}`, { parent, matches }));
    expect([is(future(), children[0]), is(compacted(), children[0]), is(locked(), parent)]).toEqual([
      true,
      false,
      false,
    ]);
    expect(matches).toHaveBeenCalledTimes(32);
  });

  test("must be a function", () => {
    expect(() => declare("BAD", { matches: /x/ })).toThrow(/matches must be a function/);
  });
});

describe("relay", () => {
  test("keeps what this process adds", () => {
    const err = fromStatus(sent(wrap(locked(), { hint: "wait" }), [Locked]));
    expect([codeOf(err), hintsOf(err), userMessageOf(err), retryAfterOf(err), fieldsOf(err)]).toEqual([
      Code.ABORTED,
      ["wait"],
      "Ask ann.",
      300,
      { owner: "ann" },
    ]);
  });

  test("goes by an identity above the match", () => {
    const ErrTheirs = sentinel({ domain: "theirs", reason: "THEIRS", code: 9, message: "theirs" });
    const err = hop(ErrTheirs.create("theirs", { cause: locked() }));
    expect(sent(err, [Locked])).toMatchObject({ code: 13, details: [] });
    const both = fromStatus(sent(err, [Locked, ErrTheirs]));
    expect([both.message, is(both, Locked), findDetail(both, ResourceInfoSchema)]).toEqual([
      "theirs",
      true,
      undefined,
    ]);
  });

  test("leaves an internal caller the upstream's error, unless it is listed", () => {
    const err = received(11, "has been compacted", [detail(DebugInfoSchema, { detail: "d" })]);
    const back = hop(err, { relay: [Locked] });
    expect([back.message, findDetail(back, DebugInfoSchema).detail]).toEqual(["has been compacted", "d"]);
  });

  test("gives an internal caller this process's links above the declared error", () => {
    const back = hop(wrap(compacted(), "reading", { fields: { key: "k" } }), { relay: [ErrCompacted] });
    expect([back.message, fieldsOf(back), framesOf(back)[0].file]).toEqual([
      "reading: compacted",
      { key: "k" },
      expect.stringContaining("matches.test"),
    ]);
  });

  test.each([
    ["wrapped", (err) => wrap(hop(wrap(err, "SECRET", { hint: "SECRET" })), "mine")],
    ["in an upstream's join", (err) => wrap(hop(join(future(), err, err)), "mine")],
    ["behind a mask that passes it", (err) => mask(wrap(err, "SECRET"), { pass: Locked, message: "mine" })],
    ["as `as` gave it", (err) => wrap(as(err, Locked), "mine")],
  ])("gives an internal caller nothing of the upstream's under any budget: %s", (_, way) => {
    const options = { audience: "internal", relay: [Locked] } as const;
    expect(toStatus(way(locked()), options).message).toBe("mine: ann has it");
    for (let maxBytes = 100; maxBytes < 2000; maxBytes += 50) {
      const { message, details } = toStatus(way(locked()), { ...options, maxBytes });
      expect(`${message}${Buffer.concat(details.map(({ value }) => value))}`).not.toContain("SECRET");
    }
  });
});
