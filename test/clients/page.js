// Runs in the browser.
import axios from "axios";
import { as, codeOf, format } from "errwire";
import { clientMiddleware } from "errwire/nice-grpc";
import { createChannel, createClientFactory } from "nice-grpc-web";
import { Quota } from "../support/declarations.js";
import { PATH, unary } from "./service.js";
import { grpcWebCall, protobufTsOverWeb } from "./web-clients.js";

const upstream = { http: location.host };
const nice = createClientFactory().use(clientMiddleware()).create({ unary }, createChannel(location.origin));

const calls = {
  "grpc-web": (request) => grpcWebCall(upstream, request),
  "protobuf-ts": (request) => protobufTsOverWeb(upstream, request),
  "nice-grpc-web": (request) => nice.unary(request),
  axios: (request) => axios.post(PATH, request),
};

globalThis.probe = async () => {
  const found = {};
  for (const [name, call] of Object.entries(calls)) {
    const err = await call({ error: "details" }).catch((thrown) => thrown);
    found[name] = [codeOf(err), as(err, Quota)?.fields.limit, format(err, { style: "line" })];
  }
  return found;
};
