// Libraries that assign to the error they are given.
import { Writable } from "node:stream";
import { Metadata } from "@grpc/grpc-js";
import {
  Code,
  codeOf,
  defineError,
  encode,
  format,
  httpStatusOf,
  is,
  join,
  sentinel,
  toLog,
  wrap,
} from "errwire";
import { toServiceError } from "errwire/grpc";
import { toProblem } from "errwire/http";
import express from "express";
import Fastify from "fastify";
import Koa from "koa";
import { describe, expect, onTestFinished, test } from "vitest";
import winston from "winston";
import { domain, ErrLocked } from "../support/declarations.js";
import { serve } from "./support/http.js";

const fresh = () => sentinel({ domain, reason: "NO_USER", code: Code.NOT_FOUND, message: "no such user" });

function answers(err) {
  const around = wrap(err, "loading", { stack: false });
  return [err, around].map((value) => ({
    matches: [is(value, err), is(value, ErrLocked)],
    codes: [codeOf(value), httpStatusOf(value)],
    text: format(value),
    record: toLog(value),
    bytes: encode(value),
    trailers: toServiceError(value).metadata.getMap(),
    problem: toProblem(value, { onError() {} }),
    joined: join(value, value).message,
  }));
}

describe("winston", () => {
  const { combine, json, errors, timestamp, colorize, simple, align, label, ms } = winston.format;

  function logged(err, { format = json(), onTransport, log = (logger) => logger.error(err) }) {
    let text = "";
    const stream = new Writable({
      write(line, _encoding, done) {
        text += line;
        done();
      },
    });
    const transports = [new winston.transports.Stream({ stream, format: onTransport })];
    log(winston.createLogger({ format, defaultMeta: { app: "shop" }, transports }), err);
    return text;
  }

  test.each([
    ["json", {}, /"app":"shop".*"level":"error".*"reason":"NO_USER"/],
    [
      "a timestamp, then errors",
      { format: combine(timestamp(), ms(), errors({ stack: true }), json()) },
      /"app":"shop".*"level":"error","message":"no such user".*"timestamp":"\d{4}-/,
    ],
    [
      "a child logger",
      { log: (logger, err) => logger.child({ id: 7 }).error(err) },
      /"id":7.*"level":"error","message":"no such user"/,
    ],
    ["log(level, err)", { log: (logger, err) => logger.log("warn", err) }, /"level":"warn"/],
    ["a transport's own format", { onTransport: combine(colorize(), simple()) }, /error.*NO_USER/],
    [
      "formats that rewrite the message",
      { format: combine(label({ label: "db", message: true }), align(), simple()) },
      /^error: \t\[db\] no such user/,
    ],
  ])("logs a sentinel with %s, which changes no answer", (_name, setup, line) => {
    const err = fresh();
    const before = answers(err);
    expect(logged(err, setup)).toMatch(line);
    expect(answers(err)).toEqual(before);
  });

  test("logs an error that has a bigint field, with its level", () => {
    const Big = defineError({ domain, reason: "TOO_BIG", fields: { size: "bigint" }, message: "too big" });
    expect(JSON.parse(logged(new Big({ size: 2n ** 70n }), {}))).toMatchObject({
      level: "error",
      app: "shop",
      fields: { size: "1180591620717411303424" },
    });
  });
});

const FRAMEWORKS = {
  Koa(handler) {
    const app = new Koa().use(handler);
    app.silent = true;
    return serve(app.callback());
  },
  Express: (handler) => serve(express().set("env", "test").use(handler)),
  Fastify(handler) {
    const app = Fastify().get("/", handler);
    onTestFinished(() => app.close());
    return app.listen({ host: "127.0.0.1", port: 0 });
  },
};

describe.each(Object.keys(FRAMEWORKS))("%s", (name) => {
  test("answers each request that throws a sentinel, and reads back a status that was put on it", async () => {
    const err = fresh();
    const before = answers(err);
    const url = await FRAMEWORKS[name](() => Promise.reject(err));
    expect([(await fetch(url)).status, (await fetch(url)).status]).toEqual([500, 500]);
    err.status = 418;
    expect((await fetch(url)).status).toBe(418);
    expect(answers(err)).toEqual(before);
  });
});

test("Koa survives a sentinel that is thrown after the headers went out", async () => {
  const err = fresh();
  const url = await FRAMEWORKS.Koa((context) => {
    context.res.writeHead(200).end("begun");
    throw err;
  });
  expect([await (await fetch(url)).text(), err.headerSent]).toEqual(["begun", true]);
});

const metadata = new Metadata();
metadata.set("x-secret", "1");

test.each([
  ...["message", "name", "stack", "domain", "reason", "details"].map((key) => [key, "SECRET"]),
  ["code", 7],
  ["cause", ErrLocked],
  ["errors", [ErrLocked]],
  ["fields", { secret: 1 }],
  ["metadata", metadata],
  [Symbol("tag"), 1],
])("a sentinel's %s reads back what was assigned, and changes no answer", (key, value) => {
  const err = fresh();
  const before = answers(err);
  err[key] = value;
  expect(err[key]).toBe(value);
  expect(answers(err)).toEqual(before);
});
