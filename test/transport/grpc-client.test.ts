import { credentials } from "@grpc/grpc-js";
import {
  as,
  Code,
  codeOf,
  detail,
  ErrNotFound,
  ErrTimeout,
  encode,
  findDetail,
  format,
  framesOf,
  is,
  isTruncated,
  join,
  rootCause,
  toStatus,
  wrap,
} from "errwire";
import { BadRequestSchema, ErrorInfoSchema, RetryInfoSchema } from "errwire/details";
import { clientInterceptor, fromServiceError, toServiceError } from "errwire/grpc";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import { ProbeServiceClient } from "../gen/ts-proto/probe/v1/probe.js";
import { cases, violations } from "../support/cases.js";
import { domain, ErrGone, ErrLocked, Quota } from "../support/declarations.js";
import { call, connect, KINDS } from "../support/probe.js";
import { raw, start } from "../support/servers.js";
import { bytesOf, ENVELOPE, editEnvelope, packEnvelope } from "../support/wire.js";

const server = await start("server.js", { audience: "internal", service: "users" });
const plain = await start("raw-server.js");
const receive = async (code, message, trailer?) =>
  (await plain.call("unary", raw(code, message, trailer))).err;

test("a ServiceError is looked into wherever it stands in a chain, and decoded once", async () => {
  const err = await server.fail("quota");
  const outer = new Error("outer", { cause: join(ErrLocked, wrap(err, "calling")) });
  expect(as(outer, Quota).fields.limit).toBe(60);
  expect(rootCause(err)).toBe(rootCause(wrap(err)));
  expect("cause" in err).toBe(false);
});

test("a client that only asks is reads no stack", async () => {
  const get = vi.fn();
  expect(is(Object.defineProperty(await server.fail("wrapped"), "stack", { get }), ErrGone)).toBe(true);
  expect(get).not.toHaveBeenCalled();
});

test.each([
  ["is, where the ErrorInfo matches,", () => server.fail("wrapped"), (err) => is(err, ErrGone)],
  [
    "findDetail, where there is no envelope,",
    () => receive(5, "user is gone", bytesOf(toStatus(ErrGone))),
    (err) => findDetail(err, ErrorInfoSchema).reason === ErrGone.reason,
  ],
])("%s builds no remote error", async (_name, fail, ask) => {
  const err = await fail();
  const construct = vi.spyOn(Reflect, "construct");
  onTestFinished(() => construct.mockRestore());
  const built = () => construct.mock.calls.filter(([Class]) => Class === Error).length;
  expect([ask(err), built()]).toEqual([true, 0]);
  expect(rootCause(err).message).toBe("user is gone");
  expect([ask(err), built() > 0]).toEqual([true, true]);
});

test("a frozen ServiceError is decoded once too, and asking leaves no mark", async () => {
  const frozen = Object.freeze(await server.fail("wrapped"));
  expect(rootCause(frozen)).toBe(rootCause(frozen));
  const err = await server.fail("wrapped");
  const keys = Reflect.ownKeys(err);
  expect([is(err, ErrGone), Reflect.ownKeys(err)]).toEqual([true, keys]);
});

test("a ServiceError whose code is changed answers by the new one", async () => {
  const err = await server.fail("wrapped");
  expect(codeOf(err)).toBe(Code.NOT_FOUND);
  Object.assign(err, { code: Code.ABORTED, message: `10 ABORTED: ${err.details}` });
  expect([codeOf(err), is(err, ErrGone)]).toEqual([Code.ABORTED, true]);
});

test.each([0, 1])("the object of a status event is looked into, after %i messages", async (replies) => {
  let status: unknown;
  const started = (stream) =>
    stream.on("status", (value) => {
      status = value;
    });
  await server.call("serverStream", { error: "wrapped", replies }, { started });
  expect(is(status, ErrGone)).toBe(true);
  expect(toStatus(status).code).toBe(Code.INTERNAL);
});

