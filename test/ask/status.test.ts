import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { Code, codeOf, decode, encode, httpStatusOf, RichError, toStatus, wrap } from "errwire";
import { expect, test } from "vitest";
import { ErrGone } from "../support/declarations.js";

const statusOf = (err) => [codeOf(err), httpStatusOf(err)];

function expectStatus(err, code, httpStatus) {
  expect(statusOf(err)).toEqual([code, httpStatus]);
  expect(statusOf(decode(encode(err)))).toEqual([code, httpStatus]);
}

const failure = async (fn) => (async () => fn())().catch((err) => err);

test("only a nullish value is OK", () => {
  for (const none of [null, undefined]) expect(statusOf(none)).toEqual([Code.OK, 200]);
  for (const value of [0, "", false, {}, { code: 0 }]) expectStatus(value, Code.UNKNOWN, 500);
});

test.each(
  Object.entries({
    CANCELLED: 499,
    UNKNOWN: 500,
    INVALID_ARGUMENT: 400,
    DEADLINE_EXCEEDED: 504,
    NOT_FOUND: 404,
    ALREADY_EXISTS: 409,
    PERMISSION_DENIED: 403,
    RESOURCE_EXHAUSTED: 429,
    FAILED_PRECONDITION: 400,
    ABORTED: 409,
    OUT_OF_RANGE: 400,
    UNIMPLEMENTED: 501,
    INTERNAL: 500,
    UNAVAILABLE: 503,
    DATA_LOSS: 500,
    UNAUTHENTICATED: 401,
  }),
)("%s is HTTP %i", (name, httpStatus) => {
  expectStatus(new RichError({ code: Code[name] }), Code[name], httpStatus);
});

test.each(
  Object.entries({
    INVALID_ARGUMENT: [400, 422],
    UNAUTHENTICATED: [401],
    PERMISSION_DENIED: [403],
    NOT_FOUND: [404, 410],
    UNIMPLEMENTED: [405, 501],
    DEADLINE_EXCEEDED: [408, 504],
    ABORTED: [409],
    OUT_OF_RANGE: [416],
    RESOURCE_EXHAUSTED: [429],
    CANCELLED: [499],
    UNAVAILABLE: [502, 503],
    FAILED_PRECONDITION: [402, 412, 418],
    INTERNAL: [500, 507, 599],
  }),
)("%s is the code of HTTP %o", (name, statuses) => {
  for (const httpStatus of statuses) expectStatus(new RichError({ httpStatus }), Code[name], httpStatus);
});

test("an error from a status alone has its standard text, which is public", () => {
  expect(new RichError({ httpStatus: 429 }).message).toBe("Too Many Requests");
  expect(toStatus(new RichError({ httpStatus: 500 })).message).toBe("Internal Server Error");
});

test("code wins where one link has both, and the outermost link wins", () => {
  expectStatus(new RichError({ code: Code.ALREADY_EXISTS, httpStatus: 422 }), Code.ALREADY_EXISTS, 422);
  expectStatus(wrap(ErrGone, { httpStatus: 403 }), Code.PERMISSION_DENIED, 403);
  expectStatus(wrap(new RichError({ httpStatus: 410 }), { code: Code.ABORTED }), Code.ABORTED, 409);
});

test("an abort is CANCELLED and a timeout DEADLINE_EXCEEDED, unless a code was set", async () => {
  expectStatus(wrap(AbortSignal.abort().reason), Code.CANCELLED, 499);
  expectStatus(await failure(() => sleep(9999, 0, { signal: AbortSignal.abort() })), Code.CANCELLED, 499);
  expectStatus(
    await failure(() => sleep(9999, 0, { signal: AbortSignal.timeout(1) })),
    Code.DEADLINE_EXCEEDED,
    504,
  );
  expectStatus(
    await failure(() => sleep(9999, 0, { signal: AbortSignal.abort(ErrGone) })),
    Code.NOT_FOUND,
    404,
  );
});

test("a foreign code or status is not a gRPC code", async () => {
  const foreign = [
    await failure(() => readFileSync("no-such-file")),
    await failure(() => execFileSync(process.execPath, ["-e", "process.exit(1)"])),
    new DOMException("m", "NotFoundError"),
    Object.assign(new Error(), { code: 11000 }),
    Object.assign(new Error(), { code: 1, cmd: "ls" }),
    Object.assign(new Error(), { status: 404 }),
  ];
  for (const err of foreign) expectStatus(err, Code.UNKNOWN, 500);
  expect(decode(encode(foreign[0])).code).toBe("ENOENT");
});
