// The probe service through @grpc/proto-loader. It holds none of the tests' declarations.
import { once } from "node:events";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import * as grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

export const PROTO = fileURLToPath(new URL("../proto/probe/v1/probe.proto", import.meta.url));
export const service = loadSync(PROTO, { defaults: true })["probe.v1.ProbeService"];
export const KINDS = ["unary", "clientStream", "serverStream", "bidi"];

const Client = grpc.makeClientConstructor(service, "ProbeService");

export function connect(address, options) {
  return new Client(address, grpc.credentials.createInsecure(), { "grpc.enable_http_proxy": 0, ...options });
}

/** Makes one call and resolves to `{ err, replies }`. `started` gets the call, to cancel it say. */
export function call(client, kind, request, { headers = {}, started } = {}) {
  const metadata = new grpc.Metadata();
  // A handler that throws at once has not read a message yet.
  metadata.set("x-request", JSON.stringify(request));
  for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
  const options = { deadline: Date.now() + 20_000 };
  return new Promise((resolve) => {
    const sends = kind === "clientStream" || kind === "bidi";
    const args = sends ? [metadata, options] : [request, metadata, options];
    let stream;
    if (kind === "unary" || kind === "clientStream") {
      stream = client[kind](...args, (err, reply) => resolve({ err, replies: reply ? [reply] : [] }));
    } else {
      const result = { err: null, replies: [] };
      stream = client[kind](...args);
      stream.on("data", (reply) => result.replies.push(reply));
      stream.on("error", (err) => {
        result.err = err;
      });
      stream.on("status", () => setImmediate(resolve, result));
    }
    if (sends) stream.end(request);
    started?.(stream);
  });
}

/** Serves on a free loopback port. */
export function listen(handlers, definition = service) {
  const server = new grpc.Server();
  server.addService(definition, handlers);
  return new Promise((resolve, reject) => {
    server.bindAsync("127.0.0.1:0", grpc.ServerCredentials.createInsecure(), (err, port) => {
      if (err) reject(err);
      else resolve(`127.0.0.1:${port}`);
    });
  });
}

/** As nice-grpc wants it. */
export const lowerCasedService = Object.fromEntries(
  Object.values(service).map((method) => [method.originalName, method]),
);

/** For a server that cannot say which port it was given. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}
