// A public server on every adapter, and their upstream. Each request's `x-case` header says how to fail.
import { once } from "node:events";
import { createServer as createHttp1Server } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { base64Encode } from "@bufbuild/protobuf/wire";
import { createClient } from "@connectrpc/connect";
import { connectNodeAdapter, createGrpcTransport } from "@connectrpc/connect-node";
import { Metadata } from "@grpc/grpc-js";
import { Controller, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { GrpcMethod, Transport } from "@nestjs/microservices";
import { format, fromStatus, toStatus } from "errwire";
import { fromCockroachError } from "errwire/cockroach";
import * as viaConnect from "errwire/connect";
import * as viaGrpc from "errwire/grpc";
import { fromResponse, toProblem, toResponse } from "errwire/http";
import { exceptionFilter } from "errwire/nestjs";
import * as viaNice from "errwire/nice-grpc";
import * as nice from "nice-grpc";
import { concat, defer, NEVER, of } from "rxjs";
import { ProbeService } from "../../gen/es/probe/v1/probe_pb.js";
import { ready } from "../../support/child.js";
import { leaf, wrapper } from "../../support/encoded-error.js";
import { call, connect, freePort, listen, lowerCasedService, PROTO } from "../../support/probe.js";
import { ORIGINS, RELAYS, STEPS, upstreamError } from "./parts.js";

const INTERNAL = { audience: "internal", service: "PRIVATE-upstream", onError() {} };

async function addressOf(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

async function upstreamClients() {
  const address = await listen(
    viaGrpc.withRichErrors({ unary: () => Promise.reject(upstreamError()) }, INTERNAL),
  );
  const url = `http://${await addressOf(
    createHttp1Server((_req, res) => {
      const { status, headers, body } = toProblem(upstreamError(), INTERNAL);
      res.writeHead(status, { ...headers, "x-note": "PRIVATE-upstream-trailer" }).end(body);
    }),
  )}`;
  const byGrpc = (client) => async () => (await call(client, "unary", {})).err;
  const byPromise = (client) => () => client.unary({}).catch((err) => err);
  const byConnect = (interceptors) =>
    byPromise(
      createClient(ProbeService, createGrpcTransport({ baseUrl: `http://${address}`, interceptors })),
    );
  const channel = nice.createChannel(address, undefined, { "grpc.enable_http_proxy": 0 });
  const byNice = (factory) => byPromise(factory.create(lowerCasedService, channel));
  // A copy has none of the marks that this process put on its own status.
  const item = () => structuredClone(toStatus(upstreamError(), { audience: "internal" }));
  const problem = () => JSON.parse(toProblem(upstreamError(), INTERNAL).body);
  return {
    grpc: byGrpc(connect(address)),
    grpcWithHook: byGrpc(connect(address, { interceptors: [viaGrpc.clientInterceptor()] })),
    connect: byConnect([]),
    connectWithHook: byConnect([viaConnect.clientInterceptor()]),
    nice: byNice(nice.createClientFactory()),
    niceWithHook: byNice(nice.createClientFactory().use(viaNice.clientMiddleware())),
    fetch: () => fetch(url).then(fromResponse),
    problem: async () => (await fetch(url)).json(),
    // As tRPC's and Apollo's clients have them.
    trpc: () => Object.assign(new Error("UPSTREAM-message"), { data: { problem: problem() } }),
    graphql: () => ({ errors: [{ message: "UPSTREAM-message", extensions: { problem: problem() } }] }),
    envoy() {
      const headers = {
        "grpc-status": "9",
        "grpc-message": item().message,
        "grpc-status-details-bin": problem().grpcStatus,
      };
      return fromResponse(new Response(null, { status: 400, headers }));
    },
    kratos() {
      const body = {
        code: 409,
        reason: "THEIRS",
        message: "UPSTREAM-message",
        metadata: { id: "UPSTREAM-field" },
      };
      return fromResponse(Response.json(body, { status: 409 }));
    },
    cockroach() {
      const value = wrapper(leaf("PRIVATE-leaf"), "PRIVATE-upstream-wrap");
      const details = [{ typeUrl: "type.googleapis.com/cockroach.errorspb.EncodedError", value }];
      return fromCockroachError(fromStatus({ code: 9, message: "UPSTREAM-message", details }));
    },
    matched: () => fromStatus({ code: 11, message: "UPSTREAM-message", details: [] }),
    item,
    loaderItem: () => ({
      ...item(),
      details: item().details.map(({ typeUrl, value }) => ({ type_url: typeUrl, value })),
    }),
    decodedItem: () => fromStatus(item()),
    jsonItem() {
      const { code, message, details } = item();
      const inJson = ({ typeUrl, value }) => ({ type: typeUrl.split("/")[1], value: base64Encode(value) });
      return { code, message, details: details.map(inJson) };
    },
  };
}

const clients = await upstreamClients();
let log = "";
console.error = (...parts) => {
  log += parts.join(" ");
};

const afterSteps = (err, steps) => steps.reduce((done, name) => STEPS[name].apply(done), err);

/** The case's error, its server's options, and those of an internal adapter inside that one. Cases come one by one. */
function read(header) {
  const { origin, steps, mapped, way, isNested, hasHook, relay, ...plain } = JSON.parse(header);
  const onError = (err, { thrown }) => console.error(format(err), format(thrown));
  const mapError = (err) => mapped.length > 0 && afterSteps(err, mapped);
  return {
    way,
    error: async () => afterSteps(await ORIGINS[origin].make(clients), steps),
    options: { ...plain, relay: RELAYS[relay], mapError, ...(hasHook && { onError }) },
    layers: isNested ? [{ ...INTERNAL, onError }] : [],
  };
}

async function grpcHandler(call, callback) {
  const { way, error, options, layers } = read(call.metadata.get("x-case")[0]);
  const err = await error();
  const ways = {
    throw() {
      throw err;
    },
    reject: () => Promise.reject(err),
    callback: (_call, done) => done(err),
    callbackWithTrailers: (_call, done) =>
      done(err, null, err.metadata instanceof Metadata ? err.metadata : undefined),
    emit: () => call.emit("error", err),
    destroy: () => call.destroy(err),
    async midStream() {
      call.write({});
      throw err;
    },
  };
  const guarded = (handlers, given) => viaGrpc.withRichErrors(handlers, given);
  [...layers, options].reduce(guarded, ways)[way](call, callback);
}

/** As Connect and nice-grpc have them. */
function handlers(headerOf) {
  const unary = async (_request, context) => Promise.reject(await read(headerOf(context)).error());
  return {
    unary,
    async *serverStream(request, context) {
      yield {};
      await unary(request, context);
    },
  };
}

function connectServer() {
  const interceptor = (next) => (request) => {
    const { options, layers } = read(request.header.get("x-case"));
    return [...layers, options].reduce(
      (inner, given) => viaConnect.serverInterceptor(given)(inner),
      next,
    )(request);
  };
  const routes = (router) =>
    router.service(
      ProbeService,
      handlers(({ requestHeader }) => requestHeader.get("x-case")),
    );
  return addressOf(createHttp2Server(connectNodeAdapter({ routes, interceptors: [interceptor] })));
}

async function niceServer() {
  const header = ({ metadata }) => metadata.get("x-case");
  const server = nice.createServer().use((call, context) => {
    const { options, layers } = read(header(context));
    return [options, ...layers].map(viaNice.serverMiddleware).reduce(nice.composeServerMiddleware)(
      call,
      context,
    );
  });
  const { unary, serverStream } = lowerCasedService;
  server.add({ unary, serverStream }, handlers(header));
  return `127.0.0.1:${await server.listen("127.0.0.1:0")}`;
}

async function nestServer() {
  const caseOf = (metadata) => read(metadata.get("x-case")[0]);
  class Probe {
    async unary(_request, metadata) {
      throw await caseOf(metadata).error();
    }
    serverStream(request, metadata, call) {
      const { way, error } = caseOf(metadata);
      if (way === "midStream")
        return concat(
          of({}),
          defer(() => this.unary(request, metadata)),
        );
      error().then((err) => call.emit("error", err));
      return NEVER;
    }
  }
  for (const [key, name] of Object.entries({ unary: "Unary", serverStream: "ServerStream" }))
    GrpcMethod("ProbeService", name)(
      Probe.prototype,
      key,
      Object.getOwnPropertyDescriptor(Probe.prototype, key),
    );
  Controller()(Probe);
  class App {}
  Module({ controllers: [Probe] })(App);
  const url = `127.0.0.1:${await freePort()}`;
  const options = { url, package: "probe.v1", protoPath: PROTO };
  const app = await NestFactory.createMicroservice(App, {
    logger: false,
    transport: Transport.GRPC,
    options,
  });
  const filterFor = (host) => exceptionFilter(caseOf(host.getArgs()[1]).options);
  app.useGlobalFilters({ catch: (err, host) => filterFor(host).catch(err, host) });
  app.useGlobalInterceptors({ intercept: (context, next) => filterFor(context).intercept(context, next) });
  await app.listen();
  return url;
}

async function httpHandler(req, res) {
  const { way, error, options } = read(req.headers["x-case"]);
  const err = await error();
  if (way === "toProblem") {
    const { status, headers, body } = toProblem(err, options, req);
    res.writeHead(status, headers).end(body);
  } else if (way === "toResponse") {
    const response = toResponse(err, options, req);
    res.writeHead(response.status, Object.fromEntries(response.headers)).end(await response.text());
  } else if (way === "inJson") res.end(JSON.stringify({ data: toProblem(err, options, req).problem }));
  else {
    const status = toStatus(err, options, req);
    res.end(JSON.stringify([{ ...status, details: status.details.map(({ value }) => base64Encode(value)) }]));
  }
}

const connectAddress = await connectServer();
ready({
  grpc: await listen({ unary: grpcHandler, serverStream: grpcHandler }),
  nest: await nestServer(),
  nice: await niceServer(),
  connect: connectAddress,
  connectByGrpc: connectAddress,
  http: await addressOf(createHttp2Server(httpHandler)),
  log: await addressOf(
    createHttp2Server((_req, res) => {
      res.end(log);
      log = "";
    }),
  ),
});
