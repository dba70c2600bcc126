// Each cell of the table in docs/limits.md, on the bytes that a real server sent.
import { Code, codeOf, detail, ErrUnauthorized, fromStatus, is, join, toStatus, wrap } from "errwire";
import { ErrorInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { domain, ErrBilling, ErrGone } from "../support/declarations.js";
import { raw, start } from "../support/servers.js";
import { bytesOf, editEnvelope, sentText, statusOf, trailerOf, typesIn } from "../support/wire.js";

const internal = await start("server.js", { audience: "internal", service: "users-service" });
const open = await start("server.js", { service: "users-service" });

test.each([
  // What, in which error, a text that shows it, and who gets it.
  ["an identity", "wrapped", "USER_GONE", "both"],
  ["an identity below the first", "joined", "QUOTA_EXCEEDED", "both"],
  ["a parent's identity", "child", "STORAGE", "both"],
  ["a declared field", "quota", "free", "both"],
  ["a portable class's field", "portable", "table", "both"],
  ["a typed detail", "details", "is wrong", "both"],
  ["a user message", "context", "Nicht gefunden", "both"],
  ["a hint", "context", "check the id", "both"],
  ["a sentinel's message", "wrapped", "user is gone", "both"],
  ["the message of create", "created", "user 42 is gone", "both"],
  ["a declared class's message", "quota", "more than 60 requests", "both"],
  ["the message of a RichError with a code", "coded", "no such page", "both"],
  ["a plain status's message", "plain", "no such row", "both"],
  ["the message of a RichError with a fault's code", "fault", "invariant broke", "internal"],
  ["the message of a RichError without a code", "codeless", "invariant broke", "internal"],
  ["a wrap's text", "wrapped", "loading user 42", "internal"],
  ["a wrap's replacement text", "replaced", "no such account", "internal"],
  ["a wrap's fields", "context", "table", "internal"],
  ["a mask's text", "masked", "saving", "internal"],
  ["a mask's fields", "masked", "attempt", "internal"],
  ["a portable class's message", "portable", "deadlock", "internal"],
  ["a foreign error's name", "foreign", "HttpError", "internal"],
  ["a foreign error's message", "foreign", "socket hang up", "internal"],
  ["a foreign error's code", "foreign", "ECONNRESET", "internal"],
  ["frames", "wrapped", "test/support/cases.js", "internal"],
  ["DebugInfo", "debug", "SECRET", "internal"],
  ["the service's name", "wrapped", "users-service", "internal"],
  ["a masked error", "masked", "LOCKED", "internal"],
  ["a secondary error", "secondary", "LOCKED", "internal"],
  ["another property of a foreign error", "foreign", "SECRET", "nobody"],
  ["another property of a portable class", "portable", "SECRET", "nobody"],
  ["the project's own path", "wrapped", `${process.cwd()}/`, "nobody"],
])("%s (%s: %s) goes to %s", async (_, error, text, who) => {
  expect(sentText(await open.fail(error)).includes(text)).toBe(who === "both");
  expect(sentText(await internal.fail(error)).includes(text)).toBe(who !== "nobody");
});

test("the code goes to both, with a fixed text where no message may", async () => {
  expect(await open.fail("portable")).toMatchObject({ code: Code.ABORTED, details: "aborted" });
  expect(await open.fail("native")).toMatchObject({ code: Code.UNKNOWN, details: "unknown error" });
  expect(await internal.fail("portable")).toMatchObject({
    code: Code.ABORTED,
    details: "querying: deadlock",
  });
});

test("the envelope is left out where the standard details say everything", async () => {
  expect(typesIn(statusOf(trailerOf(await open.fail("wrapped"))))).toEqual(["ErrorInfo"]);
  expect(typesIn(statusOf(trailerOf(await open.fail("quota"))))).toEqual(["ErrorInfo", "Envelope"]);
  expect(trailerOf(await open.fail("native"))).toBeUndefined();
});

test("with envelope: false only the first identity travels", async () => {
  const err = await (await start("server.js", { audience: "internal", envelope: false })).fail("joined");
  expect(typesIn(statusOf(trailerOf(err)))).toEqual(["ErrorInfo"]);
  expect(sentText(err)).not.toContain("QUOTA_EXCEEDED");
});

describe("a received error", async () => {
  const upstream = (await start("raw-server.js")).address;
  const hops = {};
  const configs = {
    internal: { audience: "internal" },
    closed: {},
    all: { relay: true },
    listed: { relay: [domain] },
    unlisted: { relay: ["billing.example.com"] },
  };
  for (const [name, config] of Object.entries(configs))
    hops[name] = await start("hop.js", { upstream, ...config });
  const through = async (name, status) =>
    (await hops[name].call("unary", raw(status.code, status.message, bytesOf(status)))).err;

  const future = (text) => [{ no: 99, wireType: 2, data: Buffer.from([text.length, ...Buffer.from(text)]) }];
  const status = editEnvelope(
    toStatus(
      wrap(ErrGone, "loading", {
        details: [{ typeUrl: "example.com/who.Knows", value: Buffer.from("\n\x03abc") }],
      }),
      { audience: "internal", service: "users-service" },
    ),
    (envelope) => {
      envelope.$unknown = future("NEW-1");
      envelope.nodes[1].$unknown = future("NEW-2");
      envelope.nodes[1].identities[0].$unknown = future("NEW-3");
    },
  );

  test("goes whole to an internal caller, with what the hop does not know", async () => {
    const text = sentText(await through("internal", status));
    for (const part of ["USER_GONE", "loading", "users-service", "who.Knows", "NEW-1", "NEW-2", "NEW-3"]) {
      expect(text).toContain(part);
    }
  });

  test.each(["all", "listed"])("is relayed by the public rules with relay %s", async (name) => {
    const err = await through(name, status);
    expect([err.code, err.details, is(err, ErrGone)]).toEqual([Code.NOT_FOUND, "user is gone", true]);
    expect(sentText(err)).toContain("who.Knows");
    expect(sentText(err)).not.toMatch(/loading|users-service|NEW-|audience\.test/);
  });

  test.each(["closed", "unlisted"])("is INTERNAL and nothing else with relay %s", async (name) => {
    const err = await through(name, status);
    expect([err.code, err.details, trailerOf(err)]).toEqual([Code.INTERNAL, "internal error", undefined]);
  });

  test.each([
    [Code.UNAUTHENTICATED, Code.INTERNAL],
    [Code.UNAVAILABLE, Code.UNAVAILABLE],
    [Code.DEADLINE_EXCEEDED, Code.DEADLINE_EXCEEDED],
    [Code.CANCELLED, Code.CANCELLED],
  ])("that is not relayed turns code %i into %i", async (code, expected) => {
    const err = await through("closed", { code, message: "SECRET" });
    expect([err.code, sentText(err).includes("SECRET")]).toEqual([expected, false]);
  });

  test("from a foreign peer is relayed by its ErrorInfo's domain", async () => {
    const foreign = {
      code: 5,
      message: "no user",
      details: [detail(ErrorInfoSchema, { domain, reason: "USER_GONE" })],
    };
    expect(await through("listed", foreign)).toMatchObject({ code: 5, details: "no user" });
    expect((await through("listed", { code: 5, message: "bare" })).code).toBe(Code.INTERNAL);
  });

  test.each(Object.keys(configs))("never brings the upstream's other metadata along (%s)", async (name) => {
    const { metadata } = await through(name, status);
    expect([
      metadata.get("x-upstream"),
      metadata.get("content-type").length,
      metadata.get("date").length,
    ]).toEqual([[], 1, 1]);
  });

  test("inside a relayed one, a link of an unlisted domain is withheld", () => {
    const received = fromStatus(
      toStatus(ErrGone.create("gone", { cause: ErrBilling }), { audience: "internal" }),
    );
    const back = fromStatus(toStatus(received, { relay: [domain] }));
    expect([is(back, ErrGone), is(back, ErrBilling)]).toEqual([true, false]);
  });

  test("does not hide the hop's own identity or code", () => {
    const received = fromStatus({ code: Code.UNAUTHENTICATED, message: "SECRET", details: [] });
    for (const err of [wrap(received, { kind: ErrGone }), join(ErrGone, received)]) {
      const back = fromStatus(toStatus(err));
      expect([codeOf(back), is(back, ErrGone), is(back, ErrUnauthorized)]).toEqual([
        Code.NOT_FOUND,
        true,
        false,
      ]);
    }
  });
});
