import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { Code } from "errwire";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  bufGenerate,
  catalogFor,
  errwirePlugin,
  HOSTILE,
  layOut,
  plugin,
  readTree,
  root,
} from "../plugin/workspace.js";
import { python, pythonStubs } from "../support/python.js";
import { run } from "../support/run.js";
import {
  build,
  buildPeers,
  generateGo,
  goModule,
  here,
  installTools,
  pythonEnv,
  runClient,
  startServer,
  thinGoModule,
} from "./catalog/peers.js";

beforeAll(() => {
  installTools();
  buildPeers();
});

const userMessage = "We could not find that.";
const gone = (sku) => ({ Missing: { sku, shelf: 0 }, ItemGone: {} });
const soldOut = {
  code: Code.NOT_FOUND,
  message: "only 2 of tea left",
  userMessage,
  matches: { ...gone("tea"), SoldOut: { leftInStock: 2, sku: "tea" } },
};
const at = "2030-01-02T03:04:05.670Z";
const zero = (value, keys) => Object.fromEntries(keys.split(" ").map((key) => [key, value]));

/** What every client must find, whichever server it calls. */
const EXPECTED = {
  parent: { code: Code.NOT_FOUND, message: "no such item", userMessage, matches: gone("") },
  child: soldOut,
  wrapped: soldOut,
  nested: { code: Code.DEADLINE_EXCEEDED, message: "http timeout", matches: { Timeout: {} } },
  scalars: {
    code: Code.INVALID_ARGUMENT,
    message: `é "🙂" true -2147483648 18446744073709551615 0.1 1e+21 +/8= TIER_GOLD ${at} 0 0`,
    matches: {
      Scalars: {
        text: 'é "🙂"',
        flag: true,
        i32: -2147483648,
        u32: 4294967295,
        s32: -3,
        f32: 4,
        sf32: -5,
        i64: -9223372036854775808n,
        u64: 18446744073709551615n,
        s64: -9007199254740993n,
        f64: 9007199254740993n,
        sf64: -6n,
        single: 0.1,
        ratio: 1e21,
        blob: "+/8=",
        tier: "TIER_GOLD",
        at,
        set: 0,
      },
    },
  },
  zeros: {
    code: Code.INVALID_ARGUMENT,
    message: " false 0 0 0 0  TIER_UNSPECIFIED  0 0",
    matches: {
      Scalars: {
        ...zero(0, "i32 u32 s32 f32 sf32 i64 u64 s64 f64 sf64 single ratio"),
        ...zero("", "text blob"),
        flag: false,
        tier: "TIER_UNSPECIFIED",
      },
    },
  },
  lists: {
    code: Code.OUT_OF_RANGE,
    message:
      'a, "<é>", , null|true, false|1, -2|9007199254740993, 0|2, 1.5e-7, 0.00001, NaN, Infinity, -Infinity|' +
      `+/8=, |TIER_GOLD, TIER_UNSPECIFIED|${at}, 1970-01-01T00:00:00.000Z`,
    matches: {
      Lists: {
        texts: ["a", '"<é>"', "", "null"],
        flags: [true, false],
        counts: [1, -2],
        ids: [9007199254740993n, 0n],
        ratios: [2, 1.5e-7, 0.00001, Number.NaN, Infinity, -Infinity],
        blobs: ["+/8=", ""],
        tiers: ["TIER_GOLD", "TIER_UNSPECIFIED"],
        times: [at, "1970-01-01T00:00:00Z"],
      },
    },
  },
  edition: {
    code: Code.CANCELLED,
    message: "batch 0, 30 days, glass",
    userMessage,
    matches: {
      ...gone(""),
      Recalled: {
        days: 30,
        note: "glass",
        tier: "TIER_GOLD",
        mark: "Af8=",
        limit: -Infinity,
        serial: 18446744073709551615n,
        urgent: false,
      },
    },
  },
  lacking: {
    code: Code.FAILED_PRECONDITION,
    message: "no credit",
    matches: {
      NoCredit: {
        owed: 5,
        ...zero(0, "retyped account"),
        ...zero("", "currency receipt"),
        frozen: false,
        tier: "TIER_UNSPECIFIED",
        notes: [],
      },
    },
  },
  former: {
    code: Code.PERMISSION_DENIED,
    message: "card refused",
    matches: { PaymentDeclined: { bank: "north" } },
  },
  unheard: { code: Code.NOT_FOUND, message: "embargoed", userMessage, matches: {} },
  keywords: {
    code: Code.ABORTED,
    message: "a b c d e f",
    matches: {
      Class: {},
      Keywords: {
        ...zero("", "as type func args reason message fields super str abort l Hidden string reset"),
        ...{ class: "a", from: "b", is: "c", self: "d", 'with-"dash"': "e", constructor: "f", code: "g" },
        list: [],
      },
    },
  },
  clash: {
    code: Code.UNAVAILABLE,
    message: "failed twice",
    matches: { Failed: { error: "disk" }, FailedTwice: { error: "disk" } },
  },
  distant: { code: Code.UNAVAILABLE, message: "failed", matches: { Failed: { error: "" }, FrontFailed: {} } },
  hostile: {
    code: Code.ABORTED,
    message: `${HOSTILE}\${text}${HOSTILE}`.replaceAll("{{a}}", "{a}"),
    userMessage: HOSTILE,
    matches: { Hostile: { text: "{text}" } },
  },
};

