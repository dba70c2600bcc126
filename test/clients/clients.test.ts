// The same questions, of the error that each library's user holds.
import {
  as,
  Code,
  codeOf,
  fieldsOf,
  findDetail,
  format,
  framesOf,
  is,
  retryAfterOf,
  rootCause,
  toStatus,
  userMessageOf,
  wrap,
} from "errwire";
import { BadRequestSchema } from "errwire/details";
import { fromServiceError } from "errwire/grpc";
import { afterAll, describe, expect, test } from "vitest";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";
import { spawn } from "../support/spawn.js";
import { clients, overHttp } from "./clients.js";
import { gaxOverGrpc, gaxOverRest, retrying } from "./google.js";

const upstream = await spawn(new URL("upstream.js", import.meta.url), {
  audience: "internal",
  service: "users",
});
afterAll(upstream.stop);

const failure = (call, request, options?) =>
  call(upstream.address, request, options).then(
    () => expect.unreachable("the call succeeded"),
    (err) => err,
  );
const line = (err) => format(err, { style: "line" });

const TEXTS = ["kein Nutzer: 日本語/100% 🙂", "no file a%20b, or a+b?", "plain"];

describe.each(Object.entries(clients))("%s", (_, { call, ...can }) => {
  const fail = (error, how = "") => failure(call, { error, how });

  test("is matches the sentinel and no other, also in a wrap", async () => {
    const err = await fail("wrapped");
    expect([is(err, ErrGone), is(wrap(err, "calling"), ErrGone), is(err, ErrLocked)]).toEqual([
      true,
      true,
      false,
    ]);
    expect(codeOf(err)).toBe(Code.NOT_FOUND);
  });

  test("as gives typed fields, and the user message and retry delay are there", async () => {
    const err = await fail("quota");
    expect(retryAfterOf(err)).toBe(1500);
    expect([as(err, Quota).fields, userMessageOf(err)]).toEqual([{ limit: 60 }, "Zu viele"]);
  });

  test.runIf(!can.json)("the details are there", async () => {
    expect(findDetail(await fail("quota"), BadRequestSchema).fieldViolations).toHaveLength(2);
  });

  test.runIf(can.envelope !== false)("the chain is there, with its frames", async () => {
    const err = await fail("wrapped");
    expect(line(err)).toBe("handling request: loading user 42: user is gone");
    expect(format(err)).toMatch(/--- in users ---.*cases\.js/s);
    expect(framesOf(err).length).toBeGreaterThan(0);
  });

  test.each(TEXTS)("a message reads as it was sent: %s", async (text) => {
    expect([line(await fail("gone", text)), line(await fail("bare", text))]).toEqual([text, text]);
  });

  test("a status without details has the server's code", async () => {
    expect(codeOf(await fail("bare", "taken"))).toBe(
      can.exactCode === false ? Code.ABORTED : Code.ALREADY_EXISTS,
    );
  });

  test("it counts as received", async () => {
    for (const err of [await fail("gone", "x"), await fail("bare", "x")]) {
      expect(toStatus(err)).toMatchObject({ code: Code.INTERNAL, message: "internal error", details: [] });
      expect(format(err)).toMatch(/--- in (users|another process) ---/);
    }
    expect(toStatus(await fail("gone", "x"), { relay: true })).toMatchObject({ code: 5, message: "x" });
  });

  test("the server's deadline is printed as remote", async () => {
    const err = await fail("deadline");
    expect([codeOf(err), format(err)]).toEqual([
      4,
      expect.stringMatching(/--- in (users|another process) ---/),
    ]);
  });

  test.runIf(can.timeout !== false)(
    "its own timeout has that code, and is not printed as remote",
    async () => {
      // The server's timer for the same deadline is as likely to be first, unless it is a silent one.
      const err = await call(
        { grpc: upstream.address.silent, http: upstream.address.silent },
        {},
        { timeout: 50 },
      ).catch((thrown) => thrown);
      expect([codeOf(err), format(err).includes("--- in ")]).toEqual([Code.DEADLINE_EXCEEDED, false]);
      expect(toStatus(err)).toMatchObject({ code: Code.DEADLINE_EXCEEDED, message: "deadline exceeded" });
    },
  );

  test.runIf(can.abort !== false)("its own abort has that code, and is not printed as remote", async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 50);
    const err = await failure(call, { error: "never" }, { signal: controller.signal });
    expect([codeOf(err), format(err).includes("--- in ")]).toEqual([Code.CANCELLED, false]);
    expect(toStatus(err)).toMatchObject({ code: Code.CANCELLED, message: "cancelled" });
  });
});

test.each(["axios", "got", "ofetch", "superagent"])("%s: somebody's own JSON is no status", async (name) => {
  const err = await failure(overHttp(name, "/own"), { error: "bare", how: "A1" });
  expect([codeOf(err), format(err).includes("--- in ")]).toEqual([Code.UNKNOWN, false]);
  expect(toStatus(err)).toMatchObject({ code: Code.UNKNOWN, message: "unknown error" });
});

test("axios: a signal that timed out is a timeout", async () => {
  const err = await failure(
    overHttp("axios", "/problem"),
    { error: "never" },
    { signal: AbortSignal.timeout(20) },
  );
  expect(codeOf(err)).toBe(Code.DEADLINE_EXCEEDED);
});

test.each([
  [4, gaxOverGrpc],
  [5, gaxOverGrpc],
  [4, gaxOverRest],
])("google-gax %i: retries that are used up are its own timeout (%#)", async (version, over) => {
  const err = await failure(over(version), { error: "gone", how: "x" }, { retry: retrying(version, 5) });
  expect(err.message).toMatch(/^Exceeded maximum number of retries/);
  expect([codeOf(err), format(err).includes("--- in ")]).toEqual([Code.DEADLINE_EXCEEDED, false]);
  expect(toStatus(err)).toMatchObject({ code: Code.DEADLINE_EXCEEDED, message: "deadline exceeded" });
});

test.each(["axios with a problem", "protobuf-ts by gRPC", "google-gax 4 by REST"])(
  "fromServiceError leaves the error of %s as it is",
  async (name) => {
    const err = await failure(clients[name].call, { error: "wrapped" });
    expect(fromServiceError(err)).toBe(err);
  },
);

test("a detail that an HTTP client's error has only as JSON is kept as a field", async () => {
  const err = await failure(overHttp("axios", "/google"), { error: "quota" });
  expect(fieldsOf(err)["google.rpc.BadRequest"].fieldViolations).toHaveLength(2);
  expect(rootCause(err)).toMatchObject({ name: "QuotaExceeded", reason: "QUOTA_EXCEEDED" });
});
