// exceptionFilter({ transports: "all" }), beside the same application without it.
import "reflect-metadata";
import { ApolloDriver } from "@nestjs/apollo";
import { GraphQLModule, Query, Resolver } from "@nestjs/graphql";
import { SubscribeMessage, WebSocketGateway, WsException } from "@nestjs/websockets";
import { as, Code, codeOf, fromStatus, is, wrap } from "errwire";
import { fromResponse, toProblem } from "errwire/http";
import { exceptionFilter } from "errwire/nestjs";
import { GraphQLError } from "graphql";
import { firstValueFrom } from "rxjs";
import { io } from "socket.io-client";
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { ErrGone, Quota } from "../support/declarations.js";
import { call, connect, freePort } from "../support/probe.js";
import { answersOf, expectNothingPrivate, MODES, whole } from "./recipes/expectations.js";
import { loadUser } from "./recipes/users.js";
import { controller, moduleOf, NESTS } from "./support/nest.js";
import { startUpstream } from "./support/upstream.js";

// With a key, Apollo reports to its makers.
vi.stubEnv("APOLLO_KEY", undefined);
const upstream = await startUpstream();
const onError = vi.fn();
beforeEach(() => void onError.mockClear());
const closers = [];
afterAll(() => Promise.all(closers.map((close) => close())));

const QUIET = { logger: false, abortOnError: false };
let handle: () => unknown;
const handler = () => handle();
const throwing = (thrown) => () => Promise.reject(thrown);

/** Without options, there is no filter. */
async function listening(app, options, ...where) {
  if (options) {
    const errors = exceptionFilter({ transports: "all", onError, ...options });
    app.useGlobalFilters(errors);
    app.useGlobalInterceptors(errors);
  }
  await app.listen(...where);
  closers.push(() => app.close());
  return app;
}

// Each of these gives a function that makes one request, which its first argument handles.

async function overHttp(nest, platform, options) {
  const { Get, Post } = nest.common;
  const middleware = (req, _res, next) => (req.headers["x-early"] ? handler() : next());
  const App = moduleOf(nest, {
    controllers: [controller(nest, { get: [handler, Get()], post: [() => "ok", Post()] })],
  });
  App.prototype.configure = (consumer) => consumer.apply(middleware).forRoutes("/");
  const adapter = platform === "Fastify" ? [new nest.fastify.FastifyAdapter()] : [];
  const app = await listening(
    await nest.core.NestFactory.create(App, ...adapter, QUIET),
    options,
    0,
    "127.0.0.1",
  );
  const url = await app.getUrl();
  return (next, path = "/", init = {}) => {
    handle = next;
    return fetch(url + path, init);
  };
}

async function overTcp(nest, options) {
  const { ClientProxyFactory, MessagePattern, Transport } = nest.microservices;
  const App = moduleOf(nest, { controllers: [controller(nest, { get: [handler, MessagePattern("get")] })] });
  const tcp = { transport: Transport.TCP, options: { host: "127.0.0.1", port: await freePort() } };
  await listening(await nest.core.NestFactory.createMicroservice(App, { ...QUIET, ...tcp }), options);
  const client = ClientProxyFactory.create(tcp);
  closers.unshift(() => client.close());
  return (next, pattern = "get") => {
    handle = next;
    return firstValueFrom(client.send(pattern, {})).catch((err) => err);
  };
}

function provider(decorator, method) {
  class Provider {
    get() {
      return handler();
    }
  }
  method(Provider.prototype, "get", Object.getOwnPropertyDescriptor(Provider.prototype, "get"));
  return Reflect.decorate([decorator], Provider);
}

async function overGraphql(nest, options) {
  const graphql = GraphQLModule.forRoot({
    driver: ApolloDriver,
    typeDefs: "type Query { get: String }",
    includeStacktraceInErrorResponses: true,
  });
  const App = moduleOf(nest, { imports: [graphql], providers: [provider(Resolver(), Query("get"))] });
  const app = await listening(await nest.core.NestFactory.create(App, QUIET), options, 0, "127.0.0.1");
  const url = `${await app.getUrl()}/graphql`;
  return async (next) => {
    handle = next;
    const init = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: '{"query":"{ get }"}',
    };
    return (await fetch(url, init)).json();
  };
}

