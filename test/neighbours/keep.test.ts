// With `undeclared: "keep"` and `relay: true`, a client gets from each adapter what its bare framework sends.
import { createServer as createHttp2Server } from "node:http2";
import { ConnectError, createClient as createConnectClient } from "@connectrpc/connect";
import { connectNodeAdapter, createGrpcTransport } from "@connectrpc/connect-node";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { getRequestListener } from "@hono/node-server";
import { Code, is, wrap } from "errwire";
import { serverInterceptor } from "errwire/connect";
import { withRichErrors } from "errwire/grpc";
import { toProblem, toResponse } from "errwire/http";
import { exceptionFilter } from "errwire/nestjs";
import { serverMiddleware } from "errwire/nice-grpc";
import express from "express";
import Fastify from "fastify";
import { Hono } from "hono";
import { basicAuth } from "hono/basic-auth";
import { bearerAuth } from "hono/bearer-auth";
import { bodyLimit } from "hono/body-limit";
import { validator } from "hono/validator";
import Koa from "koa";
import { createChannel, createClient, createServer, ServerError } from "nice-grpc";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { metadata } from "../support/cases.js";
import { ErrGone } from "../support/declarations.js";
import { call, connect, KINDS, lowerCasedService, service } from "../support/probe.js";
import { blockSize } from "../support/wire.js";
import { serve } from "./support/http.js";
import { NESTS, startNest } from "./support/nest.js";
import { startUpstream } from "./support/upstream.js";

const KEEP = { undeclared: "keep", relay: true, onError() {} };
const closers = [];
afterAll(() => Promise.all(closers.map((close) => close())));
// nice-grpc warns of each error that is not its own.
vi.spyOn(process, "emitWarning").mockImplementation(() => {});

class NotFound extends Error {
  code = 5;
  id = 7;
}
const error = (props = {}) => Object.assign(new Error("text"), props);
const own = () => metadata({ "x-own": "1" });

const OBJECTS = {
  "an Error": () => error(),
  "an Error without a message": () => new Error(),
  "a class with a code and an id": () => new NotFound("no row"),
  "a code and an assigned cause": () => error({ code: 5, cause: new Error("inner") }),
  "a code only on the cause": () => new Error("outer", { cause: error({ code: 5 }) }),
  "a code of 400": () => error({ code: 400 }),
  "a code of 0": () => error({ code: 0 }),
  "a code of -1": () => error({ code: -1 }),
  "a code of 57": () => error({ code: 57 }),
  "a code of 11000": () => error({ code: 11000, keyValue: {} }),
  "a code of 1.5": () => error({ code: 1.5, details: "more" }),
  "a code that is text": () => error({ code: "ENOENT", details: "more" }),
  "INTERNAL with details and metadata": () => error({ code: 13, details: "more", metadata: own(), id: 7 }),
  "metadata without a code": () => error({ metadata: own() }),
  "a plain status": () => ({ code: 7, details: "more", metadata: own() }),
  "a code alone": () => ({ code: 5 }),
  "an empty object": () => ({}),
  "an HTTP status": () => error({ status: 404, statusCode: 404 }),
  "an AbortError": () => AbortSignal.abort().reason,
  "a TimeoutError": () => new DOMException("too slow", "TimeoutError"),
  "an AggregateError": () => new AggregateError([error({ code: 5 })], "several"),
  "a ConnectError": () => new ConnectError("text", 13, { "x-own": "1" }),
  "a ConnectError made from an Error": () => ConnectError.from(error(), 5),
  "a ConnectError as a cause": () => new Error("outer", { cause: new ConnectError("text", 5) }),
  "a ServerError": () => new ServerError(13, "text"),
  "a ServerError as a cause": () => new Error("outer", { cause: new ServerError(5, "text") }),
};
/** Bare grpc-js throws where it is given a primitive, or a ConnectError's Headers as metadata. */
const grpcJsTakes = (value) => Object(value) === value && !(value instanceof ConnectError);
const PRIMITIVES = { "a string": () => "text", "a number": () => 5, null: () => null };

