import { readFileSync } from "node:fs";
import { createGrpcTransport } from "@connectrpc/connect-node";
import * as errwire from "errwire";
import {
  Code,
  codeOf,
  decode,
  detailsOf,
  encode,
  fieldsOf,
  format,
  framesOf,
  fromStatus,
  hintsOf,
  is,
  rootCause,
  sentinel,
  toStatus,
  walk,
  wrap,
} from "errwire";
import { fromCockroachError } from "errwire/cockroach";
import { fromServiceError } from "errwire/grpc";
import { afterAll, describe, expect, test } from "vitest";
import { call, ECHO, failure } from "./call.js";
import { startCockroach } from "./servers.js";

const server = await startCockroach();
afterAll(server.stop);

const echo = (value) => failure(call(server.address, ECHO, { value }));
const read = async (name) => fromCockroachError(await echo(name));
const hop = (err, maxBytes = 4096) =>
  fromStatus(toStatus(wrap(err, "passing"), { audience: "internal", maxBytes }));

/** What `matches` is given. */
function leavesOf(err) {
  const seen = [];
  const matches = ({ code, message }) => void seen.push(`${code} ${message}`);
  is(err, sentinel({ domain: "test", reason: "ANY", message: "m", matches }));
  return seen;
}

const NO_ACCOUNT = "no such account";
const FROZEN = "account is frozen";

/** The name of an error, what `matches` sees of it, and each link's own text. */
const CHAINS = [
  ["sentinel", [`5 ${NO_ACCOUNT}`], [NO_ACCOUNT]],
  ["handled", [], [NO_ACCOUNT]],
  ["reworded", [], ["cannot bill alice", "loading account 7", NO_ACCOUNT]],
  ["wrapped", [`5 ${NO_ACCOUNT}`], ["billing", "loading account 7", NO_ACCOUNT]],
  ["repeated", ["2 retry"], ["retry", "retry", "retry"]],
  ["suffix", [`2 ${NO_ACCOUNT}`], [`${NO_ACCOUNT}, in shard 7`, NO_ACCOUNT]],
  ["infix", [`2 ${NO_ACCOUNT}`], [NO_ACCOUNT, `shard 7 (${NO_ACCOUNT}) gave up`, NO_ACCOUNT]],
  ["joined", [`2 ${FROZEN}`, `2 ${NO_ACCOUNT}`], ["closing", FROZEN, "loading account 7", NO_ACCOUNT]],
  ["std joined", [`2 ${FROZEN}`, `2 ${NO_ACCOUNT}`], [FROZEN, NO_ACCOUNT]],
  [
    "two wrapped",
    [`2 ${FROZEN}`, `2 ${NO_ACCOUNT}`],
    [`both ${FROZEN} and ${NO_ACCOUNT}`, FROZEN, NO_ACCOUNT],
  ],
  ["marked", ["2 row 7 is locked", `2 ${FROZEN}`], [FROZEN, "row 7 is locked"]],
  ["secondary", [`2 ${FROZEN}`], ["loading account 7", NO_ACCOUNT, FROZEN]],
  ["annotated", [`2 ${FROZEN}`], [FROZEN]],
  ["not utf-8", [`2 ${FROZEN}`], ["key \ufffd is bad", FROZEN]],
  ["pkg/errors", ["2 disk is full"], ["saving", "disk is full"]],
  ["wrapped status", ["10 try again"], ["committing", "try again"]],
  ["enoent", ["2 no such file or directory"], ["open /no/such/file", "no such file or directory"]],
];

describe.each(CHAINS)("%s", (name, leaves, texts) => {
  test("keeps the call's code and message, and says each text once", async () => {
    const original = await echo(name);
    const err = fromCockroachError(original);
    expect([codeOf(err), err.message]).toEqual([original.code, original.details]);
    expect([...format(err).matchAll(/Error(?: \(hidden\))?: (.*)/g)].map(([, text]) => text)).toEqual(texts);
    expect(fromCockroachError(err)).toBe(err);
  });

  test("shows matches its visible leaves, here and in the next process", async () => {
    const err = await read(name);
    expect([err, hop(err), decode(encode(err))].map(leavesOf)).toEqual([leaves, leaves, leaves]);
  });

  test("gives a public caller no more than its code", async () => {
    const err = await read(name);
    const bare = toStatus(new errwire.RichError({ code: codeOf(err) }));
    for (const each of [err, hop(err)]) {
      expect(toStatus(each)).toMatchObject({ code: Code.INTERNAL, message: "internal error", details: [] });
      expect(toStatus(each, { relay: true })).toEqual(bare);
    }
  });
});

test("frames name the Go source's own lines", async () => {
  const frames = framesOf(await read("wrapped"));
  const { file, line } = frames.find((frame) => frame.function === "main.loadAccount");
  expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain('"loading account %d"');
  expect(framesOf(await read("pkg/errors"))[0].file).toMatch(/failures\.go$/);
});

test("hints, details and tags are read, and the chain's own detail is gone", async () => {
  expect(hintsOf(await read("wrapped"))).toEqual(["ask shard 7's owner"]);
  expect(fieldsOf(await read("annotated"))).toEqual({ detail: "since Monday", shard: "7" });
  expect(detailsOf(await read("wrapped"))).toEqual([]);
});

test("a chain may be deeper than protobuf's usual limit", async () => {
  const err = await read("deep");
  expect([walk(err).length, rootCause(err).message]).toEqual([152, NO_ACCOUNT]);
});

test.each([
  ["deadline", ["ErrTimeout"]],
  ["io deadline", ["ErrTimeout"]],
  ["etimedout", ["ErrTimeout"]],
  ["not exist", ["ErrNotFound"]],
  ["enoent", ["ErrNotFound"]],
  ["marked not exist", ["ErrNotFound"]],
  ["exist", ["ErrAlreadyExists"]],
  ["eexist", ["ErrAlreadyExists"]],
  ["permission", ["ErrForbidden"]],
  ["eacces", ["ErrForbidden"]],
  ["invalid", ["ErrBadRequest", "ErrNotValid"]],
  ["unsupported", ["ErrNotImplemented", "ErrNotSupported"]],
  ["unimplemented", ["ErrNotImplemented"]],
  ["canceled", []],
  ["handled deadline", []],
  ["same words", []],
])("Go's error %s matches %j", async (name, expected) => {
  const err = await read(name);
  const builtIn = Object.entries(errwire).filter(([key]) => key.startsWith("Err"));
  for (const each of [err, hop(err)]) {
    expect(builtIn.filter(([, target]) => is(each, target)).map(([key]) => key)).toEqual(expected);
  }
  expect(toStatus(err, { relay: true })).toMatchObject({ code: Code.UNKNOWN, details: [] });
});

test("it reads another client's error, and a decoded one", async () => {
  const transport = createGrpcTransport({ baseUrl: `http://${server.address}` });
  const method = { ...ECHO, methodKind: "unary" };
  const viaConnect = await failure(
    transport.unary(method, undefined, undefined, undefined, { value: "wrapped" }),
  );
  const original = await echo("wrapped");
  for (const err of [
    viaConnect,
    fromServiceError(original),
    decode(encode(fromServiceError(original).cause)),
  ]) {
    expect(leavesOf(fromCockroachError(err))).toEqual([`5 ${NO_ACCOUNT}`]);
  }
});

test("a status that the interceptor passed on has no chain", async () => {
  const err = await echo("status");
  expect(fromCockroachError(err)).toBe(err);
});
