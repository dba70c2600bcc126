import { errorMonitor } from "node:events";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { Code, codeOf, findDetail, format, is, isTruncated, wrap } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { withRichErrors } from "errwire/grpc";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { ErrGone, ErrLocked } from "../support/declarations.js";
import { call, connect, KINDS, service } from "../support/probe.js";
import { run } from "../support/run.js";
import { start } from "../support/servers.js";
import { blockSize, sentText, trailerOf } from "../support/wire.js";

const server = await start("server.js", { audience: "internal", service: "users" });
const isStream = (kind) => kind === "serverStream" || kind === "bidi";

async function nextReports(of = server) {
  const all = [];
  await vi.waitFor(async () => expect(all.push(...(await of.reports()))).toBeGreaterThan(0), 10_000);
  return all;
}

afterEach(async () => {
  expect(await server.call("unary", { how: "ok" })).toEqual({ err: null, replies: [{ text: "ok" }] });
  await server.reports();
});

describe.each(KINDS)("%s", (kind) => {
  const reads = kind === "clientStream" || kind === "bidi";
  const ways = ["throw", "reject", "report", "later", "emit", "destroy", "twice", ...(reads ? ["loop"] : [])];

  test("a success is left alone", async () => {
    const { err, replies } = await server.call(kind, { how: "ok", replies: 2 });
    expect([err, replies.length, await server.reports()]).toEqual([null, isStream(kind) ? 2 : 1, []]);
  });

  test.each(ways)("%s: the written messages, then the whole error, and one onError", async (how) => {
    const { err, replies } = await server.call(kind, { error: "wrapped", how, replies: 3 });
    expect(replies).toHaveLength(isStream(kind) ? 3 : 0);
    expect([err.code, is(err, ErrGone)]).toEqual([Code.NOT_FOUND, true]);
    expect(await server.reports()).toMatchObject([
      {
        message: "handling request: loading user 42: user is gone",
        method: `/probe.v1.ProbeService/${kind[0].toUpperCase()}${kind.slice(1)}`,
        code: Code.NOT_FOUND,
        ended: false,
      },
    ]);
  });

  test("an error arrives after the handler destroyed the stream", async () => {
    expect(is((await server.call(kind, { error: "sentinel", how: "destroyFirst" })).err, ErrGone)).toBe(true);
  });

  test.each([
    ["string", Code.UNKNOWN, "boom"],
    ["symbol", Code.UNKNOWN, "Symbol(boom)"],
    ["hostile", Code.UNKNOWN, "[object Object]"],
    ["realm", Code.UNKNOWN, "elsewhere"],
    ["cutEmoji", Code.NOT_FOUND, "cut \ufffd"],
    ["plainMetadata", Code.NOT_FOUND, "oops"],
    ["reservedMetadata", Code.NOT_FOUND, "gone"],
    ["repeatedMetadata", Code.NOT_FOUND, "gone"],
    ["dbCode", Code.UNKNOWN, "duplicate key"],
    ["zeroCode", Code.UNKNOWN, "zero"],
    ["abort", Code.CANCELLED, "This operation was aborted"],
  ])("%s gives a sound status", async (error, code, details) => {
    for (const how of ["throw", "reject", "later", "destroy"]) {
      const { err } = await server.call(kind, { error, how });
      expect([err.code, codeOf(err), err.details]).toEqual([code, code, details]);
      expect(sentText(err)).not.toContain("SECRET");
    }
  });

  test.each(["undefined", "null"])("a thrown %s is UNKNOWN", async (error) => {
    for (const how of ["throw", "reject"])
      expect((await server.call(kind, { error, how })).err.code).toBe(Code.UNKNOWN);
  });

  test("details are intact beside a message that was cut inside an emoji", async () => {
    const { err } = await server.call(kind, { error: "cutEmoji", how: "later" });
    expect([is(err, ErrGone), findDetail(err, BadRequestSchema).fieldViolations.length]).toEqual([true, 1]);
  });

  test.each([
    ["long", 100_000],
    ["violations", 2000],
    ["deep", 10_000],
  ])("%s of %i arrives with its identity", async (error, size) => {
    const { err } = await server.call(kind, { error, size, replies: 1 });
    expect([err.code, is(err, ErrGone), isTruncated(err)]).toEqual([Code.NOT_FOUND, true, true]);
    expect(blockSize(err)).toBeLessThanOrEqual(4096);
  });

  test("an error after the end goes to onError alone", async () => {
    expect((await server.call(kind, { error: "native", how: "afterEnd" })).err).toBeNull();
    expect(await nextReports()).toMatchObject([{ message: "SECRET", ended: true }]);
  });

  test("an error after a cancellation goes to onError alone", async () => {
    const started = (call) => call.on("metadata", () => call.cancel());
    const { err } = await server.call(kind, { error: "native", how: "afterCancel" }, { started });
    expect(err.code).toBe(Code.CANCELLED);
    expect(await nextReports()).toMatchObject([{ message: "SECRET", ended: true }]);
  });

  test("a plain status answers as it does without errwire", async () => {
    const { err } = await server.call(kind, { error: "plainError", how: "report" });
    expect([err.code, err.details, err.metadata.get("x-own")]).toEqual([3, "bad id", ["1"]]);
    expect(trailerOf(err)).toBeUndefined();
  });
});

