// Node, Go and Python, each in a process of its own. A request is a route: a list of steps, each with a server's
// address and what it does. The last fails. One before it calls the next, and then does "return", "wrap" or
// "deny" with the error, or "read", which answers with what it finds there.
import { spawn } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { Code, format } from "errwire";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buf, bufGenerate, errwirePlugin, layOut, root } from "../plugin/workspace.js";
import { installPython, python, pythonPackage } from "../support/python.js";
import { run } from "../support/run.js";
import { call } from "./languages/service.js";

const here = join(root, "test/interop/languages");
const build = join(here, "build");
const COMMANDS = {
  Node: [process.execPath, "peer.js"],
  Python: [python, "peer.py"],
  Go: [join(build, "peer"), "grpc-go"],
  "Go with connect-go": [join(build, "peer"), "connect-go"],
  "Go without client interceptors": [join(build, "peer"), "bare"],
};
const GO = ["Go", "Go with connect-go"];
const PEERS = ["Node", "Python", ...GO];
const addresses = {};
const children = [];

beforeAll(async () => {
  installPython();
  layOut(build, { "shop/shop.proto": readFileSync("runtime/go/testdata/shop/shop.proto", "utf8") });
  expect(bufGenerate(build, [errwirePlugin(".", "target=python", "runtime=errwire")]).stderr).toBe("");
  run("go", ["build", "-o", "build/peer", "."], { cwd: here });
  const env = { ...process.env, PYTHONPATH: [pythonPackage, build].join(delimiter) };
  for (const [name, [command, ...args]] of Object.entries(COMMANDS)) {
    const child = spawn(command, args, { cwd: here, env, stdio: ["pipe", "pipe", "inherit"] });
    children.push(child);
    const { value } = await createInterface(child.stdout)[Symbol.asyncIterator]().next();
    addresses[name] = JSON.parse(value);
  }
});
afterAll(() => {
  for (const child of children) child.kill();
});

const step = (peer, action, server = "internal") => ({ address: addresses[peer][server], do: action });
const readBy = (peer, ...route) => call([step(peer, "read"), ...route]);
const errorOf = (...route) => call(route).catch((err) => err);
const bytesOf = (err) => `${err.details} ${err.metadata.get("grpc-status-details-bin")}`;
const languageOf = (peer) => peer.split(" ")[0];
const SOURCES = { Node: /peer\.js:\d+/, Python: /peer\.py:\d+/, Go: /main\.go:\d+/ };

describe.each(PEERS)("an error that %s sends", (writer) => {
  const message = writer === "Node" ? "lot b7 is off sale" : "batch b7 was recalled";
  const recalled = { is: ["ItemGone", "Recalled"], batch: "b7", message };

  test.each(PEERS)("is read by %s, with the sender's message", async (reader) => {
    const [inside, outside] = [
      await readBy(reader, step(writer, "fail")),
      await readBy(reader, step(writer, "fail", "public")),
    ];
    expect([inside, outside]).toMatchObject([recalled, recalled]);
    expect(inside.trace).toContain(`secret in ${languageOf(writer)}`);
    expect(inside.trace.split(`--- in ${languageOf(writer)} ---`)[1]).toMatch(SOURCES[languageOf(writer)]);
    expect(outside.trace).not.toContain("secret");
    if (reader !== "Python") expect([inside.httpStatus, outside.httpStatus]).toEqual([410, 410]);
  });

  describe.each([...GO, "Go without client interceptors", "Python"])(
    "and a public gateway in %s",
    (gateway) => {
      test.each([
        ["return", "public", Code.INTERNAL, "internal error", []],
        ["wrap", "public", Code.INTERNAL, "internal error", []],
        ["deny", "public", Code.PERMISSION_DENIED, "not allowed", ["Denied"]],
        ["wrap", "relay", Code.NOT_FOUND, message, recalled.is],
      ])("does %s as a %s server gives what Node's does", async (action, server, code, details, is) => {
        for (const peer of [gateway, "Node"]) {
          const route = [step(peer, action, server), step(writer, "fail")];
          const err = await errorOf(...route);
          expect({ ...err, ...(await readBy("Node", ...route)) }).toMatchObject({ code, details, is });
          expect(bytesOf(err)).not.toMatch(/secret|passing|peer\.|main\.go/);
        }
      });
    },
  );
});

