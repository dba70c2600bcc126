import { once } from "node:events";
import { request } from "node:http";
import {
  as,
  Code,
  codeOf,
  ErrAlreadyExists,
  ErrNotFound,
  fieldsOf,
  findDetail,
  format,
  framesOf,
  is,
  rootCause,
} from "errwire";
import * as details from "errwire/details";
import { fromResponse } from "errwire/http";
import { describe, expect, test } from "vitest";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import { answers } from "../support/answers.js";
import { cases } from "../support/cases.js";
import { domain, ErrGone, ErrLocked, Quota, Typed, typedFields } from "../support/declarations.js";
import { raw, start, withClient } from "../support/servers.js";
import { trailerOf } from "../support/wire.js";
import { buildPeers, callFrom, readInGo, startGateway, startNginx, startPeer } from "./peers.js";

buildPeers();

const servers = {
  internal: await start("server.js", { audience: "internal", service: "users", hooks: "silent" }),
  public: await start("server.js", { hooks: "silent" }),
};
const KINDS = ["unary", "serverStream"];

/** Each way for an error to be large, in steps up to 1 MB and densely around the budget. */
const SIZES = [
  0,
  100,
  ...Array.from({ length: 16 }, (_, i) => 300 * (i + 1)),
  8000,
  16_000,
  65_000,
  250_000,
  2 ** 20,
];
const BYTES_EACH = {
  long: 1,
  cjk: 1,
  emoji: 1,
  blob: 1,
  fields: 1,
  violations: 20,
  deep: 100,
  identities: 100,
};
const LARGE = Object.entries(BYTES_EACH).flatMap(([error, each]) =>
  SIZES.flatMap((bytes) => {
    const size = Math.max(1, Math.round(bytes / each));
    return KINDS.map((kind) => ({ kind, request: { error, size, replies: 1 } }));
  }),
);

describe.each(["Go", "Python"])("%s as the client", (language) => {
  test.each(KINDS)("%s: the code, the message and the standard details", (kind) => {
    const calls = [{ kind, request: { error: "details", replies: 2 } }];
    const expected = {
      replies: kind === "unary" ? 0 : 2,
      code: Code.RESOURCE_EXHAUSTED,
      domain,
      reason: "QUOTA_EXCEEDED",
      metadata: { limit: "60", plan: "frëe" },
      firstViolation: "f0",
      retryMs: 1500,
      localized: "de-DE Zu viele",
    };
    expect(callFrom(language, servers.internal.address, calls)).toMatchObject([
      { ...expected, message: "über 日本語 🙂 100%: more than 60 requests" },
    ]);
    expect(callFrom(language, servers.public.address, calls)).toMatchObject([
      { ...expected, message: "more than 60 requests" },
    ]);
  });

  test("half an emoji, and characters that are special in a header", () => {
    const calls = ["cutEmoji", "awkward"].map((error) => ({ kind: "unary", request: { error } }));
    expect(callFrom(language, servers.public.address, calls)).toMatchObject([
      { message: "cut \ufffd", reason: "USER_GONE" },
      { message: " \ufeff%41 a+b/c?\r\n\0\x7f ", reason: "USER_GONE" },
    ]);
  });

  test.each(Object.keys(servers))("errors of every size arrive with code and identity (%s)", (audience) => {
    const found = callFrom(language, servers[audience].address, LARGE);
    expect(found.map(({ code, reason }, i) => [LARGE[i], code, reason])).toEqual(
      LARGE.map((call) => [call, 5, "USER_GONE"]),
    );
  });
});

