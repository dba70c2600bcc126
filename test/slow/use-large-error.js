// node use-large-error.js <way in> <file> [step...]: receives the error in the file, and does all that can be done with it.
// It prints each step before it takes it, so that a process which dies has said where.
import assert from "node:assert/strict";
import { readFileSync, writeSync } from "node:fs";
import { ConnectError } from "@connectrpc/connect";
import { Metadata } from "@grpc/grpc-js";
import * as e from "errwire";
import { BadRequestSchema, DebugInfoSchema, ErrorInfoSchema } from "errwire/details";
import { toServiceError } from "errwire/grpc";
import { fromResponse, toProblem } from "errwire/http";
import { CustomSchema } from "../gen/es/probe/v1/probe_pb.js";
import { ErrGone } from "../support/declarations.js";
import { blockSize, statusOf } from "../support/wire.js";

const [way, file] = process.argv.slice(2);
const input = readFileSync(file);

const WAYS_IN = {
  decode: () => e.decode(input),
  trailer() {
    const metadata = new Metadata();
    metadata.set("grpc-status-details-bin", input);
    return Object.assign(new Error("5 NOT_FOUND: kept"), { code: 5, details: "kept", metadata });
  },
  connect() {
    const details = statusOf(input).details.map(({ typeUrl, value }) => ({
      type: typeUrl.split("/")[1],
      value,
    }));
    return Object.assign(new ConnectError("kept", 5, { "content-type": "application/json" }), { details });
  },
  grpcWeb: () => ({
    name: "RpcError",
    code: 5,
    message: "kept",
    metadata: { "grpc-status-details-bin": input.toString("base64") },
  }),
  problem: () => ({
    title: "t",
    status: 404,
    detail: "kept",
    code: "NOT_FOUND",
    grpcStatus: input.toString("base64"),
  }),
  response: () =>
    fromResponse(new Response(input, { status: 404, headers: { "content-type": "application/json" } })),
  parsed: () => JSON.parse(input),
};

const Rich = e.defineError({ domain: "d.test", reason: "RICH", message: "m", fields: { extra: "unknown" } });

/** No output may be more than this many characters. */
const MOST = 25e6;
const bounded = (text) => assert.ok(text.length < MOST && text !== "an error too large to print");

const STEPS = {
  code: (err) => assert.equal(e.codeOf(err), e.Code.NOT_FOUND),
  message: (err) => assert.match(e.format(err, { style: "line" }), /kept/),
  is: (err) => assert.deepEqual([e.is(err, ErrGone), e.is(err, TypeError)], [false, false]),
  as: (err) => e.as(err, Rich),
  context(err) {
    for (const ask of [e.fieldsOf, e.hintsOf, e.framesOf, e.retryAfterOf, e.isTruncated, e.httpStatusOf])
      ask(err);
    e.userMessageOf(err, { locales: ["de"] });
  },
  details(err) {
    e.detailsOf(err);
    for (const schema of [BadRequestSchema, DebugInfoSchema, ErrorInfoSchema, CustomSchema]) {
      const [first, all] = [e.findDetail(err, schema) !== undefined, e.findDetails(err, schema).length > 0];
      assert.equal(first, all);
    }
  },
  walk: (err) => assert.ok(e.walk(err).includes(e.rootCause(err))),
  stack(err) {
    for (const link of [e.wrap(err, "asking"), e.find(err, (value) => value !== err) ?? err])
      bounded(link.stack ?? "");
  },
  format: (err) => bounded(e.format(err)),
  trail: (err) => bounded(e.format(err, { style: "trail" })),
  toLog: (err) => bounded(JSON.stringify(e.toLog(err))),
  withheld(err) {
    let logged = "";
    console.error = (...parts) => (logged += parts.join(" "));
    assert.equal(toProblem(e.wrap(err, "asking")).status, 500);
    assert.match(logged, /kept/);
  },
  relayed(err) {
    const sent = toServiceError(e.wrap(err, "asking"), { relay: true });
    assert.ok(sent.code === e.Code.NOT_FOUND && blockSize(sent) <= 4096);
  },
  listed: (err) =>
    assert.ok(
      toProblem(e.mask(err, { pass: Rich }), { relay: ["d.test"], onError() {} }).body.length <= 65_536,
    ),
  internal(err) {
    const sent = toServiceError(e.wrap(err, "asking"), { audience: "internal" });
    assert.ok(sent.code === e.Code.NOT_FOUND && blockSize(sent) <= 4096);
  },
};

const err = await WAYS_IN[way]();
for (const name of process.argv.length > 4 ? process.argv.slice(4) : Object.keys(STEPS)) {
  writeSync(1, `${name}\n`);
  STEPS[name](err);
}
writeSync(1, e.isTruncated(err) ? "truncated" : "whole");