/** The languages' JSON differs in which numbers are strings, in nulls and in a time's zero fraction. */
function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  if (typeof value !== "object") return String(value).replace(/^(\d{4}-.*)\.000Z$/, "$1Z");
  const entries = Object.entries(value).filter(([, item]) => item !== null);
  return Object.fromEntries(entries.map(([key, item]) => [key, plain(item)]));
}

const SERVERS = [
  "TypeScript",
  "TypeScript bare",
  "Go",
  "Go thin",
  "Python",
  "Python aio",
  "Python aio with threads",
];
const CLIENTS = ["TypeScript", "Go", "Go with interceptors", "Python", "Python aio"];
const RESPONSES = { unary: 0, serverStream: 1, clientStream: 0, bidi: 1 };

describe.each(SERVERS)("a server in %s", (server) => {
  let peer = null;
  beforeAll(async () => {
    peer = await startServer(server);
  });
  afterAll(() => peer?.stop());

  describe.each(CLIENTS)("and a client in %s", (client) => {
    let results = {};
    beforeAll(() => {
      results = plain(runClient(client, peer.address, [...Object.keys(EXPECTED), "huge", "undeclared"]));
    });

    test.each(Object.keys(EXPECTED))("agree on %s, in each kind of call", (name) => {
      const expected = { userMessage: "", ...EXPECTED[name] };
      // grpc-go sends the whole text of a wrapped error.
      if (name === "wrapped" && server.startsWith("Go")) expected.message = `buying: ${expected.message}`;
      // Go and Python cannot send a text that starts with a space.
      if (!server.startsWith("TypeScript")) expected.message = expected.message.trimStart();
      // Only the envelope tells the parent of an unknown child.
      if (name === "unheard" && server === "TypeScript" && client === "TypeScript")
        expected.matches = gone("");
      for (const [kind, responses] of Object.entries(RESPONSES)) {
        expect({ kind, ...results[name][kind] }).toEqual(plain({ kind, responses, ...expected }));
      }
    });

    test("keep the identity and small fields of an error that is too large", () => {
      for (const { code, message, matches } of Object.values(results.huge)) {
        expect([code, matches.SoldOut.leftInStock, message]).toEqual([
          "5",
          "2",
          expect.stringMatching(/only 2 of éé/),
        ]);
        expect(message.length + matches.SoldOut.sku.length).toBeLessThan(4096);
      }
    });

    test("leave an undeclared error as it is", () => {
      for (const { code, matches } of Object.values(results.undeclared))
        expect([code, matches]).toEqual(["2", {}]);
    });
  });
});

