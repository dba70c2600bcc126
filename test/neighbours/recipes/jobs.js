// The batch and the operation, served by each protobuf library over gRPC and as JSON.
import { once } from "node:events";
import { createServer } from "node:http";
import { createServer as createHttp2Server } from "node:http2";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { connectNodeAdapter } from "@connectrpc/connect-node";
import { loadSync } from "@grpc/proto-loader";
import { config, ready } from "../../support/child.js";
import { listen } from "../../support/probe.js";

const load = (name) => import(pathToFileURL(`${config.folder}/${name}.js`));
const [{ getUsers }, { importUser, operations }, { jsonOptions }, es, tsProto] = await Promise.all(
  ["batch", "operation", "json-options", "es/jobs_pb", "ts-proto"].map(load),
);

Object.assign((await load("options")).options, config.options);

const methods = {
  getUsers,
  async importUser({ ids: [id] }) {
    await importUser(`operations/${id}`, id);
    return operations.get(`operations/${id}`);
  },
};

async function addressOf(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

const adapter = (options) =>
  connectNodeAdapter({
    ...options,
    routes: (router) =>
      router.service(es.Jobs, {
        getUsers,
        async importUser(request) {
          const { error, response, ...operation } = await methods.importUser(request);
          return {
            ...operation,
            result: error ? { case: "error", value: error } : { case: "response", value: response },
          };
        },
      }),
  });

const handlers = Object.fromEntries(
  Object.entries(methods).map(([name, method]) => [
    name,
    async (call, done) => done(null, await method(call.request)),
  ]),
);

/** Answers /getUsers and /importUser with the JSON that `write` gives. */
const jsonServer = (write) =>
  createServer(async (req, res) => {
    const name = req.url.slice(1);
    res.end(JSON.stringify(write(name, await methods[name](JSON.parse(await text(req))))));
  });

const loaded = (options) =>
  loadSync(`${config.folder}/proto/jobs.proto`, { includeDirs: [`${config.folder}/proto`], ...options })[
    "jobs.Jobs"
  ];

/** As a gateway does: what its client read, as JSON. */
const loaderJson = (options) => {
  const { GetUsers, ImportUser } = loaded(options);
  return jsonServer((name, reply) => {
    const method = name === "getUsers" ? GetUsers : ImportUser;
    return method.responseDeserialize(method.responseSerialize(reply));
  });
};

ready({
  grpc: {
    "protobuf-es": await addressOf(createHttp2Server(adapter({}))),
    "ts-proto": await listen(handlers, tsProto.JobsService),
    "proto-loader": await listen(handlers, loaded({})),
    "proto-loader with keepCase": await listen(handlers, loaded({ keepCase: true })),
  },
  connectJson: await addressOf(createServer(adapter({ jsonOptions }))),
  withoutRegistry: await addressOf(createServer(adapter({}))),
  json: {
    "ts-proto": await addressOf(
      jsonServer((name, reply) => tsProto[name === "getUsers" ? "Batch" : "Operation"].toJSON(reply)),
    ),
    "proto-loader": await addressOf(loaderJson({})),
    "proto-loader with bytes as strings": await addressOf(loaderJson({ bytes: String, json: true })),
  },
});