describe.each(GO)("%s", (go) => {
  test("keeps 8,000 characters of wrapping text within the budget, for a Python client", async () => {
    const { is, trace } = await readBy("Python", step(go, "fail at length"));
    expect(is).toEqual(["SoldOut"]);
    expect(trace).toContain("NOT_FOUND");
  });

  test.each([
    ["fail with an unknown child", ["ItemGone"]],
    ["fail with a cause", ["Denied", "SoldOut"]],
  ])("matches all that Node sends for: %s", async (action, is) => {
    for (const server of ["internal", "public"])
      expect(await readBy(go, step("Node", action, server))).toMatchObject({ is });
  });

  test("is in one trace from Node to Go to Python to Node, with every service's frames", async () => {
    const err = await errorOf(step("Python", "wrap"), step(go, "wrap"), step("Node", "fail"));
    const [, ...parts] = format(err).split(/--- in (\w+) ---/);
    expect(parts).toEqual(
      ["Python", "Go", "Node"].flatMap((name) => [name, expect.stringMatching(SOURCES[name])]),
    );
  });
});

describe("each small conformance case that has a status", () => {
  const { cases } = JSON.parse(readFileSync("test/conformance/cases.json", "utf8"));
  // grpc-go and grpcio-status put an error of their own in place of a status that disagrees with its call.
  const small = cases.filter(
    ({ name, refused, status }) =>
      !name.startsWith("a hop changed") &&
      refused !== "status" &&
      status.length === 1 &&
      status[0].times === 1 &&
      status[0].base64.length < 1500,
  );

  test.each(small)("passes Go and Python, in each order, as it passes Node: $name", async (item) => {
    const { code, message, status } = item;
    const origin = { ...step("Node", "fail with these bytes", "plain"), code, message, ...status[0] };
    const after = async (first, second) =>
      readBy("Node", step(second, "return", "relay"), step(first, "return"), origin);
    const answersOf = ({ trace, ...answers }) => ({ ...answers, line: trace.split("\n")[0] });
    const expected = answersOf(await after("Node", "Node"));
    expect(answersOf(await after("Go", "Python"))).toEqual(expected);
    expect(answersOf(await after("Python", "Go"))).toEqual(expected);
  });
});

test("two Go modules that are generated with the option runtime start in one program", () => {
  // The demo's module and the package's own test catalog both import options.proto.
  const cwd = join(build, "two-modules");
  const demo = join(root, "examples/languages");
  run(buf, ["generate"], { cwd: demo });
  cpSync(join(demo, "go.sum"), join(cwd, "go.sum"));
  const required = readFileSync(join(demo, "go.mod"), "utf8").replace("module languages", "module both");
  writeFileSync(join(cwd, "go.mod"), required);
  writeFileSync(
    join(cwd, "main.go"),
    `package main
import ("fmt"; "errwire/testdata/shop"; "languages/build/shopv1")
func main() { fmt.Println(&shop.Denied{}, &shopv1.SoldOut{Left: 2}) }`,
  );
  const replaced = [`-replace=errwire=${join(root, "runtime/go")}`, `-replace=languages=${demo}`];
  run("go", ["mod", "edit", "-require=languages@v0.0.0", ...replaced], { cwd });
  expect(run("go", ["run", "."], { cwd })).toBe("not allowed only 2 left\n");
}, 600_000);

test("Go reads the frames of pkg/errors, cockroachdb/errors and juju/errors", { timeout: 600_000 }, () => {
  expect(run("go", ["test", "."], { cwd: here })).toMatch(/^ok/);
});

test("the demo shows one trace, and only the declared error behind each gateway", {
  timeout: 600_000,
}, () => {
  const printed = run(process.execPath, ["examples/languages/run.js"]);
  expect(printed).toContain(/^```txt\n(.*?)^```/ms.exec(readFileSync("README.md", "utf8"))[1]);
  const [trace, ...gateways] = printed.split(/^Behind a .*\n/m);
  const places = [...trace.matchAll(/(\w+\/\w+\.(?:ts|go|py)):(\d+)/g)].map(([, file, line]) =>
    readFileSync(`examples/languages/${file}`, "utf8").split("\n")[line - 1].trim(),
  );
  expect(places).toEqual([
    'throw wrap(err, "checking out cart 42");',
    'return nil, errwire.Wrap(err, "reserving "+request.Sku)',
    expect.stringMatching(/^raise SoldOut/),
    expect.stringMatching(/^raise ValueError/),
  ]);
  expect(trace.match(/(?<=--- in ).*(?= ---)/g)).toEqual([
    "checkout (Node)",
    "orders (Go)",
    "stock (Python)",
  ]);
  expect(gateways).toHaveLength(3);
  for (const text of gateways) {
    expect(text).toMatch(/^is\(err, SoldOut\): true\n.*only 2 left/);
    expect(text).not.toMatch(/shelf|reserving|cart|\(Node\)|\(Go\)|\(Python\)|\.(ts|go|py):/);
  }
});
