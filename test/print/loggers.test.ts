import { Console } from "node:console";
import { Writable } from "node:stream";
import { mask, rootCause, toLog, wrap } from "errwire";
import { fromServiceError } from "errwire/grpc";
import pino from "pino";
import { expect, test } from "vitest";
import { cases } from "../support/cases.js";
import { domain, ErrGone, ErrLocked } from "../support/declarations.js";
import { start } from "../support/servers.js";

const server = await start("server.js", { audience: "internal", service: "users" });

function captured(write) {
  let text = "";
  write(
    new Writable({
      write(chunk, _encoding, done) {
        text += chunk;
        done();
      },
    }),
  );
  return text;
}

const logged = (err, options = {}) =>
  JSON.parse(captured((out) => pino(options, out).error({ err }, "failed"))).err;

test("console.log shows the remote chain and its frames", async () => {
  const err = fromServiceError(await server.fail("wrapped"));
  const text = captured((out) => new Console({ stdout: out, inspectOptions: { depth: 5 } }).log(err));
  expect(text).toMatch(
    /\[cause\]: .*RichError.*: handling request.*--- in users ---.*cases\.js.*UserGone: user is gone/s,
  );
});

test("pino shows the remote chain with no plug-in", async () => {
  const { stack } = logged(fromServiceError(await server.fail("wrapped")));
  expect(stack).toMatch(
    /caused by: RichError: loading user 42.*--- in users ---.*cases\.js.*caused by: UserGone/s,
  );
});

test("a sentinel shows its identity to a logger, here and after a hop", async () => {
  for (const err of [ErrGone, rootCause(await server.fail("sentinel"))]) {
    expect(logged(err)).toMatchObject({ domain, reason: "USER_GONE" });
  }
});

test("pino takes a frozen sentinel, alone or in a join", () => {
  expect(logged(ErrGone)).toMatchObject({ message: "user is gone", reason: "USER_GONE" });
  expect(logged(cases.aggregate()).aggregateErrors).toHaveLength(2);
});

test("with toLog as its serializer, pino shows what is inside a raw ServiceError", async () => {
  const record = logged(await server.fail("quota"), { serializers: { err: toLog } });
  expect(record).toMatchObject({
    code: "RESOURCE_EXHAUSTED",
    domain,
    reason: "QUOTA_EXCEEDED",
    fields: { limit: 60 },
  });
  expect(record.stack).toContain("--- in users ---");
  expect(record.chain.map(({ service, message }) => [service, message])).toEqual([
    [undefined, "8 RESOURCE_EXHAUSTED"],
    ["users", "checking quota"],
    ["users", "more than 60 requests"],
  ]);
});

test("toLog is JSON-safe, and sees behind masks", () => {
  const record = toLog(wrap(cases.typed(), { secondary: [mask(ErrLocked)], fields: { nan: Number.NaN } }));
  expect(JSON.parse(JSON.stringify(record))).toStrictEqual(record);
  expect(record.fields).toMatchObject({
    big: "1180591620717411303424",
    when: "2030-01-02T03:04:05.678Z",
    raw: "AP8H",
    nan: "NaN",
  });
  expect(record.chain.slice(1, 3)).toMatchObject([
    { parent: 0, relation: "secondary", hidden: true },
    { parent: 1, relation: "cause", hidden: true, identities: [{ reason: "LOCKED" }] },
  ]);
});
