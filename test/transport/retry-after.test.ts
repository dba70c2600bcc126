import { Metadata } from "@grpc/grpc-js";
import {
  Code,
  decode,
  encode,
  findDetails,
  fromStatus,
  is,
  mask,
  portable,
  RichError,
  retryAfterOf,
  toStatus,
  wrap,
} from "errwire";
import { toConnectError } from "errwire/connect";
import { RetryInfoSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { describe, expect, test } from "vitest";
import { fail, fetchFailure, requestFor } from "../support/clients.js";
import { domain, ErrGone, Quota } from "../support/declarations.js";
import { ErrBusy, ErrVeryBusy, errors } from "../support/errors.js";
import { dropsMetadata, sendsHeaders } from "../support/framework-limits.js";
import { call, connect } from "../support/probe.js";
import { GRPC_FRAMEWORKS, serve } from "../support/serve.js";
import { blockSize } from "../support/wire.js";

const PUSHBACK = "grpc-retry-pushback-ms";
const upstream = (await serve("grpc", "internal")).internal;

class Throttled extends Error {}
portable(Throttled, { domain, reason: "THROTTLED", retryAfter: 40 });

describe.each([
  ["the local error", (err) => err],
  ["after a public hop", (err) => fromStatus(toStatus(err))],
  ["after a queue", (err) => decode(encode(err))],
])("retryAfterOf %s", (_, hop) => {
  test.each([
    ["a wrap", wrap(ErrGone, { retryAfter: 2500 }), 2500],
    ["a RichError", new RichError("busy", { retryAfter: 0.25 }), 0.25],
    ["a class", new Quota({ limit: 1 }, { retryAfter: 86_400_001 }), 86_400_001],
    ["a mask", mask(ErrBusy, { retryAfter: 7 }), 7],
    ["a sentinel's default", ErrBusy, 300],
    ["a parent's default", ErrVeryBusy.create(), 300],
    ["a kind's default", wrap(new Error("x"), { kind: ErrBusy }), 300],
    ["a portable class's default", new Throttled(), 40],
    ["zero over a default", ErrBusy.create(undefined, { retryAfter: 0 }), 0],
    ["the outermost", wrap(ErrBusy, { retryAfter: 9 }), 9],
    ["an attached RetryInfo", errors.waitAttached(), 2000],
    ["a masked error", mask(ErrBusy), undefined],
    ["none", ErrGone, undefined],
  ])("%s", (_name, err, milliseconds) => {
    expect(retryAfterOf(hop(err))).toBe(milliseconds);
  });
});

test.each([-1, Number.NaN, Number.POSITIVE_INFINITY, "5", new Date(0)])("%s is no delay", (retryAfter) => {
  expect(() => wrap(ErrGone, { retryAfter })).toThrow(/retryAfter must be a number of milliseconds/);
});

test("the converters send the pushback too, rounded up and within a timer's range", () => {
  for (const [retryAfter, text] of [
    [0, "0"],
    [0.2, "1"],
    [1e12, "2147483647"],
  ]) {
    const err = wrap(ErrGone, { retryAfter });
    expect(toServiceError(err).metadata.get(PUSHBACK)).toEqual([text]);
    expect(toConnectError(err).metadata.get(PUSHBACK)).toBe(text);
  }
});

test("the pushback takes the place of the handler's own, since a client ignores two", () => {
  const metadata = new Metadata();
  metadata.set(PUSHBACK, "1");
  expect(toServiceError(Object.assign(ErrBusy.create(), { metadata })).metadata.get(PUSHBACK)).toEqual([
    "300",
  ]);
});

describe.each(GRPC_FRAMEWORKS)("%s", async (framework) => {
  const pushback = dropsMetadata(framework) ? [] : ["1500"];
  const servers = await serve(framework, "public", "internal", "relayAll");
  const byGrpcJs = (name, ...args) => fail({ ...servers[name], framework: "grpc" }, ...args);

  test.each(["public", "internal"])("%s: the delay is a RetryInfo and a pushback", async (name) => {
    const err = await byGrpcJs(name, "wait", { size: 1500 });
    expect(err.metadata.get(PUSHBACK)).toEqual(pushback);
    expect(findDetails(err, RetryInfoSchema)).toMatchObject([{ retryDelay: { seconds: 1n, nanos: 5e8 } }]);
    expect(retryAfterOf(await servers[name].fail("busy"))).toBe(300);
  });

  test("the pushback counts towards the budget", async () => {
    for (const size of [1400, 1500, 1600, 1700, 100_000]) {
      const err = await byGrpcJs("public", "waitLarge", { size });
      expect([err.metadata.get(PUSHBACK), retryAfterOf(err), is(err, ErrBusy)]).toEqual([
        pushback,
        1500,
        true,
      ]);
      expect(blockSize(err)).toBeLessThanOrEqual(4096);
    }
  });

  test.each([
    ["attached", "internal", "waitAttached", [], 2000],
    ["masked", "internal", "waitMasked", [], undefined],
    ["received", "internal", "busy", [upstream], 300],
    ["relayed", "relayAll", "busy", [{ ...upstream, as: "calling" }], 300],
    ["withheld", "public", "busy", [upstream], undefined],
  ])("a delay that was %s sends no pushback", async (_, name, error, via, delay) => {
    const err = await byGrpcJs(name, error, { via });
    expect([err.code, err.metadata.get(PUSHBACK), retryAfterOf(err)]).toEqual([Code.UNAVAILABLE, [], delay]);
  });

  test("a grpc-js client with a retry policy waits as it is told", async () => {
    const retryPolicy = {
      maxAttempts: 3,
      initialBackoff: "0.001s",
      maxBackoff: "0.001s",
      backoffMultiplier: 1,
      retryableStatusCodes: ["UNAVAILABLE"],
    };
    const config = JSON.stringify({
      loadBalancingConfig: [],
      methodConfig: [{ name: [{ service: "probe.v1.ProbeService" }], retryPolicy }],
    });
    const client = connect(servers.public.address, { "grpc.service_config": config });
    await servers.events();
    const { err } = await call(client, "unary", requestFor("busy"));
    client.close();
    const times = (await servers.events()).flatMap(({ calledAt }) => calledAt ?? []);
    expect([is(err, ErrBusy), times.length]).toEqual([true, sendsHeaders(framework) ? 1 : 3]);
    // A timer may fire a moment early by another process's clock.
    for (let i = 1; i < times.length; i++) expect(times[i] - times[i - 1]).toBeGreaterThan(280);
  });

  if (framework !== "connect") return;

  test("Connect's own protocol gets Retry-After", async () => {
    const err = await fail({ ...servers.public, framework: "connectProtocol" }, "wait", { size: 1500 });
    expect([err.metadata.get("retry-after"), err.metadata.get(PUSHBACK)]).toEqual(["2", null]);
    expect(retryAfterOf(err)).toBe(1500);
  });
});

describe("http", async () => {
  const server = (await serve("http", "public")).public;

  test.each([
    [0, "0"],
    [1, "1"],
    [2000, "2"],
    [2001, "3"],
  ])("%i ms is a Retry-After of %s, and the body keeps the exact delay", async (size, seconds) => {
    const response = await fetchFailure(server.address, requestFor("wait", { size }));
    expect([response.status, response.headers.get("retry-after")]).toEqual([503, seconds]);
    expect(retryAfterOf(await server.fail("wait", { size }))).toBe(size);
  });

  test("a delay that was withheld gives no Retry-After", async () => {
    const response = await fetchFailure(server.address, requestFor("busy", { via: [upstream] }));
    expect([response.status, response.headers.get("retry-after")]).toEqual([503, null]);
  });
});
