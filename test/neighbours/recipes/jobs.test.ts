// The recipes of docs/recipes.md for a Status inside a response, as they are written.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { createClient } from "@connectrpc/connect";
import { createConnectTransport, createGrpcTransport } from "@connectrpc/connect-node";
import { credentials, makeClientConstructor } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { fromStatus } from "errwire";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";
import { run } from "../../support/run.js";
import { spawn } from "../../support/spawn.js";
import { compileRecipesPage } from "../support/recipes.js";
import { answersOf, expectNothingPrivate, MODES } from "./expectations.js";

const folder = compileRecipesPage("jobs");
const installed = (path) => fileURLToPath(new URL(`../../../node_modules/${path}`, import.meta.url));
const proto = join(folder, "proto");
cpSync(new URL("jobs.proto", import.meta.url), join(proto, "jobs.proto"));
cpSync(installed("google-proto-files/google/rpc/status.proto"), join(proto, "google/rpc/status.proto"));
const plugins = [
  { local: installed(".bin/protoc-gen-es"), out: "es", opt: ["target=js", "import_extension=js"] },
  {
    local: installed(".bin/protoc-gen-ts_proto"),
    out: "ts",
    opt: ["outputServices=grpc-js"],
    strategy: "all",
  },
];
run(installed(".bin/buf"), ["generate", "proto", "--template", JSON.stringify({ version: "v2", plugins })], {
  cwd: folder,
});
buildSync({
  entryPoints: [join(folder, "ts/jobs.ts")],
  outfile: join(folder, "ts-proto.js"),
  bundle: true,
  format: "esm",
  packages: "external",
});

const load = (name) => import(pathToFileURL(join(folder, `${name}.js`)).href);
const [{ Jobs }, tsProto, { jsonOptions }] = await Promise.all(
  ["es/jobs_pb", "ts-proto", "json-options"].map(load),
);

// Each client is a function of a method's name and a request.

const connectClient = (transport) => (name, request) => createClient(Jobs, transport)[name](request);
const connectJsonClient = (address) =>
  connectClient(
    createConnectTransport({
      baseUrl: `http://${address}`,
      httpVersion: "1.1",
      useBinaryFormat: false,
      jsonOptions,
    }),
  );

const grpcClient = (definition) => (address) => (name, request) => {
  const Client = makeClientConstructor(definition, "Jobs");
  const client = new Client(address, credentials.createInsecure(), { "grpc.enable_http_proxy": 0 });
  return promisify(client[name])
    .call(client, request)
    .finally(() => client.close());
};

const fetchClient =
  (url, pathOf = (name) => name) =>
  async (name, request) => {
    const init = {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(request),
    };
    return (await fetch(`${url}/${pathOf(name)}`, init)).json();
  };

const GRPC_CLIENTS = {
  "protobuf-es": (address) => connectClient(createGrpcTransport({ baseUrl: `http://${address}` })),
  "ts-proto": grpcClient(tsProto.JobsService),
  "proto-loader": grpcClient(loadSync("jobs.proto", { includeDirs: [proto], defaults: true })["jobs.Jobs"]),
};

const waysTo = ({ grpc, connectJson, json }) => [
  ...Object.entries(grpc).flatMap(([from, address]) =>
    Object.entries(GRPC_CLIENTS).map(([to, client]) => [`binary, from ${from} to ${to}`, client(address)]),
  ),
  ["Connect's JSON, to protobuf-es", connectJsonClient(connectJson)],
  [
    "Connect's JSON, to fetch",
    fetchClient(`http://${connectJson}/jobs.Jobs`, (name) => name[0].toUpperCase() + name.slice(1)),
  ],
  ...Object.entries(json).map(([from, address]) => [
    `JSON, from ${from} to fetch`,
    fetchClient(`http://${address}`),
  ]),
  [
    "JSON, from ts-proto to ts-proto",
    async (name, request) =>
      tsProto[name === "getUsers" ? "Batch" : "Operation"].fromJSON(
        await fetchClient(`http://${json["ts-proto"]}`)(name, request),
      ),
  ],
];

/** With bytes as text, however they are spelled. */
const textOf = (reply) =>
  JSON.stringify(reply, (_, value) =>
    value instanceof Uint8Array || value?.type === "Buffer" ? Buffer.from(value).toString("latin1") : value,
  );

describe.each(MODES)("%s", async (_, options, failures) => {
  const server = await spawn(new URL("jobs.js", import.meta.url), { folder, options });
  afterAll(server.stop);

  describe.each(waysTo(server.address))("%s", (_, call) => {
    test("each item of a batch arrives whole, with nothing private", async () => {
      const from = server.stderr().length;
      const reply = await call("getUsers", { ids: ["1", ...failures.map(([id]) => id)] });
      const [first, ...failed] = reply.results;
      expect(first.user.name).toBe("root");
      const answers = failures.map(([, expected]) => expected);
      expect(failed.map(({ error }) => answersOf(fromStatus(error)))).toEqual(answers);
      expect(failed.map(({ error }) => answersOf(error))).toEqual(answers);
      expectNothingPrivate(textOf(reply));
      for (const [id] of failures)
        await expect.poll(() => server.stderr().slice(from)).toContain(`SECRET-${id}`);
    });

    test("so does an operation's error", async () => {
      for (const [id, answers] of failures) {
        const operation = await call("importUser", { ids: [id] });
        expect([operation.done, answersOf(operation.error ?? operation.result.value)], id).toEqual([
          true,
          answers,
        ]);
        expectNothingPrivate(textOf(operation));
      }
      const done = await call("importUser", { ids: ["1"] });
      expect((done.response ?? done.result.value).name).toBe("root");
    });
  });

  test("without the registry, Connect's JSON fails the whole call", async () => {
    await expect(
      connectJsonClient(server.address.withoutRegistry)("getUsers", { ids: ["quota"] }),
    ).rejects.toThrow(/not in the type registry/);
  });
});
