// The exact answers of cases that privacy.test.ts only searches for markers.
import { ConnectError, createClient as createConnectClient } from "@connectrpc/connect";
import { createConnectTransport, Http2SessionManager } from "@connectrpc/connect-node";
import { Metadata } from "@grpc/grpc-js";
import {
  as,
  Code,
  codeOf,
  decode,
  encode,
  fromStatus,
  hintsOf,
  is,
  portable,
  RichError,
  sentinel,
  toStatus,
  wrap,
} from "errwire";
import { serverInterceptor, toConnectError } from "errwire/connect";
import { clientInterceptor, toServiceError } from "errwire/grpc";
import { toProblem } from "errwire/http";
import { serverMiddleware } from "errwire/nice-grpc";
import { createChannel, createClient, ServerError } from "nice-grpc";
import { beforeEach, describe, expect, test } from "vitest";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { domain, ErrDiskFull, ErrGone, ErrStorage, Quota } from "../support/declarations.js";
import {
  connectServer,
  failureAt,
  grpcServer,
  niceServer,
  throwing,
  watchLog,
} from "../support/own-servers.js";
import { lowerCasedService } from "../support/probe.js";

const INTERNAL = { audience: "internal", onError() {} };
const STRICT = { undeclared: "strict" };
const addContext = (err) => wrap(err, "context");
const answer = (err) => [err.code, err.details];
const ownNames = (err) =>
  Object.keys(err.metadata.getMap()).filter((name) => !["content-type", "date"].includes(name));

function trailers(entries) {
  const metadata = new Metadata();
  for (const [name, value] of Object.entries(entries)) metadata.set(name, value);
  return metadata;
}

function upstream(err = wrap(ErrGone, "shard 7", { userMessage: "theirs" })) {
  const failing = (_call, callback) => callback(err, null, trailers({ "x-upstream": "1" }));
  return grpcServer(failing, INTERNAL);
}

const received = (err?) => failureAt(upstream(err), { interceptors: [clientInterceptor()] });

let log: () => string;
beforeEach(() => {
  log = watchLog();
});

describe("trailers", () => {
  test("an upstream's stay behind when they are given to the callback", async () => {
    const e = await received();
    const err = await failureAt(grpcServer((_, done) => done(e, null, e.metadata), { mapError: addContext }));
    expect([answer(err), ownNames(err)]).toEqual([[Code.INTERNAL, "internal error"], []]);
  });

  test("an upstream's stay behind when they are copied to another error", async () => {
    const e = await received();
    const copy = Object.assign(new Error("failed", { cause: e }), { metadata: e.metadata });
    expect(ownNames(await failureAt(grpcServer(throwing(copy))))).toEqual([]);
  });

  test("a handler's own outlast mapError", async () => {
    const own = { code: 16, metadata: trailers({ "www-authenticate": "Bearer" }) };
    const err = await failureAt(grpcServer(throwing(own), { mapError: addContext }));
    expect([err.code, err.metadata.get("www-authenticate")]).toEqual([16, ["Bearer"]]);
  });

  test.each(["-1", "never"])("a pushback of %s forbids a retry, whatever retryAfter says", async (value) => {
    const busy = wrap(ErrStorage, { retryAfter: 300 });
    const given = trailers({ "grpc-retry-pushback-ms": value });
    const err = await failureAt(grpcServer((_, done) => done(busy, null, given)));
    expect(err.metadata.get("grpc-retry-pushback-ms")).toEqual([value]);
  });
});

describe("whose it is", () => {
  test("a nice-grpc client without the middleware gives no text to relay", async () => {
    const channel = createChannel(await upstream(), undefined, { "grpc.enable_http_proxy": 0 });
    const e = await createClient(lowerCasedService, channel)
      .unary({})
      .catch((thrown) => thrown);
    channel.close();
    expect(answer(await failureAt(grpcServer(throwing(e), { relay: true })))).toEqual([5, "not found"]);
    expect(log()).toContain("shard 7");
  });

  test("an item of a batch is received, unless toStatus made it", () => {
    const item = toStatus(ErrGone);
    expect(toStatus(wrap(item, "batch")).message).toBe("user is gone");
    expect(toStatus(wrap(structuredClone(item), "batch")).code).toBe(Code.INTERNAL);
  });

  test("a Status that is thrown as it is keeps its code and message, and no details", () => {
    const inJson = {
      code: 5,
      message: "gone",
      details: [{ "@type": "type.googleapis.com/google.rpc.ErrorInfo", reason: "GONE" }],
    };
    expect(toStatus(inJson)).toMatchObject({ code: 5, message: "gone", details: [] });
    expect(toStatus(fromStatus(inJson)).code).toBe(Code.INTERNAL);
  });

  test("what revive makes of a received error is received", async () => {
    class Limit extends Error {}
    portable(Limit, { domain, reason: "QUOTA_EXCEEDED", code: 8, revive: () => new Limit() });
    const revived = as(await received(new Quota({ limit: 1 })), Limit);
    expect([revived instanceof Limit, is(revived, Limit), codeOf(revived)]).toEqual([true, true, 8]);
    expect([toStatus(revived).code, toStatus(revived, { relay: [Limit] }).code]).toEqual([13, 8]);
  });

  test("ConnectError.from of a sentinel is the sentinel, whatever was written to it", async () => {
    const ErrX = sentinel({ domain, reason: "EDITED", code: Code.NOT_FOUND, message: "declared" });
    ErrX.message = `user 42: ${ErrX.message}`;
    const err = await failureAt(connectServer(throwing(ConnectError.from(ErrX)), serverInterceptor()));
    expect([answer(err), is(err, ErrX)]).toEqual([[5, "declared"], true]);
  });

  test("a second nice-grpc middleware answers for its own caller", async () => {
    const thrown = wrap(ErrDiskFull, "writing /var/db", { hint: "free some space" });
    const err = await failureAt(niceServer(throwing(thrown), serverMiddleware(), serverMiddleware(INTERNAL)));
    expect([err.details, is(err, ErrStorage), hintsOf(err)]).toEqual([
      "disk is full",
      true,
      ["free some space"],
    ]);
  });

  test("an internal server answers grpc-gateway as a public one", async () => {
    const asGateway = {
      headers: { "grpcgateway-accept": "*/*" },
      "grpc.secondary_user_agent": "grpc-go/1.85.0",
    };
    const err = await failureAt(grpcServer(throwing(await received()), INTERNAL), asGateway);
    expect(answer(err)).toEqual([Code.INTERNAL, "internal error"]);
  });
});