async function overWebSocket(nest, options) {
  const App = moduleOf(nest, { providers: [provider(WebSocketGateway(), SubscribeMessage("get"))] });
  const app = await listening(await nest.core.NestFactory.create(App, QUIET), options, 0, "127.0.0.1");
  const socket = io(await app.getUrl(), { transports: ["websocket"] });
  closers.unshift(() => socket.close());
  return (next) => {
    handle = next;
    return new Promise((done) => socket.once("exception", done).emit("get"));
  };
}

describe.each(NESTS)("NestJS %s", (version, nest) => {
  const { common } = nest;
  const { KafkaRetriableException, RpcException } = nest.microservices;

  describe.each(["Express", "Fastify"])("over HTTP on %s", async (platform) => {
    const bare = await overHttp(nest, platform);
    const relaying = await overHttp(nest, platform, { relay: true });

    test("a controller that calls a gRPC service answers 404, 429, 503 and 504", async () => {
      const down = connect(`127.0.0.1:${await freePort()}`);
      closers.push(() => down.close());
      const late = () => new Promise((done) => upstream.client.unary({}, { deadline: 0 }, done));
      const errors = [
        await upstream.fail("gone"),
        await upstream.fail("quota"),
        (await call(down, "unary", {})).err,
        await late(),
      ];
      const received = [];
      for (const err of errors) {
        expect((await bare(throwing(err))).status).toBe(500);
        const response = await relaying(throwing(err));
        const text = await response.clone().text();
        expect(text + atob(JSON.parse(text).grpcStatus)).not.toMatch(/loading|checking|127\.0|users-server/);
        received.push([response.status, await fromResponse(response)]);
      }
      expect(received.map(([status]) => status)).toEqual([404, 429, 503, 504]);
      expect([is(received[0][1], ErrGone), as(received[1][1], Quota).fields.limit]).toEqual([true, 60]);
    });

    describe.each(MODES)("%s", async (_, options, failures) => {
      const send = await overHttp(nest, platform, options);

      test.each(failures)(
        "%s is understood, from a controller and a middleware",
        async (id, answers, status) => {
          for (const headers of [{}, { "x-early": "1" }]) {
            const response = await send(() => loadUser(id), "/", { headers });
            expectNothingPrivate(JSON.stringify(await whole(response.clone())));
            expect([response.status, response.headers.get("retry-after")]).toEqual([
              status,
              answers.retryAfter ? "2" : null,
            ]);
            expect(answersOf(await fromResponse(response))).toEqual(answers);
          }
          expect(onError).toHaveBeenCalledTimes(2);
          expect(onError.mock.calls[1][1].call.headers["x-early"]).toBe("1");
        },
      );

      const post = (body) => ({ method: "POST", headers: { "content-type": "application/json" }, body });
      test.each([
        [404, throwing(new common.NotFoundException("no such user"))],
        [400, throwing(new common.BadRequestException(["a", "b"]))],
        [503, throwing(new common.ServiceUnavailableException("back soon"))],
        [302, throwing(new common.HttpException("moved", 302))],
        [200, () => "ok"],
        [404, undefined, "/missing"],
        [400, undefined, "/", post("{")],
        [413, undefined, "/", post(`"${"x".repeat(2 ** 20)}"`)],
      ])("its own %i stays its own (%#)", async (status, ...request) => {
        // The filter logs in place of NestJS 11.0.0.
        const logged = vi.spyOn(console, "error").mockImplementation(() => {});
        onTestFinished(() => logged.mockRestore());
        const response = await whole(await send(...request));
        expect(response).toEqual(await whole(await bare(...request)));
        expect([response.status, onError.mock.calls]).toEqual([status, []]);
      });

      test("an error inside its exception is the application's", async () => {
        for (const held of [
          Object.assign(new Error("SECRET"), { key: "SECRET" }),
          await upstream.fail("gone"),
        ]) {
          const response = await send(throwing(new common.ConflictException(held)));
          expect(response.status).toBe(409);
          expect(await response.text()).not.toMatch(/SECRET|loading|gone/);
        }
      });
    });
  });

  describe("over TCP", async () => {
    const bare = await overTcp(nest);

    describe.each(MODES)("%s", async (_, options, failures) => {
      const send = await overTcp(nest, options);

      test.each(failures)("%s is understood", async (id, answers) => {
        const err = await send(() => loadUser(id));
        expectNothingPrivate(JSON.stringify(err));
        expect(answersOf(err)).toEqual(answers);
        expect(onError.mock.calls.map(([, { call }]) => call.getPattern())).toEqual(["get"]);
      });

      test.each([
        [throwing(new RpcException("text"))],
        [throwing(new RpcException({ why: "mine", code: 5 }))],
        [throwing(new KafkaRetriableException("again"))],
        [() => "ok"],
        [undefined, "missing"],
      ])("its own answer stays its own (%#)", async (...request) => {
        expect(await send(...request)).toEqual(await bare(...request));
        expect(onError).not.toHaveBeenCalled();
      });

      test("an error inside an RpcException is the application's, and an upstream's is still received", async () => {
        expect(is(await send(throwing(new RpcException(wrap(ErrGone, "SECRET")))), ErrGone)).toBe(true);
        const received = await upstream.fail("gone");
        const { problem } = toProblem(wrap(ErrGone, "SECRET"), { audience: "internal" });
        for (const held of [received, { ...received }, problem]) {
          const err = await send(throwing(new RpcException(held)));
          expect([codeOf(err), is(err, ErrGone)]).toEqual([Code.INTERNAL, false]);
          expectNothingPrivate(JSON.stringify(err));
        }
      });
    });

    test("an HTTP gateway relays what a TCP service answers, also inside an RpcException", async () => {
      const service = await overTcp(nest, { audience: "internal" });
      const gateway = await overHttp(nest, "Express", { relay: [ErrGone] });
      const received = await service(throwing(wrap(ErrGone, "SECRET")));
      expect(fromStatus(received).message).toContain("SECRET");
      for (const thrown of [received, new RpcException(received)]) {
        const response = await gateway(throwing(thrown));
        expectNothingPrivate(await response.clone().text());
        expect([response.status, is(await fromResponse(response), ErrGone)]).toEqual([404, true]);
      }
    });
  });

  if (version !== "12") return;

  describe("in a GraphQL resolver", async () => {
    const bare = await overGraphql(nest);

    describe.each(MODES)("%s", async (_, options, failures) => {
      const send = await overGraphql(nest, options);

      test.each(failures)("%s is understood", async (id, answers) => {
        const response = await send(() => loadUser(id));
        expectNothingPrivate(JSON.stringify(response));
        expect(answersOf(response)).toEqual(answers);
        expect(onError).toHaveBeenCalledOnce();
      });

      test.each([
        new common.ForbiddenException("not yours"),
        new GraphQLError("log in", { extensions: { code: "UNAUTHENTICATED" } }),
      ])("%s stays its own", async (thrown) => {
        expect(await send(throwing(thrown))).toEqual(await bare(throwing(thrown)));
        expect(onError).not.toHaveBeenCalled();
      });
    });
  });

  test("a WebSocket gateway, which NestJS gives no global filter, answers as it does without", async () => {
    const [bare, send] = [await overWebSocket(nest), await overWebSocket(nest, {})];
    for (const thrown of [new WsException("mine"), wrap(ErrGone, "SECRET")]) {
      const answer = await send(throwing(thrown));
      expect([answer.status, answer]).toEqual(["error", await bare(throwing(thrown))]);
    }
  });
});