test("fromServiceError gives a copy as grpc-js made it, with the remote error as its cause", async () => {
  const err = await server.fail("wrapped");
  const copy = fromServiceError(err);
  expect({ ...copy }).toEqual({ ...err });
  expect([copy.message, copy.stack]).toEqual([err.message, err.stack]);
  expect(copy.cause.cause.cause.message).toBe("user is gone");
  expect(copy.cause.stack).toMatch(
    /^RichError: handling request.*\n {4}--- in users ---\n {4}at .*loadUser \(remote:\/\/users\/test\/support\/cases\.js:\d+:\d+\)$/,
  );
  expect("cause" in err).toBe(false);
  for (const other of [null, undefined, ErrGone, "text"]) expect(fromServiceError(other)).toBe(other);
});

test.each(KINDS)("clientInterceptor does the same for %s calls", async (kind) => {
  const client = connect(server.address, { interceptors: [clientInterceptor()] });
  onTestFinished(() => client.close());
  const { err } = await call(client, kind, { error: "wrapped" });
  expect([err.code, err.cause.message]).toEqual([Code.NOT_FOUND, err.details]);
  expect(rootCause(err)).toBe(err.cause.cause.cause);
  expect((await call(client, kind, { how: "ok" })).err).toBeNull();
});

test("with clientInterceptor a call's own deadline is not remote either", async () => {
  const client = connect(server.address, { interceptors: [clientInterceptor()] });
  onTestFinished(() => client.close());
  const err = await new Promise((done) => client.unary({}, { deadline: 0 }, done));
  expect([codeOf(err), format(err).includes("--- in ")]).toEqual([Code.DEADLINE_EXCEEDED, false]);
  expect(rootCause(err)).toBe(err.cause);
});

test("toServiceError gives what a callback takes", async () => {
  expect(toServiceError(null)).toBeNull();
  const sent = toServiceError(cases.quota());
  const err = await receive(sent.code, sent.details, sent.metadata.get("grpc-status-details-bin")[0]);
  expect([err.details, as(err, Quota).fields.limit]).toEqual(["more than 60 requests", 60]);
});

test("the result of toServiceError can be thrown in turn, and still keeps its secrets", () => {
  const sent = toServiceError(wrap(ErrGone, "SECRET"), { audience: "internal" });
  for (const again of [toServiceError(sent), toServiceError({ ...sent })]) {
    expect([again.details, is(again, ErrGone)]).toEqual(["user is gone", true]);
  }
});

test("a copy of a ServiceError still counts as received", async () => {
  const err = await receive(Code.UNAUTHENTICATED, "SECRET");
  for (const copy of [{ ...err }, Object.assign(new Error("lookup failed"), { ...err, stack: "" })]) {
    const sent = toServiceError(copy);
    expect([sent.code, sent.details, sent.metadata.getMap()]).toEqual([Code.INTERNAL, "internal error", {}]);
  }
});

test("generated definitions serve and call as loaded ones do", async () => {
  const generated = await start("generated-server.js");
  const client = new ProbeServiceClient(generated.address, credentials.createInsecure());
  onTestFinished(() => client.close());
  const err = await new Promise((done) =>
    client.unary({ error: "quota", how: "", size: 0, replies: 0 }, done),
  );
  expect(as(err, Quota).fields.limit).toBe(60);
});

test("a call that timed out in the client answers codeOf and ErrTimeout", async () => {
  const err = await new Promise((done) =>
    server.client.unary({ error: "native", how: "afterCancel" }, { deadline: Date.now() + 50 }, done),
  );
  expect([codeOf(err), is(err, ErrTimeout)]).toEqual([Code.DEADLINE_EXCEEDED, true]);
  expect(toStatus(err)).toMatchObject({ code: Code.DEADLINE_EXCEEDED, message: "deadline exceeded" });
});