describe("options", () => {
  test.each([false, 0, "", null])("mapError keeps the error by giving %j", async (result) => {
    const reported = [];
    const options = { mapError: () => result, onError: (err) => reported.push(err) };
    expect(is(await failureAt(grpcServer(throwing(ErrGone), options)), ErrGone)).toBe(true);
    expect(reported).toEqual([ErrGone]);
  });

  test('"keep" takes nothing from relay for a decoded status', async () => {
    const options = { relay: true, undeclared: "keep" };
    for (const decoded of [
      fromStatus(toStatus(new Quota({ limit: 6 }))),
      decode(encode(new Quota({ limit: 6 }))),
    ]) {
      const err = await failureAt(grpcServer(throwing(decoded), options));
      expect([err.code, as(err, Quota)?.fields.limit]).toEqual([8, 6]);
    }
  });

  test('"keep" logs the text that a web framework does not show', () => {
    const thrown = Object.assign(new Error("bad key sk-1"), { status: 401 });
    expect(toProblem(thrown, { undeclared: "keep" }).problem.detail).toBe("Unauthorized");
    expect(log()).toContain("bad key sk-1");
  });

  test.each([toStatus, toServiceError, toConnectError])(
    "%o runs the hooks that are given, and logs nothing",
    (convert) => {
      const [bug, call, reported] = [new TypeError("bug"), {}, []];
      const options = {
        audience: (given) => (given === call ? "public" : "internal"),
        mapError: (err) => wrap(err, { kind: ErrGone }),
        onError: (_err, info) => reported.push(info),
      };
      expect(is(convert(bug, options, call), ErrGone)).toBe(true);
      expect(reported).toEqual([{ method: "", call, code: 5, ended: false, thrown: bug }]);
      convert(bug);
      expect(log()).toBe("");
    },
  );
});

describe('undeclared: "strict"', () => {
  const connectFrom = (name) => ConnectError.from(Object.assign(new Error("https://db.test/?OWN"), { name }));

  test.each([
    [
      "a plain status",
      () => ({ code: 7, details: "OWN", metadata: trailers({ "x-own": "1" }) }),
      7,
      "permission denied",
    ],
    ["a ConnectError", () => new ConnectError("OWN", 7), 7, "permission denied"],
    ["a ServerError", () => new ServerError(7, "OWN"), 7, "permission denied"],
    ["a wrapped one", () => wrap(new ServerError(7, "OWN"), "context"), 7, "permission denied"],
    ["ConnectError.from of an abort", () => connectFrom("AbortError"), 1, "cancelled"],
  ])("%s keeps only its code, and the rest is logged", async (_, make, code, text) => {
    const err = await failureAt(grpcServer(throwing(make()), STRICT));
    expect([answer(err), ownNames(err)]).toEqual([[code, text], []]);
    expect(log()).toMatch(/"strict" withheld.*OWN/s);
  });

  test("ConnectError.from of a timeout, whose code depends on Connect's version, loses its text", async () => {
    const err = await failureAt(
      connectServer(throwing(connectFrom("TimeoutError")), serverInterceptor(STRICT)),
    );
    expect([err.details, log()]).toEqual([
      expect.stringMatching(/^[a-z ]+$/),
      expect.stringContaining("OWN"),
    ]);
  });

  test("errwire's own errors, relayed ones and the trailers given to a callback go out", async () => {
    const options = { ...STRICT, relay: [ErrGone] };
    for (const thrown of [ErrGone, new RichError("user is gone", { code: 5 }), await received()]) {
      const err = await failureAt(
        grpcServer((_, done) => done(thrown, null, trailers({ "x-own": "1" })), options),
      );
      expect([answer(err), err.metadata.get("x-own")]).toEqual([[5, "user is gone"], ["1"]]);
    }
    expect(log()).toBe("");
  });

  test("an internal caller gets all as before", async () => {
    const err = await failureAt(
      grpcServer(throwing({ code: 7, details: "OWN" }), { ...STRICT, ...INTERNAL }),
    );
    expect(answer(err)).toEqual([7, "OWN"]);
  });
});

test("a limit: Connect encodes a response after its interceptors, and quotes a wrong value", async () => {
  const baseUrl = `http://${await connectServer(() => ({ text: 1234 }), serverInterceptor(STRICT))}`;
  const sessionManager = new Http2SessionManager(baseUrl);
  const transport = createConnectTransport({
    baseUrl,
    httpVersion: "2",
    useBinaryFormat: false,
    sessionManager,
  });
  const err = await createConnectClient(ProbeService, transport)
    .unary({})
    .catch((thrown) => thrown);
  sessionManager.abort();
  expect([err.message, log()]).toEqual([expect.stringContaining("1234"), ""]);
});
