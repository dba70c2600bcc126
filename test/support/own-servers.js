// Servers on loopback whose handlers and options a test writes itself. They end with the test.
import { once } from "node:events";
import { createServer as createHttp2Server } from "node:http2";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { withRichErrors } from "errwire/grpc";
import { createServer as createNiceServer } from "nice-grpc";
import { onTestFinished, vi } from "vitest";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { call, connect, lowerCasedService, service } from "./probe.js";

export const throwing = (err) => () => Promise.reject(err);

export async function grpcServer(unary, options) {
  const server = new Server();
  server.addService(service, withRichErrors({ unary }, options));
  onTestFinished(() => server.forceShutdown());
  const credentials = ServerCredentials.createInsecure();
  const port = await new Promise((done) => server.bindAsync("127.0.0.1:0", credentials, (_, at) => done(at)));
  return `127.0.0.1:${port}`;
}

export async function connectServer(unary, ...interceptors) {
  const routes = (router) => router.service(ProbeService, { unary });
  const server = createHttp2Server(connectNodeAdapter({ routes, interceptors }));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

export async function niceServer(unary, ...middlewares) {
  const server = middlewares.reduce((built, middleware) => built.use(middleware), createNiceServer());
  server.add({ unary: lowerCasedService.unary }, { unary });
  onTestFinished(() => server.forceShutdown());
  return `127.0.0.1:${await server.listen("127.0.0.1:0")}`;
}

/** The error that a grpc-js client gets. */
export async function failureAt(address, { headers, ...options } = {}) {
  const client = connect(await address, options);
  const { err } = await call(client, "unary", {}, { headers });
  client.close();
  return err;
}

/** Gives a function for all that has been logged so far. */
export function watchLog() {
  const spy = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.map((parts) => parts.join(" ")).join("\n");
}
