import { ConnectError, createClient } from "@connectrpc/connect";
import {
  createConnectTransport,
  createGrpcTransport,
  createGrpcWebTransport,
} from "@connectrpc/connect-node";
import { as, Code, codeOf, findDetail, format, is, toStatus, wrap } from "errwire";
import { clientInterceptor, fromConnectError, toConnectError } from "errwire/connect";
import { BadRequestSchema, ErrorInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { cases } from "../support/cases.js";
import { ErrGone, Quota } from "../support/declarations.js";
import { freePort } from "../support/probe.js";
import { start } from "../support/servers.js";

const options = { audience: "internal", service: "users" };
const grpcJs = await start("server.js", options);
const connect = await start("frameworks.js", { framework: "connect", ...options });

const clientFor = (createTransport, address, interceptors?) =>
  createClient(
    ProbeService,
    createTransport({ baseUrl: `http://${address}`, httpVersion: "2", interceptors }),
  );

async function drain(stream) {
  const replies = [];
  try {
    for await (const reply of stream) replies.push(reply);
  } catch (err) {
    return { err, replies };
  }
}

describe.each([
  ["a grpc-js server", createGrpcTransport, grpcJs],
  ["a Connect server by gRPC", createGrpcTransport, connect],
  ["a Connect server by gRPC-Web", createGrpcWebTransport, connect],
  ["a Connect server by Connect", createConnectTransport, connect],
])("from %s", (_, createTransport, server) => {
  const client = clientFor(createTransport, server.address);

  test("is and as work on the raw ConnectError, and Connect reads the details", async () => {
    const err = await client.unary({ error: "details" }).catch((thrown) => thrown);
    expect([as(wrap(err), Quota).fields.limit, codeOf(err)]).toEqual([60, Code.RESOURCE_EXHAUSTED]);
    expect(format(err)).toContain("--- in users ---");
    expect(err.findDetails(ErrorInfoSchema)[0].reason).toBe("QUOTA_EXCEEDED");
  });

  test.each([0, 2])("a stream's error after %i replies matches, and counts as received", async (count) => {
    const { err, replies } = await drain(client.serverStream({ error: "typed", replies: count }));
    expect([replies.length, findDetail(err, ErrorInfoSchema).reason]).toEqual([count, "TYPED"]);
    expect(toStatus(err).code).toBe(Code.INTERNAL);
  });

  test("fromConnectError gives a copy with the remote error as its cause", async () => {
    const err = await client.unary({ error: "wrapped" }).catch((thrown) => thrown);
    const copy = fromConnectError(err);
    expect(copy).toBeInstanceOf(ConnectError);
    expect([copy.message, copy.cause.cause.cause.message, err.cause]).toEqual([
      err.message,
      "user is gone",
      undefined,
    ]);
  });
});

test("a call that does not get through keeps its code, and its address stays private", async () => {
  const client = clientFor(createGrpcTransport, `127.0.0.1:${await freePort()}`);
  const err = await client.unary({}).catch((thrown) => thrown);
  expect(toStatus(err, { relay: true })).toMatchObject({ code: Code.UNAVAILABLE, message: "unavailable" });
  expect(format(err)).toContain('own code: "ECONNREFUSED"');
});

test("toConnectError gives what a handler throws", () => {
  const err = toConnectError(cases.wrapped());
  expect([err.code, err.rawMessage, is(fromConnectError(err).cause, ErrGone)]).toEqual([
    5,
    "user is gone",
    true,
  ]);
  expect(fromConnectError(ErrGone)).toBe(ErrGone);
});

test("a handler's ConnectError keeps its outgoing details", () => {
  const err = new ConnectError("bad", 3, undefined, [
    { desc: BadRequestSchema, value: { fieldViolations: [{ field: "id" }] } },
  ]);
  expect(toConnectError(err).findDetails(BadRequestSchema)[0].fieldViolations[0].field).toBe("id");
});

test("and its ErrorInfo is its identity", () => {
  const value = { domain: ErrGone.domain, reason: ErrGone.reason };
  const err = new ConnectError("gone", 5, undefined, [{ desc: ErrorInfoSchema, value }]);
  expect([is(err, ErrGone), toConnectError(err).findDetails(ErrorInfoSchema)]).toMatchObject([true, [value]]);
});

describe.each([[[]], [[clientInterceptor()]]])("an interceptor's error around a call's (%#)", (hooks) => {
  test.each([
    ["wrap", (err) => wrap(err, "calling")],
    ["an Error", (cause) => new Error("calling", { cause })],
    ["ConnectError.from", (err) => ConnectError.from(wrap(err, "calling"))],
  ])("%s hides neither the code nor the identity", async (_, around) => {
    const rethrow = (next) => (request) => next(request).catch((err) => Promise.reject(around(err)));
    const client = clientFor(createConnectTransport, connect.address, [...hooks, rethrow]);
    const err = await client.unary({ error: "wrapped" }).catch((thrown) => thrown);
    expect([err.code, codeOf(err), is(err, ErrGone)]).toEqual([Code.UNKNOWN, Code.NOT_FOUND, true]);
    expect(toStatus(err).code).toBe(Code.INTERNAL);
  });
});

test("clientInterceptor leaves answers and errors as they are", async () => {
  const client = clientFor(createConnectTransport, connect.address, [clientInterceptor()]);
  expect((await client.unary({ how: "ok" })).text).toBe("ok");
  const { err, replies } = await drain(client.serverStream({ error: "quota", replies: 2 }));
  expect([replies.length, err instanceof ConnectError, as(err, Quota).fields.limit]).toEqual([2, true, 60]);
});
