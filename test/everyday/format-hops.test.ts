import { format, framesOf, fromStatus, toLog, toStatus, wrap } from "errwire";
import { describe, expect, test } from "vitest";
import { fail } from "./support/clients.js";
import { FRAMEWORKS, serve } from "./support/servers.js";

const servers = {};
for (const framework of FRAMEWORKS) servers[framework] = (await serve(framework, "internal")).internal;
servers.connectProtocol = { ...servers.connect, framework: "connectProtocol" };

const place = (framework, as?) => ({ framework, address: servers[framework].address, as });
const through = (first, error, ...via) => fail(place(first), error, { via });
const count = (text, pattern) => text.match(pattern)?.length ?? 0;

describe.each(Object.keys(servers))("three hops of %s", (framework) => {
  test.each([
    ["wrapped at each hop", "second", "first", "client: first: second: "],
    ["passed on as it is", undefined, undefined, "client: "],
    ["wrapped at one hop", "second", undefined, "client: second: "],
  ])("%s, the message has no code in it", async (_, second, first, context) => {
    for (const [error, text] of [
      ["wrapped", "handling request: loading user 42: user is gone"],
      ["plain", "no such row"],
    ]) {
      const err = wrap(
        await through(framework, error, place(framework, first), place(framework, second)),
        "client",
      );
      expect(format(err, { style: "line" })).toBe(context + text);
      expect(format(err, { style: "trail" }).split("\n")[0]).toBe(`[NOT_FOUND] ${context}${text}`);
      expect(count(format(err, { style: "trail" }), /not_found/gi)).toBe(1);
      // In the first line, and on the link that set it.
      expect(count(format(err), /not_found/gi)).toBe(2);
    }
  });
});

test("hops of different frameworks, each under its name", async () => {
  const err = await through(
    "grpc",
    "sentinel",
    ...["nice", "connect", "http", "nest"].map((name) => place(name, `calling ${name}`)),
  );
  const trail = format(err, { style: "trail" }).replace(/:\d+$/gm, "");
  expect(trail).toBe(`[NOT_FOUND] calling nice: calling connect: calling http: calling nest: user is gone
--- in grpc ---
- RichError "calling nice" at test/everyday/support/server.js
--- in nice ---
- RichError "calling connect" at test/everyday/support/server.js
--- in connect ---
- RichError "calling http" at test/everyday/support/server.js
--- in http ---
- RichError "calling nest" at test/everyday/support/server.js
--- in nest ---
- UserGone "user is gone"`);
});

test("a wrap's own text stays, though it looks like a code", () => {
  const err = wrap(wrap(new Error("gone"), "5 NOT_FOUND", { stack: false }), "[not_found] ");
  expect(format(err, { style: "line" })).toBe("[not_found] : 5 NOT_FOUND: gone");
});

test.each([
  ["grpc", "@grpc/grpc-js"],
  ["connect", "@connectrpc/connect"],
  ["nice", "nice-grpc"],
  ["nest", "@nestjs/microservices"],
])("%s: the library's own frames are folded, unless the caller formats them", async (framework, library) => {
  const err = await through(framework, "wrapped");
  expect(format(err)).toMatch(new RegExp(`^ {4}\\.\\.\\. \\d+ frames? of ${library}$`, "m"));
  expect(format(err)).toContain("loadUser (test/support/cases.js:");
  expect(format(err)).not.toContain(`node_modules/${library}/`);
  expect(format(err, { frame: ({ file }) => file })).toContain(`node_modules/${library}/`);
  expect(framesOf(err).some(({ file }) => file.includes(library))).toBe(true);
  expect(toLog(err).stack).toBe(format(err));
});

test("a file has one spelling, as a URL or a path, here or after a hop", () => {
  const files = (root) => [`file://${root}/src/a%20b.js`, `${root}/src/a b.js`];
  const frames = [...files(process.cwd()), ...files("/elsewhere/node_modules/pkg")];
  const err = Object.assign(new Error("m"), {
    stack: `Error: m${frames.map((file) => `\n    at f (${file}:1:2)`).join("")}`,
  });
  for (const shown of [err, fromStatus(toStatus(err, { audience: "internal" }))]) {
    expect(format(shown).match(/(?<=at f \().*(?=:1:2)/g)).toEqual([
      "src/a b.js",
      "src/a b.js",
      "node_modules/pkg/src/a b.js",
      "node_modules/pkg/src/a b.js",
    ]);
  }
});