async function grpcAddress(handlers) {
  const server = new Server();
  server.addService(service, handlers);
  closers.push(() => server.forceShutdown());
  const credentials = ServerCredentials.createInsecure();
  const port = await new Promise((done) => server.bindAsync("127.0.0.1:0", credentials, (_, it) => done(it)));
  return `127.0.0.1:${port}`;
}

// An upstream without errwire, and its errors as each client gives them.
const upstream = await grpcAddress({
  unary: ({ request }, callback) => callback({ code: request.size, details: "from upstream" }),
});
const grpcClient = connect(upstream);
const channel = createChannel(upstream);
closers.push(
  () => grpcClient.close(),
  () => channel.close(),
);
const connectClient = createConnectClient(
  ProbeService,
  createGrpcTransport({ baseUrl: `http://${upstream}` }),
);
const CLIENTS = {
  "grpc-js": async (size) => (await call(grpcClient, "unary", { size })).err,
  Connect: (size) => connectClient.unary({ size }).catch((err) => err),
  "nice-grpc": (size) =>
    createClient(lowerCasedService, channel)
      .unary({ size })
      .catch((err) => err),
};
const RECEIVED = Object.fromEntries(
  Object.entries(CLIENTS).flatMap(([name, fail]) =>
    [2, 5, 14].map((code) => [`code ${code} from a ${name} client`, () => fail(code)]),
  ),
);

/** Starts a server whose handlers fail with what `next()` gives, and gives a function that makes one call. */
async function failing(listen) {
  let thrown: unknown;
  const client = connect(await listen(() => thrown));
  closers.unshift(() => client.close());
  return async (value, kind) => {
    thrown = value;
    return (await call(client, kind, {})).err;
  };
}

const handlersOf = (handler) => Object.fromEntries(KINDS.map((kind) => [kind, handler]));
const grpcJs = (fail) => (options) =>
  failing((next) => {
    const handlers = handlersOf((call, callback) => fail(next(), call, callback));
    return grpcAddress(options ? withRichErrors(handlers, options) : handlers);
  });

function asyncHandlers(next) {
  const unary = () => Promise.reject(next());
  async function* stream() {
    yield await unary();
  }
  return { unary, clientStream: unary, serverStream: stream, bidi: stream };
}

const ADAPTERS = [
  {
    name: "grpc-js, by callback or emit",
    start: grpcJs((err, call, callback) => (callback ? callback(err) : call.emit("error", err))),
    takes: grpcJsTakes,
  },
  {
    name: "grpc-js, by a throw",
    start: grpcJs((err) => {
      throw err;
    }),
  },
  {
    name: "Connect",
    start: (options) =>
      failing(async (next) => {
        const routes = (router) => router.service(ProbeService, asyncHandlers(next));
        const interceptors = options ? [serverInterceptor(options)] : [];
        const server = createHttp2Server(connectNodeAdapter({ routes, interceptors }));
        await new Promise((done) => server.listen(0, "127.0.0.1", done));
        closers.push(() => void server.close());
        return `127.0.0.1:${server.address().port}`;
      }),
  },
  {
    name: "nice-grpc",
    start: (options) =>
      failing(async (next) => {
        const server = options ? createServer().use(serverMiddleware(options)) : createServer();
        server.add(lowerCasedService, asyncHandlers(next));
        closers.push(() => server.forceShutdown());
        return `127.0.0.1:${await server.listen("127.0.0.1:0")}`;
      }),
  },
  ...NESTS.slice(0, 2).flatMap(([version, nest]) => {
    const { RpcException } = nest.microservices;
    const start = (options) => {
      const errors = options && exceptionFilter(options);
      return startNest(nest, {
        setUp: (app) => errors && app.useGlobalFilters(errors).useGlobalInterceptors(errors),
      });
    };
    const held = Object.entries({
      ...OBJECTS,
      "a string": () => "text",
      "a guard's text": () => "Forbidden resource",
    });
    const values = {
      ...OBJECTS,
      ...PRIMITIVES,
      ...Object.fromEntries(
        held.map(([name, make]) => [`an RpcException of ${name}`, () => new RpcException(make())]),
      ),
      "a NotFoundException": () => new nest.common.NotFoundException("text"),
    };
    const report = (value) => (call, callback) =>
      void (callback ? callback(value) : call.emit("error", value));
    return [
      { name: `NestJS ${version}`, start: async (options) => (await start(options)).fail, values },
      {
        name: `NestJS ${version}, by callback or emit`,
        async start(options) {
          const app = await start(options);
          return async (value, kind) => (await app.run(kind, report(value))).err;
        },
        takes: grpcJsTakes,
        kinds: ["clientStream", "bidi"],
      },
    ];
  }),
];