describe.each(["Go", "Python"])("%s as the server", async (language) => {
  const peer = withClient(await startPeer(language));

  describe.each(KINDS)("%s", (kind) => {
    const fail = async (error) => (await peer.call(kind, { error })).err;

    test("a plain ErrorInfo matches a sentinel", async () => {
      const err = await fail("sentinel");
      expect([is(err, ErrGone), is(err, ErrLocked)]).toEqual([true, false]);
      expect(format(err, { style: "line" })).toBe("kein Nutzer: 日本語/100%");
    });

    test("as gives typed fields from its strings", async () => {
      expect(as(await fail("typed"), Typed).fields).toEqual(typedFields);
    });

    test("all ten standard details and a custom one are found", async () => {
      const err = await fail("typed");
      const { ErrorInfoSchema, RetryInfoSchema } = details;
      const others = details.file_google_rpc_error_details.messages.filter(
        (schema) => ![ErrorInfoSchema, RetryInfoSchema].includes(schema),
      );
      expect(others).toHaveLength(8);
      for (const schema of [...others, CustomSchema]) {
        expect(
          JSON.stringify(findDetail(err, schema), (_, value) => (typeof value === "bigint" ? 0 : value)),
        ).toContain('"found"');
      }
      expect([
        findDetail(err, ErrorInfoSchema).reason,
        findDetail(err, RetryInfoSchema).retryDelay.seconds,
      ]).toEqual(["TYPED", 2n]);
    });

    test("a bare status answers codeOf and the built-in sentinels", async () => {
      const err = await fail("bare");
      expect([codeOf(err), is(err, ErrAlreadyExists), is(err, ErrNotFound)]).toEqual([
        Code.ALREADY_EXISTS,
        true,
        false,
      ]);
    });
  });
});

describe("through a Go hop", async () => {
  const hop = withClient(await startPeer("Go", servers.internal.address));

  describe.each(KINDS)("%s", (kind) => {
    const fail = async (server, error, how?) =>
      (await server.call(kind, { error, replies: 1 }, { headers: how ? { "x-hop": how } : {} })).err;

    test.each(["wrapped", "details", "typed", "joined", "masked", "context"])(
      "%s survives whole, with its frames",
      async (name) => {
        const [direct, relayed] = [await fail(servers.internal, name), await fail(hop, name)];
        expect(answers(relayed)).toEqual(answers(direct));
        expect(format(relayed, { style: "trail" })).toBe(format(direct, { style: "trail" }));
        expect(framesOf(relayed)).toEqual(framesOf(direct));
        expect(framesOf(relayed)[0].file).toBe("test/support/cases.js");
      },
    );

    test.each(["detail", "repack", "wrap"])("the chain survives a hop that does this: %s", async (how) => {
      const err = await fail(hop, "details", how);
      expect([as(err, Quota).fields.limit, rootCause(err).message]).toEqual([60, "more than 60 requests"]);
      expect(findDetail(rootCause(err), details.BadRequestSchema).fieldViolations).toHaveLength(2);
      expect(framesOf(err)[0].file).toBe("test/support/cases.js");
      expect(findDetail(err, details.RequestInfoSchema)?.requestId).toBe(
        how === "detail" ? "from-go" : undefined,
      );
    });

    test("its word wins when it changes the code", async () => {
      const err = await fail(hop, "wrapped", "code");
      expect([codeOf(err), is(err, ErrNotFound), is(err, ErrGone)]).toEqual([
        Code.PERMISSION_DENIED,
        false,
        true,
      ]);
    });

    test("its word wins when it changes the ErrorInfo", async () => {
      const err = await fail(hop, "wrapped", "info");
      expect([is(err, ErrLocked), is(err, ErrGone)]).toEqual([true, false]);
    });
  });
});

test("Go reads the envelope with the schema alone", async () => {
  const frames = expect.arrayContaining([expect.stringMatching(/^test\/support\/cases\.js:\d+$/)]);
  expect(readInGo(trailerOf(await servers.internal.fail("details")))).toMatchObject([
    { message: "über 日本語 🙂 100%: more than 60 requests", service: "users", frames },
    {
      message: "more than 60 requests",
      identities: [`${domain}/QUOTA_EXCEEDED`],
      numbers: ["limit=60"],
      details: ["google.rpc.BadRequest", "google.rpc.RetryInfo"],
      frames,
    },
  ]);
});

test("Go's protojson prints the Status with envelope: false, and cannot with the envelope", async () => {
  const bare = await start("server.js", { audience: "internal", envelope: false, hooks: "silent" });
  const calls = [{ kind: "unary", request: { error: "quota" } }];
  expect(callFrom("Go", bare.address, calls)[0].json).toMatchObject({
    code: 8,
    details: [{ reason: "QUOTA_EXCEEDED" }],
  });
  expect(callFrom("Go", servers.internal.address, calls)[0].json).toBeUndefined();
});

