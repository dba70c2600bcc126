// Whose error it is. A marker stands in every private place, and no public caller may see it.
import { fileURLToPath } from "node:url";
import { Code, is } from "errwire";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, test } from "vitest";
import { ErrGone } from "../support/declarations.js";
import { freePort } from "../support/probe.js";
import { spawn } from "../support/spawn.js";
import { sentText } from "../support/wire.js";
import { clients, grpcJs } from "./clients.js";

const marker = "MARKER";
const source = new URL("gateway.js", import.meta.url);
const bundle = new URL("build/gateway.js", import.meta.url);
buildSync({
  entryPoints: [fileURLToPath(source)],
  outfile: fileURLToPath(bundle),
  bundle: true,
  minify: true,
  platform: "node",
  format: "esm",
  logLevel: "error",
  banner: {
    js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url), __dirname = ".";',
  },
});

const running = [];
afterAll(() => {
  for (const server of running) server.stop();
});
async function start(file, config) {
  running.push(await spawn(file, config));
  return running.at(-1);
}

const upstream = await start(new URL("upstream.js", import.meta.url), {
  audience: "internal",
  service: marker,
});
const config = { upstream: upstream.address, closed: `127.0.0.1:${await freePort()}`, marker };

const WITHHELD = [Code.INTERNAL, "internal error"];
const NAMES = Object.keys(clients);
const codeText = (name) =>
  name
    .toLowerCase()
    .replace("_", " ")
    .replace(/^(unknown|internal)$/, "$1 error");

/** The handler, its argument, and the code and message that the caller gets. */
const CASES = [
  ...NAMES.flatMap((name) => [
    ["passes", name, ...WITHHELD],
    ["passesBare", name, ...WITHHELD],
  ]),
  ...Object.entries(Code)
    .slice(1)
    .map(([name, code]) => ["from", `${code}`, code, codeText(name)]),
  ["fromText", "", Code.NOT_FOUND, "not found"],
  ["fromFile", "", Code.NOT_FOUND, "not found"],
  ["fromDeclared", "", Code.INVALID_ARGUMENT, "user is gone"],
  ["fromDeclaredWithoutCode", "", Code.NOT_FOUND, "user is gone"],
  ["fromReceived", "", Code.ABORTED, "aborted"],
  ["fromDeclaredSocket", "", Code.ABORTED, "user is gone"],
  ["remadeWithCause", "", Code.NOT_FOUND, "not found"],
  ["abortedFor", "Connect by Connect", Code.CANCELLED, "cancelled"],
  ["ownText", "", Code.NOT_FOUND, "no such row"],
  ["ownRpcError", "", Code.NOT_FOUND, "no such row"],
  ["ownStatus", "", Code.NOT_FOUND, "user is gone"],
  ["assignedCause", "", Code.NOT_FOUND, "no such row"],
  ...["grpc-js", "Connect by gRPC", "Connect by Connect", "nice-grpc", "protobuf-ts by gRPC"].map((name) => [
    "refused",
    name,
    Code.UNAVAILABLE,
    "unavailable",
  ]),
  ["refusedWithHook", "", Code.UNAVAILABLE, "unavailable"],
  ["retries", "4", Code.DEADLINE_EXCEEDED, "deadline exceeded"],
  ["retries", "5", Code.DEADLINE_EXCEEDED, "deadline exceeded"],
  // Nothing tells these two from a handler's own, so the code stays and the copied text does not.
  ["garbage", "", Code.INVALID_ARGUMENT, "invalid argument"],
  ["garbageByFetch", "", Code.UNKNOWN, "unknown error"],
  ...[
    "garbageWithHook",
    "garbageByFetchWithHook",
    "tooLargeWithHook",
    "wrongProtocol",
    "streamWithHook",
    "wrappedByInterceptor",
    "wrappedBelowHook",
    "remadeWithMetadata",
    "copyAfterHeaders",
    "clonedMetadata",
  ].map((handler) => [handler, "", ...WITHHELD]),
];

describe.each([
  ["as it is", source],
  ["in a minified bundle", bundle],
])("a public server %s", async (_, file) => {
  const gateway = await start(file, config);
  const relaying = await start(file, { ...config, relay: true });

  describe.each(Object.keys(gateway.address))("on %s", (framework) => {
    async function ask(error, how = "", server = gateway) {
      const err = await grpcJs()({ grpc: server.address[framework] }, { error, how }).catch(
        (thrown) => thrown,
      );
      expect(sentText(err)).not.toMatch(new RegExp(`${marker}|127\\.0\\.0\\.1|x-upstream|ECONN`));
      return err;
    }

    test.each(CASES)("%s %s gives %i, %s", async (handler, argument, code, details) => {
      const err = await ask(handler, argument);
      expect([err.code, err.details, is(err, ErrGone)]).toEqual([code, details, details === "user is gone"]);
    });

    test.each(NAMES)("a copy of the error of %s is withheld", async (name) => {
      const err = await ask("passesCopy", name);
      expect([err.details, is(err, ErrGone)]).toEqual([
        expect.stringMatching(/^(internal|unknown) error$/),
        false,
      ]);
    });

    test.each(NAMES)("nothing of a refused connection of %s gets out", async (name) => {
      expect([Code.UNAVAILABLE, Code.INTERNAL, Code.UNKNOWN]).toContain((await ask("refused", name)).code);
    });

    test.each(["grpc-js", "Connect by Connect"])("nor of a copy of one of %s", async (name) => {
      expect(await ask("refusedCopy", name)).toMatchObject({
        code: Code.UNAVAILABLE,
        details: "unavailable",
      });
    });

    test("without the hook, Connect's refusal of a large answer passes for the handler's", async () => {
      expect(await ask("tooLarge")).toMatchObject({
        code: 8,
        details: expect.stringContaining("readMaxBytes"),
      });
    });

    test("relay does not pass on the text that a client copied from a broken answer", async () => {
      expect((await ask("garbageWithHook", "", relaying)).details).toBe("invalid argument");
    });

    test("a relayed error loses a detail that carries frames", async () => {
      expect(is(await ask("cockroach", "", relaying), ErrGone)).toBe(true);
    });

    test.each([
      ["from", "5", marker],
      ["passes", "grpc-web", marker],
      ["retries", "4", marker],
      ["refused", "Connect by Connect", "ECONNREFUSED"],
    ])("what %s %s withholds is logged", async (handler, argument, text) => {
      await gateway.reports();
      const before = gateway.stderr().length;
      await ask(handler, argument);
      await expect.poll(() => gateway.stderr().slice(before), { timeout: 5000 }).toContain(text);
    });
  });
});
