// What every framework's server adapter does alike, seen by a plain grpc-js client.
import { readFileSync } from "node:fs";
import { as, Code, format, framesOf, is, isTruncated } from "errwire";
import { describe, expect, test } from "vitest";
import { ErrGone, Quota } from "../support/declarations.js";
import { KINDS } from "../support/probe.js";
import { start } from "../support/servers.js";
import { blockSize, sentText } from "../support/wire.js";

const upstream = (await start("server.js", { audience: "internal" })).address;

/** Over gRPC, Connect before 2.0.2 drops every error's metadata. */
const connectSendsMetadata = !/^2\.0\.[01]$/.test(
  JSON.parse(readFileSync("node_modules/@connectrpc/connect/package.json", "utf8")).version,
);

describe.each(["connect", "nice", "nest"])("%s", async (framework) => {
  const internal = await start("frameworks.js", {
    framework,
    upstream,
    audience: "internal",
    service: "users",
  });
  const open = await start("frameworks.js", { framework, upstream });

  test.each(KINDS)(
    "%s: a thrown error arrives whole, after the replies, and is reported once",
    async (kind) => {
      await internal.reports();
      const { err, replies } = await internal.call(kind, { error: "quota", replies: 2 });
      expect(replies).toHaveLength(kind === "serverStream" || kind === "bidi" ? 2 : 0);
      expect([err.code, as(err, Quota).fields.limit]).toEqual([Code.RESOURCE_EXHAUSTED, 60]);
      expect(format(err, { style: "line" })).toBe("checking quota: more than 60 requests");
      expect(framesOf(err)[0].file).toBe("test/support/cases.js");
      expect(await internal.reports()).toMatchObject([
        {
          method: expect.stringMatching(new RegExp(`^/probe.v1.ProbeService/${kind}$`, "i")),
          code: 8,
          ended: false,
        },
      ]);
    },
  );

  test("a success is left alone", async () => {
    expect(await open.call("unary", { how: "ok" })).toEqual({ err: null, replies: [{ text: "ok" }] });
    expect((await open.call("serverStream", { how: "ok", replies: 2 })).replies).toHaveLength(2);
  });

  test("the default audience is public", async () => {
    const err = await open.fail("wrapped");
    expect([is(err, ErrGone), err.details, framesOf(err)]).toEqual([true, "user is gone", []]);
    expect(await open.fail("native")).toMatchObject({ code: Code.UNKNOWN, details: "unknown error" });
  });

  test.each([
    ["string", Code.UNKNOWN],
    ["undefined", Code.UNKNOWN],
    ["dbCode", Code.UNKNOWN],
    ["cutEmoji", Code.NOT_FOUND],
  ])("%s gives a sound status", async (error, code) => {
    expect((await internal.fail(error)).code).toBe(code);
    expect((await internal.reports()).at(-1).code).toBe(code);
  });

  test.each([
    ["cjk", 100_000],
    ["violations", 2000],
  ])("%s of %i keeps to the budget", async (error, size) => {
    const err = await internal.fail(error, size);
    expect([is(err, ErrGone), isTruncated(err)]).toEqual([true, true]);
    expect(blockSize(err)).toBeLessThanOrEqual(4096);
  });

  test("the framework's own error is a plain status, also inside a wrap", async () => {
    for (const name of ["own", "wrappedOwn"]) {
      const err = await open.fail(name);
      expect([err.code, err.details, sentText(err).includes("SECRET")]).toEqual([
        Code.PERMISSION_DENIED,
        "own text",
        false,
      ]);
    }
    if (framework === "nest" || (framework === "connect" && connectSendsMetadata))
      expect((await open.fail("own")).metadata.get("x-own")).toEqual(["1"]);
  });

  test("an error that its client delivered counts as received", async () => {
    expect(await open.fail("received")).toMatchObject({ code: Code.INTERNAL, details: "internal error" });
    expect(await internal.fail("received")).toMatchObject({ code: Code.NOT_FOUND, details: "no such row" });
  });

  if (framework !== "nest") return;

  test("an RpcException of a text or of an error keeps its meaning", async () => {
    expect(await open.fail("text")).toMatchObject({ code: Code.UNKNOWN, details: "just text" });
    const err = await open.fail("holding");
    expect([is(err, ErrGone), err.details]).toEqual([true, "user is gone"]);
  });
});
