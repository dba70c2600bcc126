// Every client library, behind one signature: (upstream, request, { timeout, signal }) => a promise that
// rejects with the error that the library's user holds.
import { createClient } from "@connectrpc/connect";
import * as connectNode from "@connectrpc/connect-node";
import * as connectWeb from "@connectrpc/connect-web";
import * as grpc from "@grpc/grpc-js";
import { GrpcTransport } from "@protobuf-ts/grpc-transport";
import axios from "axios";
import { clientMiddleware } from "errwire/nice-grpc";
import got from "got";
import * as nice from "nice-grpc";
import * as niceWeb from "nice-grpc-web";
import { ofetch } from "ofetch";
import superagent from "superagent";
import XMLHttpRequest from "xhr2";
import { ProbeService } from "../gen/es/probe/v1/probe_pb.js";
import { gaxOverGrpc, gaxOverRest } from "./google.js";
import { PATH, unary } from "./service.js";
import { grpcWebCall, protobufTs, protobufTsOverWeb } from "./web-clients.js";

globalThis.XMLHttpRequest = XMLHttpRequest;

const insecure = grpc.credentials.createInsecure();
const NO_PROXY = { "grpc.enable_http_proxy": 0 };

export const grpcJs =
  (interceptors = []) =>
  ({ grpc: address }, request, { timeout, signal } = {}) => {
    const client = new grpc.Client(address, insecure, { ...NO_PROXY, interceptors });
    const options = timeout ? { deadline: Date.now() + timeout } : {};
    return new Promise((resolve, reject) => {
      const done = (err) => (err ? reject(err) : resolve());
      const { requestSerialize, responseDeserialize } = unary;
      const call = client.makeUnaryRequest(
        PATH,
        requestSerialize,
        responseDeserialize,
        request,
        options,
        done,
      );
      signal?.addEventListener("abort", () => call.cancel());
    }).finally(() => client.close());
  };

export const connect =
  (createTransport, options = {}, server = "http") =>
  (upstream, request, { timeout, signal } = {}) => {
    const transport = createTransport({
      baseUrl: `http://${upstream[server]}`,
      httpVersion: "1.1",
      ...options,
    });
    return createClient(ProbeService, transport).unary(request, { timeoutMs: timeout, signal });
  };

const niceGrpc =
  (library, open) =>
  (upstream, request, { signal } = {}) => {
    const channel = open(upstream);
    const client = library.createClientFactory().use(clientMiddleware()).create({ unary }, channel);
    return client.unary(request, { signal }).finally(() => channel.close?.());
  };

const HTTP_CLIENTS = {
  axios: (url, data, { timeout, signal }) => axios.post(url, data, { proxy: false, timeout, signal }),
  got: (url, json, { timeout, signal }) => got.post(url, { json, timeout: { request: timeout }, signal }),
  ofetch: (url, body, { timeout, signal }) => ofetch(url, { method: "POST", body, timeout, signal }),
  superagent: (url, body) => superagent.post(url).send(body),
};

export const overHttp =
  (name, path) =>
  ({ http }, request, options = {}) =>
    HTTP_CLIENTS[name](`http://${http}${path}`, request, options);

/**
 * `envelope` is false where the way carries none, and `json` is set where its details are JSON. `timeout` and `abort` are false where
 * this table does not give the library one.
 */
export const clients = {
  "grpc-js": { call: grpcJs() },
  "Connect by gRPC": { call: connect(connectNode.createGrpcTransport, {}, "grpc") },
  "Connect by gRPC-Web": { call: connect(connectNode.createGrpcWebTransport) },
  "Connect by Connect": { call: connect(connectNode.createConnectTransport) },
  "connect-web": { call: connect(connectWeb.createConnectTransport) },
  "nice-grpc": {
    call: niceGrpc(nice, (at) => nice.createChannel(at.grpc, insecure, NO_PROXY)),
    timeout: false,
  },
  "nice-grpc-web": {
    call: niceGrpc(niceWeb, (at) => niceWeb.createChannel(`http://${at.http}`)),
    timeout: false,
  },
  "protobuf-ts by gRPC": {
    call: protobufTs(
      (at) => new GrpcTransport({ host: at.grpc, channelCredentials: insecure, clientOptions: NO_PROXY }),
    ),
  },
  "protobuf-ts by gRPC-Web": {
    call: protobufTsOverWeb,
    // It only tells the server of its deadline.
    timeout: false,
  },
  "grpc-web": { call: grpcWebCall },
  "google-gax 4 by gRPC": { call: gaxOverGrpc(4) },
  "google-gax 5 by gRPC": { call: gaxOverGrpc(5) },
  // Version 4 keeps only the HTTP status of the body's code. Over REST it reports neither a timeout nor an abort.
  "google-gax 4 by REST": {
    call: gaxOverRest(4),
    envelope: false,
    exactCode: false,
    timeout: false,
    abort: false,
  },
  "google-gax 5 by REST": { call: gaxOverRest(5), envelope: false, json: true, timeout: false },
  "google-gax 5 by REST, with a client that does not throw": {
    call: gaxOverRest(5, { validateStatus: () => true }),
    envelope: false,
    timeout: false,
  },
  ...Object.fromEntries(
    Object.keys(HTTP_CLIENTS).flatMap((name) => {
      const ends = name === "superagent" ? { timeout: false, abort: false } : {};
      const once = { timeout: false, abort: false };
      return [
        [`${name} with a problem`, { call: overHttp(name, "/problem"), ...ends }],
        [`${name} with Connect's JSON`, { call: overHttp(name, PATH), ...once }],
        [
          `${name} with a Status as JSON`,
          { call: overHttp(name, "/status"), envelope: false, json: true, ...once },
        ],
        [
          `${name} with Google's JSON`,
          { call: overHttp(name, "/google"), envelope: false, json: true, ...once },
        ],
      ];
    }),
  ),
};
