// The probe service on NestJS, in this process. A test says what the next call's handler does.
import "reflect-metadata";
import * as common from "@nestjs/common";
import * as core from "@nestjs/core";
import * as microservices from "@nestjs/microservices";
import * as fastify from "@nestjs/platform-fastify";
import { afterAll } from "vitest";
import { call, connect, freePort, PROTO } from "../../support/probe.js";
import * as nest11 from "../nest-11/index.js";
import * as firstNest11 from "../nest-11.0/index.js";

export const NESTS = [
  ["12", { common, core, microservices, fastify }],
  ["11", nest11],
  ["11.0.0", firstNest11],
];

const closers = [];
afterAll(() => Promise.all(closers.map((close) => close())));

/** A controller with one method for each list of decorators. */
export function controller(nest, methods, decorators = []) {
  class Probe {}
  for (const [key, [value, ...applied]] of Object.entries(methods)) {
    const descriptor = { value, writable: true, configurable: true };
    Object.defineProperty(Probe.prototype, key, descriptor);
    Object.defineProperty(Probe.prototype, key, Reflect.decorate(applied, Probe.prototype, key, descriptor));
  }
  return Reflect.decorate([nest.common.Controller(), ...decorators], Probe);
}

export function moduleOf(nest, metadata) {
  return Reflect.decorate([nest.common.Module(metadata)], class App {});
}

/**
 * Starts a microservice, or an HTTP application that has one where `hybrid` is "Express" or "Fastify".
 * `decorators` go on the controller, and `setUp` gets the application before it listens. With `observables`,
 * request streams go to a @GrpcStreamMethod in place of a @GrpcStreamCall.
 */
export async function startNest(nest, { providers = [], decorators, hybrid, setUp, observables } = {}) {
  const { GrpcMethod, GrpcStreamCall, GrpcStreamMethod, Transport } = nest.microservices;
  const Streaming = observables ? GrpcStreamMethod : GrpcStreamCall;
  let handle: (...args: unknown[]) => unknown;
  const Probe = controller(
    nest,
    {
      unary: [(request, _metadata, call) => handle(call, undefined, request), GrpcMethod("ProbeService")],
      serverStream: [(_request, _metadata, call) => handle(call), GrpcMethod("ProbeService")],
      clientStream: [(call, callback) => handle(call, callback), Streaming("ProbeService")],
      bidi: [(call) => handle(call), Streaming("ProbeService")],
      page: [() => handle(), nest.common.Get()],
    },
    decorators,
  );
  const App = moduleOf(nest, { controllers: [Probe], providers });
  const url = `127.0.0.1:${await freePort()}`;
  const grpc = { transport: Transport.GRPC, options: { url, package: "probe.v1", protoPath: PROTO } };
  const quiet = { logger: false, abortOnError: false };

  const { NestFactory } = nest.core;
  const app = await (hybrid
    ? NestFactory.create(App, ...(hybrid === "Fastify" ? [new nest.fastify.FastifyAdapter()] : []), quiet)
    : NestFactory.createMicroservice(App, { ...quiet, ...grpc }));
  setUp?.(app);
  if (hybrid) {
    app.connectMicroservice(grpc, { inheritAppConfig: true });
    await app.startAllMicroservices();
    await app.listen(0, "127.0.0.1");
  } else await app.listen();

  const client = connect(url);
  closers.push(async () => {
    client.close();
    await app.close();
  });
  const run = (kind, handler, request = {}) => {
    handle = handler;
    return call(client, kind, request);
  };
  const thrower = (thrown) => () => {
    throw thrown;
  };
  return {
    run,
    /** What a client gets when a handler throws this. */
    fail: async (thrown, kind = "unary") => (await run(kind, thrower(thrown))).err,
    /** The same over HTTP. */
    async get(thrown, path = "/") {
      handle = thrower(thrown);
      const response = await fetch(`${await app.getUrl()}${path}`);
      return [response.status, response.headers.get("content-type"), await response.text()];
    },
  };
}
