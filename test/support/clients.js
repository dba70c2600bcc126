// One failing call by each framework's own client. `via` lists the servers that it is passed on to.
import { createClient as createConnectClient } from "@connectrpc/connect";
import { createConnectTransport, createGrpcTransport, Http2SessionManager } from "@connectrpc/connect-node";
import { fromResponse } from "errwire/http";
import { clientMiddleware } from "errwire/nice-grpc";
import { createChannel, createClientFactory, Metadata } from "nice-grpc";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { call, connect, lowerCasedService } from "./probe.js";

async function byConnect(createTransport, address, request, { headers, signal }) {
  const baseUrl = `http://${address}`;
  const sessionManager = new Http2SessionManager(baseUrl);
  const client = createConnectClient(
    ProbeService,
    createTransport({ baseUrl, httpVersion: "2", sessionManager }),
  );
  const err = await client.unary(request, { headers, signal }).catch((thrown) => thrown);
  sessionManager.abort();
  return err;
}

async function grpc(address, request, { headers, signal }) {
  const client = connect(address);
  const started = (stream) => signal?.addEventListener("abort", () => stream.cancel());
  const { err } = await call(client, "unary", request, { headers, started });
  client.close();
  return err;
}

export function fetchFailure(address, request, options) {
  return fetch(`http://${address}/probe?${new URLSearchParams(request)}`, options);
}

const clients = {
  grpc,
  nest: grpc,
  connect: (...args) => byConnect(createGrpcTransport, ...args),
  connectProtocol: (...args) => byConnect(createConnectTransport, ...args),
  http: (...args) => fetchFailure(...args).then(fromResponse, (thrown) => thrown),
  async nice(address, request, { headers, signal }) {
    const channel = createChannel(address, undefined, { "grpc.enable_http_proxy": 0 });
    const client = createClientFactory().use(clientMiddleware()).create(lowerCasedService, channel);
    const err = await client
      .unary(request, { metadata: Metadata(headers), signal })
      .catch((thrown) => thrown);
    channel.close();
    return err;
  },
};

export function requestFor(error, { size = 0, via = [] } = {}) {
  return { error, size, how: JSON.stringify(via), replies: 0 };
}

/** Resolves to the call's error. */
export function fail({ framework, address }, error, { size, via, headers = {}, signal } = {}) {
  return clients[framework](address, requestFor(error, { size, via }), { headers, signal });
}