test.each(["serverStream", "bidi"])(
  "%s: a pipeline whose source fails ends with that error",
  async (kind) => {
    const { err, replies } = await server.call(kind, { error: "sentinel", how: "pipeline" });
    expect([replies, is(err, ErrGone)]).toEqual([[{ text: "piped" }], true]);
    expect(await server.reports()).toHaveLength(1);
  },
);

describe("a request stream that one of Node's helpers destroys", () => {
  test("a handler that stops reading still succeeds", async () => {
    expect(await server.call("clientStream", { how: "stopsReading" })).toEqual({
      err: null,
      replies: [{ text: "ok" }],
    });
    expect(await server.reports()).toEqual([]);
  });

  test("the handler's own answer wins over the pipeline's error", async () => {
    expect(
      is((await server.call("clientStream", { error: "sentinel", how: "sinkFails" })).err, ErrGone),
    ).toBe(true);
    expect(await server.reports()).toHaveLength(1);
  });

  test("without an answer, the error goes out", async () => {
    expect(
      is((await server.call("clientStream", { error: "sentinel", how: "destroyHeard" })).err, ErrGone),
    ).toBe(true);
  });
});

test("the trailers of an end that follows the error arrive", async () => {
  const { err } = await server.call("serverStream", {
    error: "sentinel",
    how: "endsWithTrailers",
    replies: 1,
  });
  expect([is(err, ErrGone), err.metadata.get("x-given")]).toEqual([true, ["2"]]);
});

test("a handler behind a getter is wrapped, as a compiled module has them", () => {
  const unary = () => Promise.reject(ErrGone);
  const wrapped = withRichErrors(Object.defineProperty({}, "unary", { get: () => unary }));
  return expect(new Promise((done) => wrapped.unary({}, done))).resolves.toMatchObject({
    code: Code.NOT_FOUND,
  });
});

describe.each(["unary", "clientStream"])("%s with trailers", (kind) => {
  test("the callback's trailers arrive beside the error's own", async () => {
    const { err } = await server.call(kind, { error: "plainError", how: "trailers" });
    expect(err.metadata.getMap()).toMatchObject({ "x-own": "1", "x-given": "2" });
    const rich = (await server.call(kind, { error: "sentinel", how: "trailers" })).err;
    expect([is(rich, ErrGone), rich.metadata.get("x-given")]).toEqual([true, ["2"]]);
  });

  test("they count against the budget, and are left as they are", async () => {
    const { err } = await server.call(kind, { error: "violations", size: 500, how: "bigTrailers" });
    expect(err.metadata.get("x-given")[0]).toHaveLength(2000);
    expect(blockSize(err)).toBeLessThanOrEqual(4096);
    expect(is(err, ErrGone)).toBe(true);
  });

  test("the handler's own status details join the error's in one value", async () => {
    const { err } = await server.call(kind, { error: "sentinel", how: "ownDetails" });
    expect(err.metadata.get("grpc-status-details-bin")).toHaveLength(1);
    expect([is(err, ErrGone), findDetail(err, BadRequestSchema).fieldViolations.length]).toEqual([true, 1]);
  });
});

