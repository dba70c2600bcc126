import {
  as,
  Code,
  codeOf,
  ErrAlreadyExists,
  ErrNotFound,
  ErrNotValid,
  fieldsOf,
  find,
  findDetail,
  findDetails,
  format,
  framesOf,
  hintsOf,
  httpStatusOf,
  is,
  isTruncated,
  rootCause,
  sentinel,
  toLog,
  userMessageOf,
  walk,
} from "errwire";
import { BadRequestSchema, ErrorInfoSchema, LocalizedMessageSchema, RetryInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { CustomSchema } from "./gen/es/probe/v1/probe_pb.js";
import { cases } from "./support/cases.js";
import {
  DriverError,
  domain,
  ErrDiskFull,
  ErrGone,
  ErrLocked,
  ErrStorage,
  Quota,
  Typed,
  typedFields,
} from "./support/declarations.js";
import { start } from "./support/servers.js";

const server = await start("server.js", { audience: "internal", service: "users" });
const hop = await start("hop.js", { audience: "internal", service: "gateway", upstream: server.address });

describe.each([
  ["the local error", async (name) => cases[name]()],
  ["after one hop", server.fail],
  ["after a hop that knows no declaration", hop.fail],
])("%s", (_, get) => {
  const line = async (name) => format(await get(name), { style: "line" });

  test("a sentinel matches by identity, not by text", async () => {
    const err = await get("wrapped");
    expect(is(err, ErrGone)).toBe(true);
    expect(is(err, sentinel({ domain, reason: "USER_GONE", message: "reworded" }))).toBe(true);
    expect(is(err, sentinel({ domain, reason: "OTHER", message: ErrGone.message }))).toBe(false);
    expect(is(err, sentinel({ domain: "other.example.com", reason: "USER_GONE", message: "" }))).toBe(false);
    expect([codeOf(err), httpStatusOf(err), isTruncated(err)]).toEqual([Code.NOT_FOUND, 404, false]);
    expect(is(await get("created"), ErrGone)).toBe(true);
  });

  test("a built-in sentinel matches by code", async () => {
    for (const name of ["sentinel", "plain", "http"]) {
      const err = await get(name);
      expect([is(err, ErrNotFound), is(err, ErrAlreadyExists)]).toEqual([true, false]);
    }
  });

  test("as gives an instance with its fields and methods", async () => {
    const quota = as(await get("quota"), Quota);
    expect(quota).toBeInstanceOf(Quota);
    expect([quota.fields, quota.perSecond, quota.name]).toEqual([{ limit: 60, plan: "free" }, 1, "Quota"]);
    expect(quota.message).toBe("more than 60 requests");
    expect(as(await get("typed"), Typed).fields).toEqual(typedFields);
    expect(as(await get("sentinel"), Quota)).toBeUndefined();
  });

  test("a child matches its parent, and not the reverse", async () => {
    const err = await get("child");
    expect([is(err, ErrStorage), is(err, ErrDiskFull), codeOf(err)]).toEqual([true, true, Code.UNAVAILABLE]);
    expect(is(ErrStorage, ErrDiskFull)).toBe(false);
  });

  test("aliases match in both directions", async () => {
    const old = sentinel({ domain: "old.example.com", reason: "OLD_NAME", message: "" });
    expect(is(await get("renamed"), old)).toBe(true);
    const newer = sentinel({
      domain,
      reason: "NEWER",
      aliases: [{ domain, reason: "USER_GONE" }],
      message: "",
    });
    expect(is(await get("sentinel"), newer)).toBe(true);
  });

  test("a portable class matches, with its declared properties", async () => {
    const err = await get("portable");
    expect(as(err, DriverError)).toBeInstanceOf(DriverError);
    expect([as(err, DriverError).table, codeOf(err)]).toEqual(["users", Code.ABORTED]);
  });

  test("built-in classes match", async () => {
    const err = await get("builtin");
    expect([as(err, RangeError).message, as(err, TypeError).message]).toEqual(["too far", "not a number"]);
    expect(is(err, SyntaxError)).toBe(false);
    expect(rootCause(err)).toBeInstanceOf(TypeError);
    expect(find(err, (link) => link.message === "too far")).toBeInstanceOf(RangeError);
  });

  test("wrap prepends, appends, replaces or only traces, and keeps the identity", async () => {
    const messages = {
      wrapped: "handling request: loading user 42: user is gone",
      traced: "user is gone",
      appended: "user is gone: try later",
      replaced: "no such account",
    };
    for (const [name, message] of Object.entries(messages)) {
      expect(await line(name)).toBe(message);
      expect(is(await get(name), ErrGone)).toBe(true);
    }
  });

  test("each wrap remembers where it was called", async () => {
    const err = await get("wrapped");
    const places = framesOf(err).filter((frame) => frame.function.endsWith("loadUser"));
    expect(places.map((frame) => frame.file)).toEqual(["test/support/cases.js", "test/support/cases.js"]);
    expect(places[0].column).not.toBe(places[1].column);
    expect(format(err, { style: "trail" })).toMatch(/"loading user 42" at test\/support\/cases\.js:\d+/);
  });

  test("wrapThrown wraps what a function threw, and kind adds an identity", async () => {
    const err = await get("deferred");
    expect(await line("deferred")).toMatch(/^reading config: .*JSON/);
    expect([is(err, SyntaxError), is(err, ErrNotValid), codeOf(err)]).toEqual([
      true,
      true,
      Code.INVALID_ARGUMENT,
    ]);
  });

  test("a mask hides from questions, but not from debugging", async () => {
    const err = await get("masked");
    expect([is(err, ErrLocked), is(err, ErrGone), codeOf(err)]).toEqual([false, true, Code.NOT_FOUND]);
    expect(rootCause(err).message).toBe("saving: updating: row is locked");
    expect(is(rootCause(err, { unmask: true }), ErrLocked)).toBe(true);
    expect(walk(err, { unmask: true }).length - walk(err).length).toBe(2);
    expect(format(err)).toContain("caused by Locked (hidden): row is locked");
  });

  test("a mask lets through what it passes", async () => {
    const err = await get("passed");
    expect([is(err, ErrLocked), is(err, ErrGone), codeOf(err)]).toEqual([false, true, Code.NOT_FOUND]);
  });

  test("every member of a join, an AggregateError and a SuppressedError matches", async () => {
    const err = await get("joined");
    expect(await line("joined")).toBe("plain; a: row is locked; more than 1 requests");
    expect([is(err, ErrLocked), as(err, Quota).fields.limit, codeOf(err)]).toEqual([true, 1, Code.ABORTED]);
    expect(as(err, AggregateError).errors).toHaveLength(3);
    for (const name of ["aggregate", "suppressed"]) {
      const both = await get(name);
      expect([is(both, ErrLocked), is(both, ErrGone)]).toEqual([true, true]);
    }
  });

  test("a secondary error is printed and never matched", async () => {
    const err = await get("secondary");
    expect(is(err, ErrLocked)).toBe(false);
    expect(format(err)).toContain("secondary RichError: rolling back");
  });

  test("fields, hints and user messages: the outermost comes first", async () => {
    const err = await get("context");
    expect(fieldsOf(err)).toEqual({ id: 2n, table: "users" });
    expect(hintsOf(err)).toEqual(["ask support", "check the id"]);
    expect(userMessageOf(err)).toBe("Nicht gefunden");
    expect(findDetails(err, LocalizedMessageSchema).map(({ locale }) => locale)).toEqual(["de-DE", "en-US"]);
    expect(toLog(err)).toMatchObject({ reason: "USER_GONE", fields: { id: "2", table: "users" } });
    expect(userMessageOf(await get("wrapped"))).toBeUndefined();
  });

  test("an HTTP status travels exactly", async () => {
    const err = await get("http");
    expect([httpStatusOf(err), codeOf(err), await line("http")]).toEqual([
      410,
      Code.NOT_FOUND,
      "fetching: Gone",
    ]);
  });

  test("standard and custom details are found", async () => {
    const err = await get("details");
    expect(findDetail(err, BadRequestSchema).fieldViolations.map(({ field }) => field)).toEqual(["f0", "f1"]);
    expect(findDetail(err, RetryInfoSchema).retryDelay.seconds).toBe(1n);
    expect(findDetail(err, CustomSchema).note).toBe("mine");
    expect(findDetail(err, ErrorInfoSchema).metadata).toEqual({ limit: "60", plan: "frëe" });
    expect(await line("details")).toBe("über 日本語 🙂 100%: more than 60 requests");
  });
});

test("one trace names each service that the error came through", async () => {
  expect(format(await hop.fail("wrapped"))).toMatch(/--- in gateway ---\n.*--- in users ---\n.*loadUser/s);
});