describe.each(Object.keys(servers))("behind a default grpc-gateway (%s)", async (audience) => {
  const gateway = withClient(await startGateway(servers[audience].address));
  const url = (method) => `http://${gateway.address}/probe.v1.ProbeService/${method}`;
  const post = (body, method = "Unary") => fetch(url(method), { method: "POST", body: JSON.stringify(body) });
  const summary = (err) => [codeOf(err), findDetail(err, details.ErrorInfoSchema)?.reason];

  test.each([
    ...["sentinel", "wrapped", "typed", "child", "renamed", "masked", "joined", "secondary", "context"],
    ...["http", "details", "debug", "coded", "plain", "native", "cutEmoji", "awkward"],
  ])("%s arrives with its code and ErrorInfo", async (error) => {
    expect(summary(await fromResponse(await post({ error })))).toEqual(summary(cases[error]()));
  });

  test("also for a caller that sends no header for the gateway to forward", async () => {
    const [response] = await once(
      request(url("Unary"), { method: "POST" }).end('{"error":"context"}'),
      "response",
    );
    expect(summary(await fromResponse(response))).toEqual([Code.NOT_FOUND, "USER_GONE"]);
  });

  test("the fields and the standard details arrive", async () => {
    const err = await fromResponse(await post({ error: "details" }));
    expect(as(err, Quota).fields).toEqual({ limit: 60, plan: "frëe" });
    expect(findDetail(err, details.BadRequestSchema).fieldViolations).toHaveLength(2);
    expect(findDetail(err, details.RetryInfoSchema).retryDelay).toMatchObject({ seconds: 1n, nanos: 5e8 });
    expect(as(await fromResponse(await post({ error: "typed" })), Typed).fields).toEqual(typedFields);
  });

  test("a stream that fails before its first message", async () => {
    const err = await fromResponse(await post({ error: "context" }, "ServerStream"));
    expect(summary(err)).toEqual([Code.NOT_FOUND, "USER_GONE"]);
  });

  test("errors of every size arrive with code and identity", async () => {
    for (const call of LARGE.filter(({ kind }) => kind === "unary")) {
      const err = await fromResponse(await post(call.request));
      expect([call, ...summary(err)]).toEqual([call, Code.NOT_FOUND, "USER_GONE"]);
    }
  });
});

test("a Go server's status is read from grpc-gateway's JSON", async () => {
  const gateway = withClient(await startGateway(withClient(await startPeer("Go")).address));
  const url = `http://${gateway.address}/probe.v1.ProbeService/Unary`;
  const fail = async (error) =>
    fromResponse(await fetch(url, { method: "POST", body: JSON.stringify({ error }) }));
  const [bare, typed] = [await fail("bare"), await fail("typed")];
  expect([codeOf(bare), bare.message]).toEqual([Code.ALREADY_EXISTS, "bare"]);
  expect(as(typed, Typed).fields).toEqual(typedFields);
  for (const schema of details.file_google_rpc_error_details.messages)
    expect(findDetail(typed, schema)).toBeDefined();
  expect(fieldsOf(typed)["probe.v1.Custom"]).toEqual({ note: "found", items: [] });
});

describe("through nginx", () => {
  test.each(Object.keys(servers))(
    "errors of every size arrive with code and identity (%s)",
    async (audience) => {
      const nginx = withClient(await startNginx(servers[audience].address));
      for (const { kind, request } of LARGE) {
        const { err } = await nginx.call(kind, request);
        expect([request, err.code, is(err, ErrGone)]).toEqual([request, Code.NOT_FOUND, true]);
      }
    },
  );

  test("without the budget, a mid-sized error would lose its code", async () => {
    const nginx = withClient(await startNginx((await start("raw-server.js")).address));
    const { err } = await nginx.call("unary", raw(Code.NOT_FOUND, "m", Buffer.alloc(5000, 0xa7)));
    // Which of the two nginx's 502 reads as depends on the version of grpc-js.
    expect([Code.UNAVAILABLE, Code.INTERNAL]).toContain(err.code);
  });
});