describe.each(KINDS)("whatever listens to a %s call", (kind) => {
  const secret = () => wrap(ErrGone, "SECRET");
  const SENT = [[Code.NOT_FOUND, "user is gone"]];

  /** Makes one call to a server in this process, whose listeners are there before errwire is, as a tracer's are. */
  async function heard(handler) {
    const [monitored, reported] = [[], []];
    const wrapped = withRichErrors({ handler }, { onError: (err) => void reported.push(err) });
    const local = new Server();
    local.addService(service, {
      [kind](call, callback) {
        call.on(errorMonitor, (err) => monitored.push([err.code, err.message]));
        wrapped.handler(call, callback);
      },
    });
    const credentials = ServerCredentials.createInsecure();
    const port = await new Promise((done) =>
      local.bindAsync("127.0.0.1:0", credentials, (_, it) => done(it)),
    );
    const client = connect(`127.0.0.1:${port}`);
    onTestFinished(() => void [client.close(), local.forceShutdown()]);
    const { err } = await call(client, kind, {});
    return { sent: err ? [[err.code, err.details]] : [], monitored, reports: reported.length };
  }

  test.each([
    ["a rejection", () => Promise.reject(secret())],
    ["a callback", (call, callback) => (callback ? callback(secret()) : call.emit("error", secret()))],
    ["emit", (call) => call.emit("error", secret())],
    ["destroy", (call) => call.destroy(secret())],
    ["a rejection after destroy", (call) => call.destroy() && Promise.reject(secret())],
    ["emit without listeners", (call) => call.removeAllListeners("error").emit("error", secret())],
  ])("sees the status that was sent after %s, once", async (_how, handler) => {
    expect(await heard(handler)).toEqual({ sent: SENT, monitored: SENT, reports: 1 });
  });

  test("gets it as the error event, and may hand it back or throw", async () => {
    const events = [];
    const handler = (call, callback) => {
      call.on("error", (err) => {
        events.push([err.code, err.message]);
        if (callback) callback(err);
        else call.destroy(err);
        throw new Error("listener broke");
      });
      call.emit("error", secret());
    };
    expect([await heard(handler), events]).toEqual([{ sent: SENT, monitored: SENT, reports: 1 }, SENT]);
  });

  test("hears nothing of an error that came too late to be sent", async () => {
    const handler = async (call, callback) => {
      if (callback) callback(null, {});
      else call.end();
      await new Promise(process.nextTick);
      call.emit("error", secret());
    };
    expect(await heard(handler)).toEqual({ sent: [], monitored: [], reports: 1 });
  });

  test("sees it too where a handler is wrapped twice", async () => {
    const { handler } = withRichErrors({ handler: () => Promise.reject(secret()) });
    const { sent, monitored } = await heard(handler);
    expect([sent, monitored.at(-1)]).toEqual([SENT, SENT[0]]);
  });
});