const rich = await startUpstream();

describe.each(ADAPTERS)("$name", async (adapter) => {
  const { start, values = { ...OBJECTS, ...PRIMITIVES }, takes = () => true, kinds = KINDS } = adapter;
  const [bare, kept] = [await start(), await start(KEEP)];
  const seen = (err) => [err?.code, err?.details, err?.metadata.get("x-own")];

  const rows = [];
  for (const row of Object.entries({ ...values, ...RECEIVED })) if (takes(await row[1]())) rows.push(row);

  test.each(rows)("%s", async (_name, make) => {
    for (const kind of kinds) {
      expect(seen(await kept(await make(), kind))).toEqual(seen(await bare(await make(), kind)));
    }
  });

  test("a declared error goes out as a rich one, from here or from upstream", async () => {
    for (const thrown of [wrap(ErrGone, "SECRET"), await rich.fail("gone")]) {
      const err = await kept(thrown, kinds[0]);
      expect([err.code, err.details, is(err, ErrGone)]).toEqual([Code.NOT_FOUND, "user is gone", true]);
    }
  });

  test("a huge or broken text still fits the budget", async () => {
    const text = `\ud83d${"語".repeat(100_000)}`;
    for (const thrown of [
      error({ code: 57, message: text }),
      new ConnectError(text, 5),
      new ServerError(5, text),
    ]) {
      expect(blockSize(await kept(thrown, kinds[0]))).toBeLessThanOrEqual(4096);
    }
  });
});

test("a rejection, which ends a bare grpc-js process, keeps its text only if it has a code", async () => {
  const kept = await grpcJs((err) => Promise.reject(err))(KEEP);
  expect(await kept(new NotFound("no row"), "unary")).toMatchObject({ code: 5, details: "no row" });
  for (const thrown of [new Error("password=1"), error({ code: "ENOENT" }), "password=1", undefined]) {
    expect(await kept(thrown, "unary")).toMatchObject({ code: 2, details: "Unknown error" });
  }
});