// A first run compiles the checkers.
describe("generated Go", { timeout: 600_000 }, () => {
  const go = (...args) => run("go", args, { cwd: goModule });

  test("passes gofmt, go vet and staticcheck", () => {
    const ours = Object.keys(readTree(goModule)).filter((path) =>
      /(_errwire\.pb|main|_test)\.go$/.test(path),
    );
    expect(ours).toContain("receiver/odd/front/service_errwire.pb.go");
    expect(run("gofmt", ["-d", ...ours], { cwd: goModule })).toBe("");
    expect(go("vet", "./...") + go("tool", "staticcheck", "./client", "./server", "./checks")).toBe("");
  });

  test("passes its own tests", () => {
    expect(go("test", "./checks")).toMatch(/^ok/);
  });

  test("works with protoc-gen-go's opaque API", () => {
    generateGo(join(build, "receiver"), "opaque", { protocGenGoOptions: ["default_api_level=API_OPAQUE"] });
    expect(go("vet", "./opaque/...")).toBe("");
  });

  test("passes gofmt and go vet with the option runtime, and has none of the support code", () => {
    const files = Object.entries(readTree(thinGoModule)).filter(([path]) => path.endsWith("_errwire.pb.go"));
    expect(files.filter(([, text]) => text.includes("protoreflect"))).toEqual([]);
    expect(run("gofmt", ["-d", ...files.map(([path]) => path)], { cwd: thinGoModule })).toBe("");
    expect(run("go", ["vet", "./..."], { cwd: thinGoModule })).toBe("");
  });
});

describe("generated Python", { timeout: 600_000 }, () => {
  const cwd = join(build, "receiver/python");
  const tool = (args, options) => run(python, ["-m", ...args], { cwd, ...options });

  test("passes ruff, with its default rules and with ours", () => {
    for (const rules of [
      ["--isolated"],
      ["--isolated", "--target-version=py313"],
      ["--config", join(root, "ruff.toml")],
    ]) {
      expect(tool(["ruff", "check", "--no-cache", ...rules, "."])).toContain("All checks passed");
      expect(tool(["ruff", "format", "--no-cache", "--check", ...rules, "."])).toContain("already formatted");
    }
  });

  test.each([
    ["without", {}],
    ["with", { PYTHONPATH: pythonStubs }],
  ])("passes mypy --strict %s the stubs of grpcio and protobuf", (name, env) => {
    const args = ["mypy", "--strict", "--explicit-package-bases", `--cache-dir=../mypy-${name}`];
    const files = [".", join(here, "python/typed_use.py")];
    expect(tool([...args, ...files], { env: { ...process.env, ...env } })).toContain("Success");
  });

  test("passes its own tests", () => {
    const env = pythonEnv("receiver");
    expect(() => tool(["unittest", "checks"], { cwd: join(here, "python"), env })).not.toThrow();
  });
});

describe.each(["ts", "go", "python"])("protoc gives the same %s as buf", (target) => {
  const cwd = join(build, "protoc");
  const files = catalogFor("receiver");
  const paths = Object.keys(files);
  const options = [`target=${target}`, ...paths.map((path) => `M${path}=example.com/${join(path, "..")}`)];

  test.each([
    ["a current one", [python, "-m", "grpc_tools.protoc"], paths],
    ["the system's, on proto3", ["protoc"], paths.filter((path) => files[path].includes("proto3"))],
  ])("%s", (_, [command, ...args], chosen) => {
    layOut(cwd, Object.fromEntries(chosen.map((path) => [path, files[path]])));
    expect(bufGenerate(cwd, [errwirePlugin("by-buf", ...options)]).stderr).toBe("");
    mkdirSync(join(cwd, "by-protoc"));
    const flags = ["-Iproto", `--plugin=protoc-gen-errwire=${plugin}`, `--errwire_opt=${options.join()}`];
    run(command, [...args, ...flags, "--errwire_out=by-protoc", ...chosen.toReversed()], { cwd });
    const generated = readTree(join(cwd, "by-protoc"));
    expect(Object.keys(generated)).toHaveLength(chosen.length);
    expect(generated).toEqual(readTree(join(cwd, "by-buf")));
  });
});