describe("what a server without errwire sends", () => {
  const sound = toStatus(wrap(ErrGone, "loading", { details: [violations(1)] }), { audience: "internal" });
  const info = sound.details[0];

  test("a bare status answers codeOf and the built-in sentinels", async () => {
    const err = await receive(5, "nope");
    expect([codeOf(err), is(err, ErrNotFound), is(err, ErrGone), framesOf(err)]).toEqual([
      5,
      true,
      false,
      [],
    ]);
  });

  test("a code that is none counts as UNKNOWN", async () => {
    expect(codeOf(await receive(11000, "duplicate"))).toBe(Code.UNKNOWN);
  });

  test.each([
    ["truncated bytes", encode(cases.wrapped()).subarray(0, 90)],
    ["another message type", detail(CustomSchema, { note: "x", items: ["y"] }).value],
    ["noise", Buffer.alloc(300, 0xff)],
  ])("%s: the call's code and message remain", async (_, trailer) => {
    const err = await receive(9, "kept", trailer);
    expect([codeOf(err), format(err, { style: "line" }), is(err, ErrGone)]).toEqual([9, "kept", false]);
  });

  test.each([
    ["is noise", { typeUrl: ENVELOPE, value: new Uint8Array([0xff]) }],
    ["has no nodes", packEnvelope({})],
    ["points nowhere", packEnvelope({ nodes: [{ cause: 7 }] })],
    ["points in a circle", packEnvelope({ nodes: [{ cause: 1 }, { members: [0] }] })],
    [
      "expands hugely",
      packEnvelope({ strings: ["x".repeat(10_000)], nodes: [{ hints: Array(10_000).fill(1) }] }),
    ],
  ])("an envelope that %s: the standard details remain too", async (_, envelope) => {
    const err = await receive(
      5,
      "kept",
      bytesOf({ code: 5, message: "kept", details: [info, violations(1), envelope] }),
    );
    expect([codeOf(err), is(err, ErrGone), isTruncated(err), rootCause(err).message]).toEqual([
      5,
      true,
      true,
      "kept",
    ]);
    expect(findDetail(err, BadRequestSchema).fieldViolations).toHaveLength(1);
  });

  test("unknown and corrupt details do not spoil the good ones", async () => {
    const corrupt = (type) => ({
      typeUrl: `type.googleapis.com/${type}`,
      value: new Uint8Array([0x0a, 0x7f]),
    });
    const bad = ["google.rpc.ErrorInfo", "google.rpc.BadRequest", "google.rpc.RetryInfo", "who.Knows"].map(
      corrupt,
    );
    const err = await receive(5, sound.message, bytesOf({ ...sound, details: [...bad, ...sound.details] }));
    expect([is(err, ErrGone), findDetail(err, RetryInfoSchema)]).toEqual([true, undefined]);
    expect(findDetail(err, BadRequestSchema).fieldViolations).toHaveLength(1);
    expect(format(err)).toContain("detail: who.Knows (2 bytes)");
  });

  test("the header's code wins over the trailer's", async () => {
    const err = await receive(7, sound.message, bytesOf(sound));
    expect([codeOf(err), is(err, ErrNotFound), is(err, ErrGone)]).toEqual([7, false, true]);
  });

  test("the header's message stands above the tree, and is not public", async () => {
    const err = await receive(5, "reworded", bytesOf(sound));
    expect(fromServiceError(err).cause).toMatchObject({
      message: "reworded",
      cause: { message: sound.message },
    });
    expect(toStatus(err, { relay: true }).message).toBe("user is gone");
  });

  test("an envelope that contradicts the ErrorInfo is ignored, and its message is not relayed", async () => {
    const other = detail(ErrorInfoSchema, { domain, reason: "LOCKED" });
    const err = await receive(
      5,
      sound.message,
      bytesOf({ ...sound, details: [other, ...sound.details.slice(1)] }),
    );
    expect([is(err, ErrLocked), is(err, ErrGone), framesOf(err)]).toEqual([true, false, []]);
    expect(toStatus(err, { relay: true }).message).toBe("not found");
  });

  test("a hop may remove a detail", async () => {
    const deep = toStatus(wrap(ErrGone.create("x", { details: [violations(1)] }), "y"), {
      audience: "internal",
    });
    const err = await receive(5, deep.message, bytesOf({ ...deep, details: deep.details.toSpliced(1, 1) }));
    expect([is(err, ErrGone), findDetail(err, BadRequestSchema), rootCause(err).message]).toEqual([
      true,
      undefined,
      "x",
    ]);
  });

  test("values of a later version that this one does not know are harmless", async () => {
    const later = editEnvelope(sound, ({ nodes }) =>
      Object.assign(nodes[1], { builtin: 99, mode: 99, httpStatus: 7 }),
    );
    const err = await receive(5, sound.message, bytesOf(later));
    expect([is(err, ErrGone), rootCause(err).message]).toEqual([true, "user is gone"]);
  });
});
