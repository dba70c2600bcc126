import { format, framesOf, fromStatus, toLog, toStatus, wrap } from "errwire";
import { describe, expect, test } from "vitest";
import { fail } from "../support/clients.js";
import { freePort } from "../support/probe.js";
import { FRAMEWORKS, serve } from "../support/serve.js";

const servers = {};
for (const framework of FRAMEWORKS) servers[framework] = (await serve(framework, "internal")).internal;
servers.connectProtocol = { ...servers.connect, framework: "connectProtocol" };

const identifying = (await serve("grpc", "internalId")).internalId;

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

test.each(["grpc", "connect", "nice"])(
  "%s: a client's own failure has no code in it after a hop",
  async (framework) => {
    const closed = { framework, address: `127.0.0.1:${await freePort()}`, as: "calling" };
    const trail = format(await through("grpc", "sentinel", closed), { style: "trail" });
    expect(trail).toMatch(/^\[UNAVAILABLE\] calling: .*ECONNREFUSED/);
    expect(count(trail, /unavailable/gi)).toBe(1);
  },
);

test.each(["grpc", "connect", "nice"])(
  "%s: a client's error that was passed on takes no line",
  async (framework) => {
    const err = await through("http", "sentinel", place(framework));
    expect(format(err)).not.toMatch(/^(caused by )?\w*Error$/m);
    const withId = await fail({ framework: "grpc", address: identifying.address }, "sentinel", {
      via: [place(framework)],
    });
    expect(format(withId)).toContain(toLog(withId).requestId);
  },
);

test("a message that the budget has cut has no code in it", async () => {
  const via = [place("nice", "first"), place("connect", "second")];
  const err = await fail(place("grpc"), "deep", { size: 400, via });
  expect(format(err, { style: "line" })).toMatch(/^first: second: step 399: .*\(truncated\)$/);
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
- RichError "calling nice" at test/support/options-server.js
--- in nice ---
- RichError "calling connect" at test/support/options-server.js
--- in connect ---
- RichError "calling http" at test/support/options-server.js
--- in http ---
- RichError "calling nest" at test/support/options-server.js
--- in nest ---
- UserGone "user is gone"`);
});

test("a wrap's own text stays, though it looks like a code", () => {
  const err = wrap(wrap(new Error("gone"), "5 NOT_FOUND", { stack: false }), "[not_found] ");
  for (const shown of [err, fromStatus(toStatus(err, { audience: "internal" }))]) {
    expect(format(shown, { style: "line" })).toBe("[not_found] : 5 NOT_FOUND: gone");
  }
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
