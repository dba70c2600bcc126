// google-gax, set up as Google's generated clients do it, with credentials that ask nobody for a token.
import * as gax5 from "google-gax";
import * as gax4 from "google-gax-4";
import { SERVICE } from "./service.js";

process.env.METADATA_SERVER_DETECTION = "none";

const VERSIONS = { 4: gax4, 5: gax5 };

const Unary = {
  requestType: "Request",
  responseType: "Reply",
  parsedOptions: [{ "(google.api.http)": { post: "/google", body: "*" } }],
};
const v1 = {
  ProbeService: { methods: { Unary } },
  Request: { fields: { error: { type: "string", id: 1 }, how: { type: "string", id: 2 } } },
  Reply: { fields: { text: { type: "string", id: 1 } } },
};
const PROTOS = { nested: { probe: { nested: { v1: { nested: v1 } } } } };
const CONFIG = { interfaces: { [SERVICE]: { retry_codes: {}, retry_params: {}, methods: { Unary: {} } } } };

function authFor(gax, defaults) {
  const stub = { getRequestHeaders: async () => ({}) };
  // Version 5 sends its REST requests through the auth client.
  const authClient = gax === gax5 ? new gax5.googleAuthLibrary.PassThroughClient() : stub;
  if (defaults) Object.assign(authClient.transporter.defaults, defaults);
  return new gax.GoogleAuth({ authClient, projectId: "probe" });
}

function callStub(gax, client, stub, request, { timeout, signal, retry } = {}) {
  const { unary: settings } = client.constructSettings(SERVICE, CONFIG, {}, {});
  const method = Promise.resolve((...args) => stub.unary(...args));
  const promise = gax.createApiCall(method, settings)(request, { timeout: timeout ?? 20_000, retry });
  signal?.addEventListener("abort", () => promise.cancel());
  return promise.finally(() => stub.close());
}

export const gaxOverGrpc = (version) => async (upstream, request, options) => {
  const gax = VERSIONS[version];
  const client = new gax.GrpcClient({ auth: authFor(gax) });
  const [servicePath, port] = upstream.grpc.split(":");
  const stub = await client.createStub(client.loadProtoJSON(PROTOS).probe.v1.ProbeService, {
    servicePath,
    port: Number(port),
    sslCreds: gax.grpc.credentials.createInsecure(),
    "grpc.enable_http_proxy": 0,
  });
  return callStub(gax, client, stub, request, options);
};

export const gaxOverRest = (version, defaults) => async (upstream, request, options) => {
  const gax = VERSIONS[version];
  const client = new gax.fallback.GrpcClient({ auth: authFor(gax, defaults), fallback: true });
  const service = client.loadProtoJSON(PROTOS).lookupService(SERVICE);
  const stub = await client.createStub(service, { servicePath: upstream.http, protocol: "http" });
  return callStub(gax, client, stub, request, options);
};

/** The option that makes a call give up on this code once its one try is used. */
export function retrying(version, code) {
  const gax = VERSIONS[version];
  return gax.createRetryOptions([code], gax.createMaxRetriesBackoffSettings(1, 1, 1, 20_000, 1, 20_000, 1));
}
