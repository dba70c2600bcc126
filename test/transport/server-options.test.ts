import {
  as,
  Code,
  codeOf,
  ErrBadRequest,
  findDetail,
  format,
  httpStatusOf,
  is,
  isTruncated,
  toLog,
} from "errwire";
import { BadRequestSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { fail } from "../support/clients.js";
import { ErrBilling, ErrDiskFull, ErrGone, ErrLocked, ErrStorage, Quota } from "../support/declarations.js";
import { Deadlock, OverBurst } from "../support/errors.js";
import { FRAMEWORKS, serve } from "../support/serve.js";
import { blockSize } from "../support/wire.js";

const line = (err) => format(err, { style: "line" });
const violationsIn = (err) => findDetail(err, BadRequestSchema).fieldViolations;
const upstreams = await serve("grpc", "internal", "public");

describe.each(FRAMEWORKS)("%s", async (framework) => {
  const servers = await serve(
    framework,
    "public",
    "internal",
    "relayTargets",
    "relayOne",
    "relayCode",
    "mapping",
  );

  describe.each(["internal", "public"])("relay from an upstream that is %s", (audience) => {
    const through = (name, error) =>
      servers[name].fail(error, { via: [{ ...upstreams[audience], as: "SECRET" }] });

    test.each([
      ["a class", "quota", Quota, "more than 60 requests"],
      ["a class's child", "burst", OverBurst, "over the burst"],
      ["a sentinel's child", "child", ErrDiskFull, "disk is full"],
      ["a domain beside them", "billing", ErrBilling, "card declined"],
    ])("lets %s through", async (_, error, target, message) => {
      const err = await through("relayTargets", error);
      expect([is(err, target), line(err)]).toEqual([true, message]);
      expect(format(err)).not.toContain("SECRET");
    });

    test.each(["wrapped", "plain", "native", "invalid"])(
      "withholds %s, which is not listed",
      async (error) => {
        const err = await through("relayTargets", error);
        expect([codeOf(err), line(err), toLog(err).reason]).toEqual([
          Code.INTERNAL,
          "internal error",
          undefined,
        ]);
      },
    );

    test("lets a listed error through without a kind that is not listed", async () => {
      const err = await through("relayOne", "quotaOfKind");
      expect([as(err, Quota)?.fields.limit, codeOf(err), is(err, ErrStorage)]).toEqual([60, 8, false]);
      expect(is(await through("relayTargets", "quotaOfKind"), ErrStorage)).toBe(true);
    });

    test("a sentinel that matches by code lets that code through", async () => {
      expect(line(await through("relayCode", "plain"))).toBe("no such row");
      expect(is(await through("relayCode", "wrapped"), ErrGone)).toBe(true);
      expect(codeOf(await through("relayCode", "quota"))).toBe(Code.INTERNAL);
    });
  });

  test("mapError gets the call", async () => {
    const { err, reported } = await servers.mapping.observe("native", { headers: { "x-map": "1" } });
    expect([is(err, ErrLocked), reported[0].mapped]).toEqual([true, true]);
    expect(codeOf(await servers.mapping.fail("native"))).toBe(Code.UNKNOWN);
  });

  test("a portable class's message is for public callers, and its own for internal ones", async () => {
    const err = await servers.public.fail("deadlock");
    expect([is(err, Deadlock), line(err)]).toEqual([true, "users is busy"]);
    expect(format(err)).not.toContain("SECRET");
    expect(line(await servers.internal.fail("deadlock"))).toBe("SECRET");
  });

  test.each(["public", "internal"])("%s: nothing that was written to a sentinel is sent", async (name) => {
    const err = await servers[name].fail("scribbled");
    expect([is(err, ErrGone), codeOf(err), httpStatusOf(err)]).toEqual([true, Code.NOT_FOUND, 404]);
    expect(toLog(err).chain).toEqual(toLog(await servers[name].fail("sentinel")).chain);
    expect(`${err.metadata?.get("x-own") ?? ""}`).toBe("");
  });

  test("badRequest arrives with its paths", async () => {
    const err = await servers.public.fail("invalid", { size: 2 });
    expect([is(err, ErrBadRequest), httpStatusOf(err)]).toEqual([true, 400]);
    expect(violationsIn(err).map(({ field }) => field)).toEqual(["rows[0].email", "rows[1].email"]);
  });

  test.runIf(framework !== "http")("trailers keep to 4,096 bytes", async () => {
    const err = await fail({ ...servers.public, framework: "grpc" }, "invalid", { size: 1000 });
    expect(isTruncated(err)).toBe(true);
    expect(blockSize(err)).toBeLessThanOrEqual(4096);
  });
});
