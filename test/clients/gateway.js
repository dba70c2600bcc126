// A public service with default options, on three frameworks. The request names what its handler does.
import { createServer } from "node:http2";
import { ConnectError, createClient } from "@connectrpc/connect";
import { connectNodeAdapter, createConnectTransport, createGrpcTransport } from "@connectrpc/connect-node";
import { createConnectTransport as createFetchTransport } from "@connectrpc/connect-web";
import { RpcError } from "@protobuf-ts/runtime-rpc";
import { Code, toStatus, wrap } from "errwire";
import * as errwireConnect from "errwire/connect";
import * as errwireGrpc from "errwire/grpc";
import { serverMiddleware } from "errwire/nice-grpc";
import * as nice from "nice-grpc";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { config, ready } from "../support/child.js";
import { ErrGone } from "../support/declarations.js";
import { clients, connect, grpcJs } from "./clients.js";
import { gaxOverGrpc, retrying } from "./google.js";
import { listen, serveGrpc } from "./serve.js";
import { unary } from "./service.js";

const { upstream, closed, marker, ...options } = config;

const failure = (call, error, to = upstream, more) =>
  call(to, { error, how: marker }, more).catch((err) => err);
const nowhere = { grpc: closed, http: closed };
const garbage = { http: `${upstream.http}/garbage/${marker}` };

const hooked = { interceptors: [errwireConnect.clientInterceptor()] };
const hookedGrpcJs = grpcJs([errwireGrpc.clientInterceptor()]);
const json = { useBinaryFormat: false };
const wrapping = (next) => (request) => next(request).catch((err) => Promise.reject(wrap(err, marker)));

async function streamFailure(interceptors, at) {
  const transport = createConnectTransport({
    baseUrl: `http://${at.http}`,
    httpVersion: "1.1",
    interceptors,
  });
  try {
    for await (const _ of createClient(ProbeService, transport).serverStream({
      error: "secret",
      how: marker,
    }));
  } catch (err) {
    return err;
  }
}

const handlers = {
  passes: (name) => failure(clients[name].call, "secret"),
  passesBare: (name) => failure(clients[name].call, "bare"),
  passesCopy: async (name) => ({ ...(await failure(clients[name].call, "secret")) }),
  refused: (name) => failure(clients[name].call, "secret", nowhere),
  refusedCopy: async (name) => ({ ...(await failure(clients[name].call, "secret", nowhere)) }),
  abortedFor: (name) =>
    failure(clients[name].call, "never", upstream, { signal: AbortSignal.abort(new Error(marker)) }),
  cockroach: () => failure(grpcJs(), "cockroach"),
  retries: (version) => failure(gaxOverGrpc(version), "secret", upstream, { retry: retrying(version, 5) }),

  from: (code) => ConnectError.from(new Error(marker), Number(code)),
  fromText: () => ConnectError.from(marker, Code.NOT_FOUND),
  fromFile: () => ConnectError.from(Object.assign(new Error(marker), { code: "ENOENT", syscall: "open" }), 5),
  fromDeclared: () => ConnectError.from(wrap(ErrGone, marker), Code.INVALID_ARGUMENT),
  fromDeclaredSocket() {
    const reset = Object.assign(new Error(marker), { code: "ECONNRESET" });
    return ConnectError.from(wrap(reset, { kind: ErrGone }), Code.ABORTED);
  },
  fromDeclaredWithoutCode: () => ConnectError.from(wrap(ErrGone, marker)),
  fromReceived: async () => ConnectError.from(await failure(grpcJs(), "secret"), Code.ABORTED),
  async remadeWithCause() {
    const err = await failure(connect(createConnectTransport), "secret");
    return new ConnectError(err.rawMessage, err.code, undefined, undefined, err);
  },
  ownText: () => new ConnectError("no such row", Code.NOT_FOUND, undefined, undefined, new Error(marker)),
  ownRpcError: () => new RpcError("no such row", "NOT_FOUND"),
  ownStatus: () => toStatus(wrap(ErrGone, marker), { audience: "internal" }),
  assignedCause: () => Object.assign(new Error("no such row"), { code: 5, cause: new Error(marker) }),

  garbage: () => failure(connect(createConnectTransport, json), "", garbage),
  garbageByFetch: () => failure(connect(createFetchTransport), "", garbage),
  garbageWithHook: () => failure(connect(createConnectTransport, { ...json, ...hooked }), "", garbage),
  garbageByFetchWithHook: () => failure(connect(createFetchTransport, hooked), "", garbage),
  tooLarge: () => failure(connect(createConnectTransport, { ...json, readMaxBytes: 1 }), "", garbage),
  tooLargeWithHook: () =>
    failure(connect(createConnectTransport, { ...json, ...hooked, readMaxBytes: 1 }), "", garbage),
  wrongProtocol: () => failure(connect(createGrpcTransport), "", { http: upstream.http }),
  refusedWithHook: () => failure(connect(createConnectTransport, hooked), "", nowhere),
  streamWithHook: () => streamFailure(hooked.interceptors, upstream),
  wrappedByInterceptor: () =>
    failure(connect(createConnectTransport, { interceptors: [wrapping] }), "secret"),
  wrappedBelowHook: () =>
    failure(connect(createConnectTransport, { interceptors: [...hooked.interceptors, wrapping] }), "secret"),
  async remadeWithMetadata() {
    const err = await failure(connect(createConnectTransport, hooked), "afterHeaders");
    return new ConnectError(err.rawMessage, err.code, err.metadata);
  },
  copyAfterHeaders: async () => ({ ...(await failure(hookedGrpcJs, "afterHeaders")) }),
  async clonedMetadata() {
    const { code, details, metadata } = await failure(hookedGrpcJs, "afterHeaders");
    return { code, details, metadata: metadata.clone() };
  },
};

async function handle({ error, how }) {
  throw await handlers[error](how);
}

const niceServer = nice.createServer().use(serverMiddleware(options));
niceServer.add({ unary }, { unary: handle });

const adapter = connectNodeAdapter({
  routes: (router) => router.service(ProbeService, { unary: handle }),
  interceptors: [errwireConnect.serverInterceptor(options)],
});

ready({
  "grpc-js": await serveGrpc(errwireGrpc.withRichErrors({ unary: (call) => handle(call.request) }, options)),
  Connect: await listen(createServer(adapter)),
  "nice-grpc": `127.0.0.1:${await niceServer.listen("127.0.0.1:0")}`,
});
