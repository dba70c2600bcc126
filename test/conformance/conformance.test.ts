import { readFileSync } from "node:fs";
import { Metadata } from "@grpc/grpc-js";
import * as errwire from "errwire";
import { ErrorInfoSchema } from "errwire/details";
import { describe, expect, test } from "vitest";
import { blockSize, bytesOf } from "../support/wire.js";
import { suite } from "./source/write.js";

const { known, cases } = JSON.parse(readFileSync(new URL("cases.json", import.meta.url), "utf8"));

const sentinels = Object.fromEntries(
  known.map((name) => {
    const [domain, reason] = name.split("/");
    return [name, errwire.sentinel({ domain, reason, message: name })];
  }),
);
const typesOf = (details) => details.map(({ typeUrl }) => typeUrl.split("/").at(-1));

const QUESTIONS = {
  code: errwire.codeOf,
  message: (err) => errwire.format(err, { style: "line" }).replace(/ \(truncated\)$/, ""),
  httpStatus: errwire.httpStatusOf,
  truncated: errwire.isTruncated,
  is: (err) => known.filter((name) => errwire.is(err, sentinels[name])),
  identities: (err) =>
    errwire
      .findDetails(err, ErrorInfoSchema)
      .map(({ domain, reason, metadata }) => ({ name: `${domain}/${reason}`, fields: metadata })),
  details: (err) => typesOf(errwire.detailsOf(err)).filter((type) => type !== ErrorInfoSchema.typeName),
  userMessage: (err) => errwire.userMessageOf(err) ?? null,
  retryAfterMs: (err) => errwire.retryAfterOf(err) ?? null,
  frames: (err) => errwire.framesOf(err).map(({ file, line }) => `${file}:${line}`),
  printed: (err, texts) => texts.filter((text) => errwire.format(err).includes(text)),
};

function check(err, answers) {
  const given = Object.entries(answers).map(([name, expected]) => [name, QUESTIONS[name](err, expected)]);
  expect(Object.fromEntries(given)).toEqual(answers);
}

/** A failed call, as grpc-js's client lays it out. */
function received(code, message, bytes) {
  const metadata = new Metadata();
  if (bytes) metadata.set("grpc-status-details-bin", Buffer.from(bytes));
  const name = Object.keys(errwire.Code)[code];
  return Object.assign(new Error(`${code} ${name}: ${message}`), { code, details: message, metadata });
}

function optionsOf({ relayAll, relayErrors = [], relayDomains = [], requestId, ...rest }) {
  const relay = relayAll ?? [...relayErrors.map((name) => sentinels[name]), ...relayDomains];
  return { ...rest, relay, ...(requestId && { requestId: () => requestId }) };
}

test("cases.json is what its source gives", () => {
  expect({ known, cases }).toEqual(suite);
});

describe.each(cases)("$name", ({ code, message, status, refused, answers, sends }) => {
  const bytes = () =>
    Buffer.concat(
      status.map(({ base64, times }) => {
        const run = Buffer.from(base64, "base64");
        return Buffer.alloc(run.length * times, run);
      }),
    );

  test("is read", () => {
    check(received(code, message, bytes()), answers);
    if (refused) expect(() => errwire.decode(bytes())).toThrow(errwire.DecodeError);
  });

  for (const { servers, answers, topLevel, holds = [], lacks = [] } of sends) {
    test(`is sent on by ${JSON.stringify(servers)}`, () => {
      let err = received(code, message, bytes());
      let out: errwire.StatusLike;
      for (const server of servers) {
        out = errwire.toStatus(err, optionsOf(server));
        err = received(out.code, out.message, out.details.length > 0 ? bytesOf(out) : undefined);
        expect(blockSize(err)).toBeLessThanOrEqual(server.maxBytes ?? 4096);
      }
      check(err, answers);
      if (topLevel) expect(typesOf(out.details)).toEqual(topLevel);
      const written = Buffer.from(bytesOf(out));
      expect([...holds, ...lacks].filter((text) => written.includes(text))).toEqual(holds);
    });
  }
});
