import { Writable } from "node:stream";
import bunyan from "bunyan";
import { toLog } from "errwire";
import { fromServiceError } from "errwire/grpc";
import { describe, expect, test } from "vitest";
import winston from "winston";
import { domain } from "../support/declarations.js";
import { run } from "../support/run.js";
import { compileRecipe, recipes } from "./support/recipes.js";
import { startUpstream } from "./support/upstream.js";

const upstream = await startUpstream();

/** Runs `body` in a process of its own, with `err` as a grpc-js client gave it, and gives the JSON lines. */
function linesOf(recipe, body, options = "{}") {
  const script = `import { createServer } from "node:http";
import { once } from "node:events";
import { call, connect } from "../support/probe.js";
import { ErrGone } from "../support/declarations.js";
import * as recipe from ${JSON.stringify(compileRecipe(recipe))};
const { logger } = recipe;
const client = connect("${upstream.address}", ${options});
const { err } = await call(client, "unary", { error: "quota" });
client.close();
${body}`;
  const output = run(process.execPath, ["--input-type=module", "-e", script]);
  return output
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const WHOLE_CHAIN = {
  code: "RESOURCE_EXHAUSTED",
  domain,
  reason: "QUOTA_EXCEEDED",
  fields: { limit: 60 },
  stack: expect.stringMatching(/--- in users ---.*checking quota.*loadUser.*more than 60 requests/s),
  chain: [{}, { service: "users", message: "checking quota" }, { message: "more than 60 requests" }],
};
const SENTINEL = { code: "NOT_FOUND", domain, reason: "USER_GONE", message: "user is gone" };

test("each example of the page has a test", () => {
  expect([...recipes.keys()]).toEqual([
    ...["pino-logger", "pino-http-logger", "winston-logger", "bunyan-logger"],
    ...["client-options", "sentry-options", "record-error"],
  ]);
});

test.each([
  ["pino-logger", (err) => `logger.error({ err: ${err} }, "failed");`, { level: 50, msg: "failed" }],
  ["pino-logger", (err) => `logger.child({ a: 1 }).error(${err});`, { level: 50, a: 1 }],
  ["bunyan-logger", (err) => `logger.error(${err}, "failed");`, { level: 50, msg: "failed" }],
  ["bunyan-logger", (err) => `logger.child({ a: 1 }).error({ err: ${err} });`, { level: 50, a: 1 }],
  ["winston-logger", (err) => `logger.error(${err});`, { level: "error", message: expect.any(String) }],
  [
    "winston-logger",
    (err) => `logger.child({ a: 1 }).error("failed", { err: ${err} });`,
    { level: "error", message: "failed", a: 1 },
  ],
])("%s shows the whole chain, and a sentinel (%#)", (recipe, log, line) => {
  expect(linesOf(recipe, `${log("err")}\n${log("ErrGone")}`)).toMatchObject([
    { ...line, err: WHOLE_CHAIN },
    { ...line, err: SENTINEL },
  ]);
});

test("pino-http gives the record that pino gives, on a line of the handler's and on the request's", () => {
  const body = `const server = createServer((req, res) => {
  recipe.logRequests(req, res);
  req.log.error({ err }, "failed");
  req.log.error({ err: ErrGone }, "failed");
  res.err = err;
  res.writeHead(500, { connection: "close" }).end();
}).listen(0, "127.0.0.1");
await once(server, "listening");
await fetch("http://127.0.0.1:" + server.address().port);
server.close();`;
  const lines = linesOf("pino-http-logger", body);
  expect(lines.map(({ err }) => err)).toMatchObject([WHOLE_CHAIN, SENTINEL, WHOLE_CHAIN]);
});

test("an error's own `raw` is not taken for pino's", () => {
  const err = Object.assign(new Error("outer"), { type: "StripeError", raw: new Error("inner") });
  expect(toLog(err).message).toBe("outer");
});

describe("without toLog", () => {
  test("pino and pino-http follow the cause that the client hook sets", () => {
    const body = `(await import("pino")).default().error(err);
(await import("pino-http")).pinoHttp().logger.error(err);`;
    const chain = { err: { stack: expect.stringMatching(/caused by: .*checking quota.*loadUser/s) } };
    expect(linesOf("client-options", body, "recipe.options")).toMatchObject([chain, chain]);
  });

  test("winston and bunyan do not", async () => {
    const err = fromServiceError(await upstream.fail("quota"));
    const lines = [];
    const stream = new Writable({ write: (line, _encoding, done) => done(void lines.push(`${line}`)) });
    bunyan.createLogger({ name: "test", stream }).error(err);
    const format = winston.format.combine(winston.format.errors({ stack: true }), winston.format.json());
    winston.createLogger({ format, transports: [new winston.transports.Stream({ stream })] }).error(err);
    expect(lines.map((line) => [line.includes("RESOURCE_EXHAUSTED"), line.includes("loadUser")])).toEqual([
      [true, false],
      [true, false],
    ]);
  });
});