describe("HTTP", () => {
  test.each([
    {},
    { status: 404 },
    { statusCode: 413, expose: true },
    { status: 503 },
    { status: 400, expose: false },
    { code: 5 },
    { name: "AbortError" },
  ])("an Error with %j has the status that Express and Koa give it", async (props) => {
    const fail = () => Promise.reject(error(props));
    const koa = Object.assign(new Koa().use(fail), { silent: true });
    const urls = [await serve(express().set("env", "test").use(fail)), await serve(koa.callback())];
    const { status } = toProblem(error(props), KEEP);
    expect(await Promise.all(urls.map(async (url) => (await fetch(url)).status))).toEqual([status, status]);
  });

  test.each([
    [{ status: 401 }, "Unauthorized"],
    [{ statusCode: 401, expose: false }, "Unauthorized"],
    [{ status: 401, expose: true }, "text"],
  ])("an Error with %j has the text that Koa gives it", async (props, text) => {
    const fail = () => Promise.reject(error(props));
    const koa = Object.assign(new Koa().use(fail), { silent: true });
    const { problem } = toProblem(error(props), KEEP);
    expect([problem.detail, await (await fetch(await serve(koa.callback()))).text()]).toEqual([text, text]);
  });

  test("an API client's error gives no more than it does from Express, and none of its headers", async () => {
    const thrown = error({ message: "bad key SECRET", status: 401, headers: { "x-key": "SECRET" } });
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    onTestFinished(() => logged.mockRestore());
    const url = await serve(
      express()
        .set("env", "production")
        .use(() => Promise.reject(thrown)),
    );
    const answer = toProblem(thrown, KEEP);
    expect(await (await fetch(url)).text()).toContain(`<pre>${answer.problem.detail}</pre>`);
    await vi.waitFor(() => expect(logged).toHaveBeenCalled());
    expect(JSON.stringify(answer) + atob(answer.problem.grpcStatus)).not.toContain("SECRET");
  });

  const post = (body, type = "application/json") => ({
    method: "POST",
    headers: { "content-type": type },
    body,
  });

  test.each([
    [400, post("{")],
    [400, post("{}")],
    [413, post(`"${"x".repeat(99)}"`)],
    [415, post("x", "a/b")],
  ])("Fastify's own %i keeps its status and its text (%#)", async (status, init) => {
    async function send(app) {
      app.post("/", { bodyLimit: 20, schema: { body: { type: "object", required: ["name"] } } }, () => "ok");
      onTestFinished(() => app.close());
      return fetch(await app.listen({ host: "127.0.0.1", port: 0 }), init);
    }
    const bare = await send(Fastify());
    const kept = await send(Fastify().setErrorHandler((err, request) => toResponse(err, KEEP, request)));
    expect([bare.status, kept.status]).toEqual([status, status]);
    expect((await kept.json()).detail).toBe((await bare.json()).message);
  });

  test.each([
    [401, "/basic", {}, /^Basic/],
    [401, "/bearer", {}, /^Bearer/],
    [400, "/", post("{")],
    [413, "/", post(`"${"x".repeat(99)}"`)],
  ])(
    "Hono's own %i at %s keeps its status, its text and WWW-Authenticate",
    async (status, path, init, challenge) => {
      async function send(app) {
        app.get("/basic", basicAuth({ username: "root", password: "root" }));
        app.get("/bearer", bearerAuth({ token: "root" }));
        app.post("/", bodyLimit({ maxSize: 20 }), validator("json", Object), (c) => c.text("ok"));
        return fetch(
          (await serve(getRequestListener(app.fetch, { overrideGlobalObjects: false }))) + path,
          init,
        );
      }
      const bare = await send(new Hono());
      const kept = await send(new Hono().onError((err, c) => toResponse(err, KEEP, c.req.raw)));
      const seen = (response) => [response.status, response.headers.get("www-authenticate")];
      expect(seen(kept)).toEqual(seen(bare));
      expect(seen(kept)).toEqual([status, challenge ? expect.stringMatching(challenge) : null]);
      expect(kept.headers.get("content-type")).toBe("application/problem+json");
      // Where the text is only in a response's body, the status's name stands for it.
      expect((await kept.json()).detail).toBe(status === 413 ? "Content Too Large" : await bare.text());
    },
  );
});

describe("without keep", () => {
  async function outcomeOf(thrown) {
    const logged = vi.spyOn(console, "error").mockImplementation(() => {});
    const { code } = await (await grpcJs((err, _call, callback) => callback(err))({}))(thrown, "unary");
    const line = logged.mock.calls.join("\n");
    logged.mockRestore();
    return { code, line };
  }

  test.each([new NotFound("no row"), error({ code: 400 }), error({ code: 57 })])(
    "the log line says why code $code was dropped, and what to do",
    async (thrown) => {
      expect(await outcomeOf(thrown)).toEqual({
        code: Code.UNKNOWN,
        line: expect.stringMatching(new RegExp(`code ${thrown.code}.*not declared.*undeclared: "keep"`)),
      });
    },
  );

  test("a plain status keeps its code when a cause was assigned to it", async () => {
    expect((await outcomeOf(error({ code: 5, cause: new Error("inner") }))).code).toBe(Code.NOT_FOUND);
  });
});
