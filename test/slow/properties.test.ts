import {
  Code,
  codeOf,
  DecodeError,
  decode,
  detailsOf,
  ErrNotFound,
  encode,
  findDetail,
  findDetails,
  format,
  framesOf,
  fromStatus,
  is,
  isTruncated,
  rootCause,
  toLog,
  toStatus,
  walk,
} from "errwire";
import { BadRequestSchema, ErrorInfoSchema } from "errwire/details";
import { fromServiceError, toServiceError } from "errwire/grpc";
import fc from "fast-check";
import { expect, test } from "vitest";
import { answers, publicAnswers } from "../support/answers.js";
import { edits, errors, mutate, roughText } from "../support/arbitrary.js";
import { metadata } from "../support/cases.js";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";
import { blockSize, sentText, statusOf, trailerOf, typesIn } from "../support/wire.js";

const check = (numRuns, ...args) => fc.assert(fc.property(...args), { seed: 20261221, numRuns });
const receive = (err) =>
  fromStatus(toStatus(err, { audience: "internal", service: "SECRET", maxBytes: 1e6 }));
const textOf = (link) => link?.message ?? link?.details ?? link;
const places = (err) => framesOf(err).map(({ function: name, line, column }) => [name, line, column]);

test("every question has the same answer after encode and decode, and after a second round", () => {
  check(600, errors({ receive }), (err) => {
    const once = decode(encode(err));
    for (const back of [once, decode(encode(once))]) {
      expect(answers(back)).toEqual(answers(err));
      expect(walk(back).map(textOf)).toEqual(walk(err).map(textOf));
      expect(walk(back, { unmask: true }).map(textOf)).toEqual(walk(err, { unmask: true }).map(textOf));
      expect(textOf(rootCause(back))).toBe(textOf(rootCause(err)));
      expect(places(back)).toEqual(places(err));
      expect(format(back, { style: "line" })).toBe(format(err, { style: "line" }));
    }
  });
});

test("a public caller gets the same identities, fields, code, hints and user message", () => {
  check(600, errors({ receive }), (err) => {
    const back = fromStatus(toStatus(err, { relay: true, maxBytes: 1e6 }));
    expect(publicAnswers(back)).toEqual(publicAnswers(err));
    expect(findDetails(back, BadRequestSchema)).toEqual(findDetails(err, BadRequestSchema));
  });
});

test("a call's error answers the same before and after its envelope is decoded", () => {
  const options = fc.record({
    audience: fc.constantFrom("public", "internal"),
    maxBytes: fc.constantFrom(700, 4096, 1e6),
    envelope: fc.boolean(),
  });
  const questions = [
    ...[ErrGone, ErrLocked, ErrNotFound, Quota].map((target) => (err) => is(err, target)),
    ...[ErrorInfoSchema, BadRequestSchema].map((schema) => (err) => findDetail(err, schema)),
  ];
  check(300, errors({ receive }), options, (err, given) => {
    const sent = toServiceError(err, given);
    const message = `${sent.code} ${Object.keys(Code)[sent.code]}: ${sent.details}`;
    const decoded = fromServiceError({ ...sent, message }).cause;
    for (const ask of questions) expect(ask({ ...sent, message })).toEqual(ask(decoded));
  });
});

test("a marker in every private place never shows in public bytes", () => {
  const options = fc.record({
    relay: fc.constantFrom(true, false, ["users.example.com"]),
    maxBytes: fc.constantFrom(600, 1000, 4096, 1e6),
    envelope: fc.boolean(),
    service: fc.constant("SECRET"),
  });
  let planted = 0;
  check(800, errors({ secret: "SECRET", receive }), options, (err, given) => {
    planted += Number(Buffer.from(encode(err)).includes("SECRET"));
    expect(sentText(toServiceError(err, given))).not.toMatch(/SECRET|arbitrary\.js/);
  });
  expect(planted).toBeGreaterThan(600);
});

test("for any tree and any budget the trailer fits, parses and keeps the code and the first identity", () => {
  const options = fc.record({
    audience: fc.constantFrom("public", "internal"),
    relay: fc.constant(true),
    maxBytes: fc.integer({ min: 700, max: 9000 }),
    envelope: fc.constantFrom(true, true, false),
  });
  const identities = (err) => [...new Set(findDetails(err, ErrorInfoSchema).map(({ reason }) => reason))];
  let shed = 0;
  check(400, errors({ text: roughText, receive }), options, (err, given) => {
    const sent = toServiceError(err, given);
    expect(blockSize(sent)).toBeLessThanOrEqual(given.maxBytes);
    const back = fromServiceError(sent);
    expect([sent.code, codeOf(back)]).toEqual([codeOf(err), codeOf(err)]);
    const kept = given.envelope && given.maxBytes >= 2000 ? undefined : 1;
    expect(identities(back).slice(0, kept)).toEqual(identities(err).slice(0, kept));
    shed += Number(isTruncated(back));
    if (trailerOf(sent) === undefined) return;
    const status = statusOf(trailerOf(sent));
    // An older protobuf-es drops a leading byte-order mark when it reads.
    const unmarked = (text) => text.replace(/^\ufeff+/, "");
    expect([status.code, unmarked(status.message)]).toEqual([sent.code, unmarked(sent.details)]);
    expect(typesIn(status).filter((type) => type === "ErrorInfo").length).toBeLessThanOrEqual(1);
    expect(decode(trailerOf(sent)).message).toBe(sent.details);
  });
  expect(shed).toBeGreaterThan(50);
});

test("mutated bytes never throw out of fromServiceError, and the code and message remain", () => {
  check(1500, errors(), edits, (err, changes) => {
    const bytes = mutate(encode(err), changes);
    const back = fromServiceError({
      code: 9,
      details: "kept",
      metadata: metadata({ "grpc-status-details-bin": bytes }),
    });
    expect([codeOf(back), back.cause.message]).toEqual([9, "kept"]);
    for (const ask of [answers, detailsOf, format, encode, toStatus, (value) => JSON.stringify(toLog(value))])
      ask(back);
    try {
      decode(bytes);
    } catch (refusal) {
      expect(is(refusal, DecodeError)).toBe(true);
    }
  });
});
