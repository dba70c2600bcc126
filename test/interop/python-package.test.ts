// runtime/python beside Node, each in its own process.
import { mkdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import {
  as,
  Code,
  codeOf,
  detailsOf,
  findDetail,
  format,
  httpStatusOf,
  is,
  retryAfterOf,
  toStatus,
  userMessageOf,
} from "errwire";
import { RequestInfoSchema } from "errwire/details";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { answersOf, bytesIn, cases, optionsOf, received } from "../conformance/node.js";
import { bufGenerate, catalogFor, errwirePlugin, layOut, readTree, root } from "../plugin/workspace.js";
import { domain, ErrDiskFull, ErrGone, ErrStorage, Quota } from "../support/declarations.js";
import { call, connect } from "../support/probe.js";
import { installTwoWheels } from "../support/python/wheels.js";
import { installPython, python, pythonPackage, pythonStubs, servePython } from "../support/python.js";
import { run } from "../support/run.js";
import { spawn } from "../support/spawn.js";
import { blockSize, bytesOf, sentText, statusOf } from "../support/wire.js";

const here = join(import.meta.dirname, "python-package");
const build = join(here, "build");
const FORMS = { thin: ["runtime=errwire"], "self-contained": [] };

const envWith = (...paths) => ({ ...process.env, PYTHONPATH: [pythonPackage, ...paths].join(delimiter) });
const envFor = (form) => envWith(join(build, form), join(build, "pb2"));

const running = [];
afterAll(() => {
  for (const server of running) server.stop();
});

async function started(starting) {
  running.push(await starting);
  return running.at(-1).address;
}

async function ask(address, request) {
  const client = connect(address);
  const { err, replies } = await call(client, "unary", request);
  client.close();
  return err ?? replies[0];
}

let upstream = "";
beforeAll(async () => {
  installPython();
  const users = readFileSync(join(here, "users.proto"), "utf8");
  layOut(build, { "users.proto": users, ...readTree(join(root, "test/plugin/proto/waiting")) });
  const plugins = Object.entries(FORMS).map(([form, more]) => errwirePlugin(form, "target=python", ...more));
  expect(bufGenerate(build, plugins).stderr).toBe("");
  mkdirSync(join(build, "pb2"));
  const flags = [`-I${join(root, "test/proto")}`, "--python_out=pb2", "--grpc_python_out=pb2"];
  run(python, ["-m", "grpc_tools.protoc", ...flags, "probe/v1/probe.proto"], { cwd: build });
  upstream = await started(spawn(new URL("python-package/upstream.js", import.meta.url)));
});

const UPSTREAM_ERRORS = [
  ...["wrapped", "quota", "typed", "child", "delayedChild", "belowChild", "renamed", "masked", "passed"],
  ...["joined", "secondary", "context", "http", "details", "debug", "coded", "fault", "native", "plain"],
  ...["abort", "longWrap"],
];

/** All that a caller can learn, whichever way the bytes are laid out. */
const seenIn = (err) => ({
  code: err.code,
  message: err.details,
  trace: format(err).replace(/^ +at .*\n?/gm, ""),
  details: detailsOf(err).map(({ typeUrl }) => typeUrl),
  trailers: Object.keys(err.metadata.getMap()).filter((name) => name.startsWith("grpc-")),
});

describe.each(Object.keys(FORMS))("with %s generated code", (form) => {
  let servers = {};
  beforeAll(async () => {
    servers = await started(servePython([join(here, "servers.py"), upstream], { env: envFor(form) }));
  });

  const askFromPython = (address, ...names) =>
    JSON.parse(run(python, [join(here, "client.py"), address, ...names], { env: envFor(form) }));

  test("a client finds a parent, a cause and the sender's message in what Node sent", () => {
    const found = askFromPython(upstream, "wrapped", "quota", "belowChild", "longWrap");
    expect(found).toMatchObject({
      wrapped: {
        caughtAs: ["UserGone"],
        message: "handling request: loading user 42: user is gone",
        found: { UserGone: "user is gone" },
        trace: expect.stringMatching(/--- in users ---.*at .*loadUser \(test\/support\/cases\.js:/s),
      },
      quota: { caughtAs: ["QuotaExceeded"], limit: 60 },
      belowChild: { caughtAs: ["Storage"], found: { Storage: "disk is full", UserGone: "user is gone" } },
      longWrap: { code: "NOT_FOUND", caughtAs: ["UserGone"] },
    });
  });

  describe.each(["grpcio", "grpc.aio"])("a server on %s", (api) => {
    test.each([
      ["public", {}],
      ["relayAll", { relay: true }],
      ["relayDomain", { relay: [domain] }],
    ])("as a gateway, %s, sends what a Node gateway sends", async (name, options) => {
      const inNode = await started(spawn("hop.js", { upstream, ...options }));
      for (const error of UPSTREAM_ERRORS) {
        const expected = seenIn(await ask(inNode, { error }));
        for (const how of ["", "bare"]) {
          const err = await ask(servers[api][name], { error, how });
          expect({ error, how, ...seenIn(err) }).toEqual({ error, how, ...expected });
          expect(sentText(err)).not.toMatch(/user 42|shard 7|cases\.js|SECRET|InactiveRpcError/);
        }
      }
    });

    test.each(["relayParent", "internal"])("%s passes on a child that it does not know", async (name) => {
      const err = await ask(servers[api][name], { error: "delayedChild" });
      expect([is(err, ErrDiskFull), is(err, ErrStorage), retryAfterOf(err)]).toEqual([true, true, 1500]);
      expect([codeOf(err), findDetail(err, RequestInfoSchema).requestId]).toEqual([Code.UNAVAILABLE, "r-1"]);
    });

    test("adds its frames to the upstream's for an internal caller", async () => {
      expect(format(await ask(servers[api].internal, { error: "wrapped" }))).toMatch(
        /--- in gateway ---.*Probe\.Unary \(test\/interop\/python-package\/servers\.py:.*--- in users ---.*loadUser/s,
      );
    });

    test("keeps 8,000 characters within the budget, so that Python and Node read the identity", async () => {
      const address = servers[api].internal;
      const err = await ask(address, { error: "longCause" });
      expect([is(err, ErrGone), blockSize(err) <= 4096]).toEqual([true, true]);
      expect(askFromPython(address, "longCause").longCause.caughtAs).toEqual(["UserGone"]);
    });

    test("finds a declared error in a TaskGroup", async () => {
      const err = await ask(servers[api].public, { error: "group" });
      expect([err.code, as(err, Quota).fields]).toEqual([Code.RESOURCE_EXHAUSTED, { limit: 60 }]);
      expect(sentText(err)).not.toContain("disk 7");
    });

    test("sends a catalog's HTTP status, delay and user message", async () => {
      const sent = async (error, fields) => {
        const err = await ask(servers[api].public, { error, how: JSON.stringify(fields) });
        const [pushback] = err.metadata.get("grpc-retry-pushback-ms");
        return [httpStatusOf(err), retryAfterOf(err), pushback, userMessageOf(err)];
      };
      const rest = ". {place} {name} {{name}} {}";
      expect(await sent("Archived")).toEqual([410, undefined, undefined, undefined]);
      expect(await sent("Busy", { place: 3, till: "A" })).toEqual([
        429,
        1500,
        "1500",
        `Place 3 at till A${rest}`,
      ]);
      expect(await sent("Queued", { place: 4 })).toEqual([429, 1500, "1500", `Place 4 at till ${rest}`]);
      expect(await sent("Closed")).toEqual([429, 0, "0", `Place 0 at till ${rest}`]);
      expect(await sent("Nameless")).toEqual([500, undefined, undefined, undefined]);
    });

    test("after OpenTelemetry's interceptor gives the span the code that was sent", async () => {
      const codes = async () => JSON.parse((await ask(servers[api].public, { error: "spans" })).text);
      const before = await codes();
      for (const error of ["UserGone", "wrapped"]) await ask(servers[api].traced, { error });
      // grpc.aio sends the status before the span ends.
      await vi.waitFor(
        async () => expect(await codes()).toEqual([...before, Code.NOT_FOUND, Code.INTERNAL]),
        20_000,
      );
    });
  });
});

test("a thin error refuses a field of the wrong type", () => {
  const code = 'import users_errwire; users_errwire.QuotaExceeded(limit="three")';
  expect(() => run(python, ["-c", code], { env: envFor("thin") })).toThrow(
    "TypeError: QuotaExceeded: limit must be an int, not str",
  );
});

test("a self-contained error sends its delay and user message without the package", () => {
  const code = `import sys
from shop.v1.waiting_errwire import Busy
print(Busy(place=3, till="A").to_status().SerializeToString().hex(), "errwire" in sys.modules)`;
  const [hex, usesPackage] = run(python, ["-c", code], { env: envFor("self-contained") }).split(/\s/);
  const bytes = Buffer.from(hex, "hex");
  const err = received(statusOf(bytes).code, "busy", bytes);
  expect([usesPackage, retryAfterOf(err), userMessageOf(err).slice(0, 17)]).toEqual([
    "False",
    1500,
    "Place 3 at till A",
  ]);
});

test("Python and Node read what the other writes for the conformance cases", () => {
  const small = cases.filter(({ status }) => status.every(({ times }) => times < 1000));
  const items = small.flatMap(({ sends, ...rest }) =>
    sends.map((send) => {
      let err = received(rest.code, rest.message, bytesIn(rest.status));
      let bytes = new Uint8Array();
      for (const server of send.servers) {
        const status = toStatus(err, optionsOf(server));
        bytes = bytesOf(status);
        err = received(status.code, status.message, bytes);
      }
      return { case: rest, send, written: Buffer.from(bytes).toString("base64") };
    }),
  );
  const options = { input: JSON.stringify(items), env: envWith(join(pythonPackage, "tests")) };
  const results = JSON.parse(run(python, [join(here, "exchange.py")], options));
  expect(results.length).toBeGreaterThan(50);
  for (const [i, { answers, written }] of results.entries()) {
    const [name, expected] = [items[i].case.name, items[i].send.answers];
    const bytes = Buffer.from(written, "base64");
    const { code, message } = statusOf(bytes);
    const inNode = answersOf(received(code, message, bytes), expected);
    expect({ name, inPython: answers, inNode }).toEqual({ name, inPython: expected, inNode: expected });
  }
});

test("one of two wheels can be removed", { timeout: 600_000 }, () => {
  const cwd = join(build, "wheels");
  run(python, ["-m", "venv", "--without-pip", join(cwd, "venv")]);
  const PYTHONPATH = run(python, ["-c", "import site; print(site.getsitepackages()[0])"]).trim();
  expect(installTwoWheels(root, cwd, join(cwd, "venv/bin/python"), { ...process.env, PYTHONPATH })).toEqual({
    together: ["shop.errors_errwire Gone", "stock.errors_errwire Gone"],
    afterRemoval: "stock.errors_errwire Gone",
  });
});

describe("the thin form of the test catalog", { timeout: 600_000 }, () => {
  const folder = join(build, "catalog");
  const cwd = join(folder, "python");
  beforeAll(() => {
    layOut(folder, catalogFor("receiver"));
    expect(bufGenerate(folder, [errwirePlugin("python", "target=python", "runtime=errwire")]).stderr).toBe(
      "",
    );
  });

  test("passes ruff and mypy --strict", () => {
    expect(run(python, ["-m", "ruff", "check", "--no-cache", "--isolated", "."], { cwd })).toContain(
      "passed",
    );
    const mypy = ["-m", "mypy", "--strict", "--explicit-package-bases", "."];
    expect(run(python, mypy, { cwd, env: envWith(pythonStubs) })).toContain("Success");
  });

  test("gives each kind of field back after a hop", () => {
    expect(() => run(python, [join(here, "fields.py")], { env: envWith(cwd) })).not.toThrow();
  });
});