describe("hooks", () => {
  test("audience as a function decides for each call, and anything but internal is public", async () => {
    const { call } = await start("server.js", { hooks: "byHeader" });
    const details = async (headers) => (await call("unary", { error: "native" }, { headers })).err.details;
    expect(await details({ "x-audience": "internal" })).toBe("SECRET");
    expect(await details({ "x-audience": "INTERNAL" })).toBe("unknown error");
    expect(await details({})).toBe("unknown error");
  });

  test("mapError translates, and a nullish result keeps the error", async () => {
    const mapping = await start("server.js", { hooks: "mapping" });
    expect(is(await mapping.fail("dbCode"), ErrLocked)).toBe(true);
    expect(await mapping.reports()).toMatchObject([{ code: Code.ABORTED, thrownCode: Code.UNKNOWN }]);
    expect(is(await mapping.fail("sentinel"), ErrGone)).toBe(true);
  });

  test.each(["throwing", "rejecting"])("%s hooks change nothing, and mean public", async (hooks) => {
    const broken = await start("server.js", { hooks });
    const err = await broken.fail("wrapped");
    expect([is(err, ErrGone), format(err, { style: "line" })]).toEqual([true, "user is gone"]);
    await vi.waitFor(() => expect(broken.stderr()).toContain("errwire: onError threw"));
    expect((await broken.call("unary", { how: "ok" })).err).toBeNull();
  });

  test("the default onError says when a received error went out as INTERNAL", async () => {
    const gateway = await start("hop.js", { upstream: server.address, logs: true });
    expect((await gateway.fail("sentinel")).code).toBe(Code.INTERNAL);
    await vi.waitFor(() =>
      expect(gateway.stderr()).toContain("failed (sent as INTERNAL: see the relay option): [NOT_FOUND]"),
    );
  });

  test("the default onError logs what was withheld as a fault, and nothing else", async () => {
    const logging = await start("server.js", { hooks: "default" });
    await logging.fail("sentinel");
    expect((await logging.fail("native")).details).toBe("unknown error");
    await vi.waitFor(() => expect(logging.stderr()).toContain("cases.js"));
    expect(logging.stderr()).toMatch(/^errwire: \/probe.v1.ProbeService\/Unary failed: \[UNKNOWN\] SECRET\n/);
    expect(logging.stderr()).not.toContain("user is gone");
  });
});

test.each([
  [{ audience: "private" }, /audience must be "public", "internal" or a function/],
  [{ maxBytes: 0 }, /maxBytes must be a positive number/],
  [{ relay: "users.example.com" }, /relay must be true, false or a list of domains/],
  [{ onerror() {} }, /unknown option "onerror"; use .*onError/],
])("a wrong option throws a TypeError that names the mend: %o", (options, message) => {
  expect(() => withRichErrors({}, options)).toThrow(TypeError);
  expect(() => withRichErrors({}, options)).toThrow(message);
});

test("a successful call captures no stack", () => {
  const callback = vi.fn();
  withRichErrors({ unary: (_call, done) => done(null, "reply") }).unary({}, callback);
  expect(callback.mock.calls[0].slice(0, 2)).toEqual([null, "reply"]);

  const script = `let captures = 0;
Error.captureStackTrace = () => captures++;
const { wrap, ErrNotFound } = await import("errwire");
const { withRichErrors } = await import("errwire/grpc");
const service = withRichErrors({ good: (_call, done) => done(null), bad: (_call, done) => done(wrap(ErrNotFound)) });
for (const name of ["good", "bad"]) {
  captures = 0;
  service[name]({}, () => console.log(name, "captures " + captures));
}`;
  expect(run(process.execPath, ["--input-type=module", "-e", script])).toBe(
    "good captures 0\nbad captures 1\n",
  );
});

test("an internal server words an error for the public where a gateway's header costs it the envelope", async () => {
  const headers = { "grpcgateway-user-agent": "curl" };
  const { err } = await server.call("unary", { error: "wrapped" }, { headers });
  expect([is(err, ErrGone), err.details]).toEqual([true, "user is gone"]);
  expect(sentText(err)).not.toMatch(/loading|Envelope/);
});

test("an edge that forwards grpc-gateway's headers is answered as without them", async () => {
  const headers = { "grpcgateway-user-agent": "curl", "x-forwarded-host": "example.com" };
  const { err } = await server.call("unary", { error: "wrapped" }, { headers });
  expect([is(err, ErrGone), err.details]).toEqual([true, "handling request: loading user 42: user is gone"]);
  expect(sentText(err)).toContain("Envelope");
});
