// The probe service on Connect, nice-grpc or NestJS.
import "reflect-metadata";
import { createServer as createHttp2Server } from "node:http2";
import { ConnectError } from "@connectrpc/connect";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import { wrap } from "errwire";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { cases } from "./cases.js";
import { host, recording } from "./child.js";
import { lowerCasedService, PROTO } from "./probe.js";

/** Handlers in the style that Connect and nice-grpc share. `own` makes the framework's own errors. */
function handlers(own) {
  const fail = async ({ error, size }) => {
    throw await (own[error] ?? cases[error])(size);
  };
  async function first(requests) {
    for await (const request of requests) return request;
  }
  async function* serverStream(request) {
    for (let i = 0; i < request.replies; i++) yield { text: `reply ${i}` };
    if (request.how !== "ok") await fail(request);
  }
  return {
    unary: async (request) => (request.how === "ok" ? { text: "ok" } : fail(request)),
    clientStream: async (requests) => fail(await first(requests)),
    serverStream,
    async *bidi(requests) {
      yield* serverStream(await first(requests));
    },
  };
}

const UPSTREAM_REQUEST = { error: "plain", how: "", size: 0, replies: 0 };

const frameworks = {
  async connect(upstream, options) {
    const { createClient } = await import("@connectrpc/connect");
    const { createGrpcTransport } = await import("@connectrpc/connect-node");
    const { serverInterceptor } = await import("errwire/connect");
    const client = (address) =>
      createClient(ProbeService, createGrpcTransport({ baseUrl: `http://${address}` }));
    const own = {
      own: () => new ConnectError("own text", 7, { "x-own": "1" }),
      received: () => client(upstream).unary(UPSTREAM_REQUEST),
      wrappedOwn: () => wrap(own.own(), "SECRET"),
    };
    const routes = (router) => router.service(ProbeService, handlers(own));
    const server = createHttp2Server(
      connectNodeAdapter({ routes, interceptors: [serverInterceptor(options)] }),
    );
    await new Promise((done) => server.listen(0, "127.0.0.1", done));
    return server.address().port;
  },

  async nice(upstream, options) {
    const { createChannel, createClient, createServer, ServerError } = await import("nice-grpc");
    const { BadRequest, ErrorInfo, errorDetailsServerMiddleware, RichServerError } = await import(
      "nice-grpc-error-details"
    );
    const { serverMiddleware } = await import("errwire/nice-grpc");
    const definition = lowerCasedService;
    const own = {
      own: () => new ServerError(7, "own text"),
      received: () => createClient(definition, createChannel(upstream)).unary(UPSTREAM_REQUEST),
      wrappedOwn: () => wrap(own.own(), "SECRET"),
      rich: () =>
        new RichServerError(8, "too many", [
          ErrorInfo.fromPartial({
            domain: "users.example.com",
            reason: "QUOTA_EXCEEDED",
            metadata: { limit: "5" },
          }),
          BadRequest.fromPartial({ fieldViolations: [{ field: "id" }] }),
        ]),
    };
    const middleware = { errwire: () => serverMiddleware(rest), details: () => errorDetailsServerMiddleware };
    const { use = ["errwire"], ...rest } = options;
    const server = use.reduce((built, name) => built.use(middleware[name]()), createServer());
    server.add(definition, handlers(own));
    return server.listen("127.0.0.1:0");
  },

  async nest(upstream, options) {
    const { Controller, Module } = await import("@nestjs/common");
    const { NestFactory } = await import("@nestjs/core");
    const { GrpcMethod, GrpcStreamMethod, RpcException, Transport } = await import("@nestjs/microservices");
    const { from, mergeMap } = await import("rxjs");
    const { exceptionFilter } = await import("errwire/nestjs");
    const { call, connect, freePort } = await import("./probe.js");
    const { metadata } = await import("./cases.js");
    const own = {
      own: () => new RpcException({ code: 7, message: "own text", metadata: metadata({ "x-own": "1" }) }),
      received: async () => (await call(connect(upstream), "unary", UPSTREAM_REQUEST)).err,
      wrappedOwn: () => wrap(own.own(), "SECRET"),
      text: () => new RpcException("just text"),
      holding: () => new RpcException(cases.wrapped()),
    };
    const { unary, serverStream } = handlers(own);

    class Probe {
      unary(request) {
        return unary(request);
      }
      serverStream(request) {
        return from(serverStream(request));
      }
      clientStream(requests) {
        return requests.pipe(mergeMap(unary));
      }
      bidi(requests) {
        return requests.pipe(mergeMap(serverStream));
      }
    }
    const methods = {
      Unary: GrpcMethod,
      ServerStream: GrpcMethod,
      ClientStream: GrpcStreamMethod,
      Bidi: GrpcStreamMethod,
    };
    for (const [name, decorator] of Object.entries(methods)) {
      const key = name[0].toLowerCase() + name.slice(1);
      const descriptor = Object.getOwnPropertyDescriptor(Probe.prototype, key);
      Object.defineProperty(
        Probe.prototype,
        key,
        decorator("ProbeService", name)(Probe.prototype, key, descriptor) ?? descriptor,
      );
    }
    Controller()(Probe);
    class App {}
    Module({ controllers: [Probe] })(App);

    const port = await freePort();
    const app = await NestFactory.createMicroservice(App, {
      logger: false,
      transport: Transport.GRPC,
      options: {
        url: `127.0.0.1:${port}`,
        package: "probe.v1",
        protoPath: PROTO,
        loader: { defaults: true },
      },
    });
    app.useGlobalFilters(exceptionFilter(options));
    await app.listen();
    return port;
  },
};

await host(async ({ framework, upstream, ...options }, record) => {
  const port = await frameworks[framework](upstream, { onError: recording(record), ...options });
  return `127.0.0.1:${port}`;
});
