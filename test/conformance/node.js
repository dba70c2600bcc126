// The cases' terms in Node.
import { readFileSync } from "node:fs";
import { Metadata } from "@grpc/grpc-js";
import * as errwire from "errwire";
import { ErrorInfoSchema } from "errwire/details";

export const { known, cases } = JSON.parse(readFileSync(new URL("cases.json", import.meta.url), "utf8"));

const sentinels = Object.fromEntries(
  known.map((name) => {
    const [domain, reason] = name.split("/");
    return [name, errwire.sentinel({ domain, reason, message: name })];
  }),
);
export const typesOf = (details) => details.map(({ typeUrl }) => typeUrl.split("/").at(-1));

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

/** The error's answer to each question that `expected` has. */
export function answersOf(err, expected) {
  return Object.fromEntries(
    Object.keys(expected).map((name) => [name, QUESTIONS[name](err, expected[name])]),
  );
}

/** A failed call, as grpc-js's client lays it out. */
export function received(code, message, bytes) {
  const metadata = new Metadata();
  if (bytes) metadata.set("grpc-status-details-bin", Buffer.from(bytes));
  const name = Object.keys(errwire.Code)[code];
  return Object.assign(new Error(`${code} ${name}: ${message}`), { code, details: message, metadata });
}

export function optionsOf({ relayAll, relayErrors = [], relayDomains = [], requestId, ...rest }) {
  const relay = relayAll ?? [...relayErrors.map((name) => sentinels[name]), ...relayDomains];
  return { ...rest, relay, ...(requestId && { requestId: () => requestId }) };
}

export function bytesIn(runs) {
  return Buffer.concat(
    runs.map(({ base64, times }) => {
      const run = Buffer.from(base64, "base64");
      return Buffer.alloc(run.length * times, run);
    }),
  );
}
