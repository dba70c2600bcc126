// One framework, with a server for each set of options. It records what it writes to stderr.
import "reflect-metadata";
import { once } from "node:events";
import { createServer as createHttpServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { as, Code, ErrNotFound, format, RichError, sentinel, wrap } from "errwire";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { config, host } from "./child.js";
import { fail } from "./clients.js";
import { ErrBilling, ErrGone, ErrLocked, ErrStorage, Quota } from "./declarations.js";
import { errors } from "./errors.js";
import { freePort, listen, lowerCasedService, PROTO } from "./probe.js";

const { framework } = config;

/** For the test file that has this process now. */
let record;
process.stderr.write = (text) => record({ stderr: `${text}` });

const header = {
  grpc: (call, name) => call.metadata.get(name)[0],
  nest: (call, name) => call.metadata.get(name)[0],
  nice: (call, name) => call.metadata.get(name),
  connect: (call, name) => call.header.get(name),
  http: (call, name) => call.headers[name],
}[framework];

const onError = (err, { code, ended, requestId, thrown }) =>
  record({ message: format(err, { style: "line" }), code, ended, requestId, mapped: err !== thrown });

const ErrCompacted = sentinel({
  domain: "jobs.example.com",
  reason: "COMPACTED",
  code: Code.FAILED_PRECONDITION,
  message: "that revision is gone",
  matches: ({ message }) => message.endsWith("has been compacted"),
});
const matching = { relay: [ErrCompacted] };
const byAs = (err) => as(err, [ErrCompacted]);

const OPTIONS = {
  matching,
  matchingKeep: { ...matching, undeclared: "keep" },
  matchingStrict: { ...matching, undeclared: "strict" },
  matchingInternal: { ...matching, audience: "internal" },
  matchingInternalKeep: { ...matching, audience: "internal", undeclared: "keep" },
  matchingAs: { ...matching, mapError: byAs },
  matchingHook: { ...matching, onError },
  unlistedAs: { mapError: byAs },
  unlistedAsKeep: { mapError: byAs, undeclared: "keep" },
  unlistedAsWrapped: { mapError: (err) => wrap(byAs(err), "mine"), undeclared: "strict" },
  public: {},
  internal: { audience: "internal", service: framework },
  relayAll: { relay: true },
  relayTargets: { relay: [Quota, ErrStorage, ErrBilling.domain] },
  relayOne: { relay: [Quota] },
  relayCode: { relay: [ErrNotFound] },
  mapping: {
    onError,
    mapError: (err, call) => (header(call, "x-map") ? wrap(err, { kind: ErrLocked }) : undefined),
  },
  randomId: { requestId: true },
  recordedId: { requestId: true, onError },
  internalId: { requestId: true, audience: "internal", onError },
  tinyId: { requestId: true, maxBytes: 1, onError },
  relayedId: { requestId: true, relay: [ErrGone], onError },
  keptId: { requestId: true, undeclared: "keep", onError },
  // JSON, since a header cannot hold every character.
  callersId: {
    requestId: (call) => JSON.parse(decodeURIComponent(header(call, "x-request-id") ?? "no JSON")),
  },
};

/** Always rejects. `cancelled` gives a promise of the caller's cancellation. */
async function handle({ error, size, how }, cancelled) {
  record({ calledAt: performance.now() });
  const [next, ...via] = JSON.parse(how || "[]");
  if (next) {
    const err = await fail(next, error, { size, via });
    throw next.as ? wrap(err, next.as) : err;
  }
  if (!error.startsWith("afterCancel")) throw errors[error](size);
  await cancelled();
  // After the answer, so that a test knows when nothing more will be logged.
  setTimeout(() => record({ answered: true }), 20);
  if (error === "afterCancel") throw AbortSignal.abort().reason;
  throw new RichError("clean-up failed", { code: Code.INTERNAL });
}

async function addressOf(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

const unary = (request, { signal }) => handle(request, () => once(signal, "abort"));

const frameworks = {
  async grpc(options) {
    const { withRichErrors } = await import("errwire/grpc");
    const handlers = { unary: (call) => handle(call.request, () => once(call, "cancelled")) };
    return listen(withRichErrors(handlers, options));
  },

  async connect(options) {
    const { connectNodeAdapter } = await import("@connectrpc/connect-node");
    const { serverInterceptor } = await import("errwire/connect");
    const routes = (router) => router.service(ProbeService, { unary });
    return addressOf(
      createHttp2Server(connectNodeAdapter({ routes, interceptors: [serverInterceptor(options)] })),
    );
  },

  async nice(options) {
    const { createServer } = await import("nice-grpc");
    const { serverMiddleware } = await import("errwire/nice-grpc");
    const server = createServer().use(serverMiddleware(options));
    server.add({ unary: lowerCasedService.unary }, { unary });
    return `127.0.0.1:${await server.listen("127.0.0.1:0")}`;
  },

  async nest(options) {
    const { Controller, Module } = await import("@nestjs/common");
    const { NestFactory } = await import("@nestjs/core");
    const { GrpcMethod, Transport } = await import("@nestjs/microservices");
    const { exceptionFilter } = await import("errwire/nestjs");
    class Probe {
      unary(request, _metadata, call) {
        return handle(request, () => once(call, "cancelled"));
      }
    }
    const descriptor = Object.getOwnPropertyDescriptor(Probe.prototype, "unary");
    GrpcMethod("ProbeService", "Unary")(Probe.prototype, "unary", descriptor);
    Controller()(Probe);
    class App {}
    Module({ controllers: [Probe] })(App);
    const url = `127.0.0.1:${await freePort()}`;
    const app = await NestFactory.createMicroservice(App, {
      logger: false,
      transport: Transport.GRPC,
      options: { url, package: "probe.v1", protoPath: PROTO, loader: { defaults: true } },
    });
    app.useGlobalFilters(exceptionFilter(options));
    await app.listen();
    return url;
  },

  async http(options) {
    const { toProblem } = await import("errwire/http");
    async function answer(req, res) {
      const query = Object.fromEntries(new URL(req.url, "http://127.0.0.1").searchParams);
      // As a body parser does.
      await once(req.resume(), "end");
      await handle({ ...query, size: Number(query.size) }, () => once(res, "close")).catch((err) => {
        const { status, headers, body } = toProblem(err, options, req);
        res.writeHead(status, headers).end(body);
      });
    }
    return addressOf(createHttpServer(answer));
  },
};

const addresses = {};

await host(async ({ names }, recordFromNow) => {
  record = recordFromNow;
  for (const name of names) addresses[name] ??= await frameworks[framework](OPTIONS[name]);
  return addresses;
});
