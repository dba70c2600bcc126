// npm run fuzz [-- seconds [seed [target]]]:
// mutated bytes into the decoder, JSON into its readers, and text into the stack parser.
import assert from "node:assert/strict";
import { inspect } from "node:util";
import { fromBinary } from "@bufbuild/protobuf";
import { codeOf, DecodeError, decode, encode, format, framesOf, fromStatus, toLog, wrap } from "errwire";
import { fromServiceError, toServiceError } from "errwire/grpc";
import { fromResponse } from "errwire/http";
import { buildSync } from "esbuild";
import fc from "fast-check";
import { answers } from "../support/answers.js";
import { edits, errors, mutate } from "../support/arbitrary.js";
import { metadata } from "../support/cases.js";
import { compareCodecs, SCHEMAS } from "../support/compare-codecs.js";
import { blockSize, bytesOf, ENVELOPE, EnvelopeSchema, packEnvelope, statusOf } from "../support/wire.js";
import { mutatedJson } from "./mutated-json.js";

const seconds = Number(process.argv[2] ?? 120);
const seed = Number(process.argv[3] ?? Date.now() % 2 ** 31);

const outfile = "build/fuzz/codec.js";
buildSync({ entryPoints: ["gen/codec.ts"], outfile });
const codec = await import(`../../${outfile}`);

/** As text, since assert takes two invalid dates to differ. */
const show = (err) => inspect(answers(err), { depth: null });

function exercise(bytes) {
  const back = fromServiceError({
    code: 9,
    details: "kept",
    metadata: metadata({ "grpc-status-details-bin": Buffer.from(bytes) }),
  });
  assert.deepEqual([codeOf(back), back.cause.message], [9, "kept"]);
  assert.ok(blockSize(toServiceError(back, { audience: "internal", maxBytes: 1100 })) <= 1100);
  let err;
  try {
    err = decode(bytes);
  } catch (refusal) {
    assert.ok(refusal instanceof DecodeError, refusal);
    return;
  }
  use(err);
  assert.equal(show(decode(encode(err))), show(err));
}

function use(err) {
  assert.doesNotMatch(format(err), /[^\P{Cc}\n]|too large to print/u);
  JSON.stringify(toLog(err));
  assert.ok(blockSize(toServiceError(err, { relay: true })) <= 4096);
}

/** As data, through `fromStatus`, and as the body of a response. */
async function readJson({ json, status, type }) {
  const text = JSON.stringify(json);
  const response = new Response(text, { status, headers: { "content-type": type } });
  for (const err of [json, fromStatus(json), await fromResponse(response)]) {
    answers(err);
    use(wrap(err, "asking"));
    assert.equal(codeOf(decode(encode(err))), codeOf(err));
  }
  assert.equal(JSON.stringify(json), text, "a reader changed its input");
}

/** Changes numbers inside a parsed envelope, which gets further than changing its bytes. */
function withNumbersChanged(bytes, changes) {
  const status = statusOf(bytes);
  const packed = status.details.at(-1);
  if (packed?.typeUrl !== ENVELOPE) return bytes;
  const envelope = fromBinary(EnvelopeSchema, packed.value);
  const slots = [];
  JSON.stringify(envelope, function collect(key, value) {
    if (value instanceof Uint8Array) return undefined;
    if (key !== "errorInfoHash" && (typeof value === "number" || typeof value === "boolean"))
      slots.push([this, key]);
    return value;
  });
  for (const [, where, byte] of changes) {
    const [holder, key] = slots[where % slots.length];
    holder[key] = typeof holder[key] === "boolean" ? !holder[key] : byte % 10;
  }
  return bytesOf({ ...status, details: status.details.with(-1, packEnvelope(envelope)) });
}

/** The status and each of its details, changed, and read as every message of the codec. */
function compareOnChanged(bytes, changes) {
  for (const part of [bytes, ...statusOf(bytes).details.map(({ value }) => value)]) {
    const changed = mutate(part, changes);
    for (const schema of SCHEMAS) compareCodecs(codec, schema, changed);
  }
}

const PIECES = [
  "\n    at ",
  "\n",
  " (",
  ")",
  "(",
  ":1:2",
  ":",
  "@",
  "eval at ",
  "async ",
  "file:///",
  "C:\\",
  "%",
  " line 3 > ",
  " [as ",
  "]",
  "*",
  "\nfor call at\n",
  "/node_modules/",
];
const piece = fc.oneof(fc.constantFrom(...PIECES), fc.string({ unit: "binary", maxLength: 4 }));
const text = fc
  .array(fc.tuple(piece, fc.constantFrom(1, 1, 1, 1, 1, 1, 300)), { maxLength: 40, size: "max" })
  .map((parts) => parts.map(([part, count]) => part.repeat(count)).join(""));

function parseStack(message, rest) {
  const err = { message, stack: `Error: ${message}\n    at real (/a.js:1:2)${rest}` };
  const start = performance.now();
  const frames = framesOf(err);
  assert.ok(performance.now() - start < 1000, "the parser is slow on this text");
  assert.ok(frames.every(({ line, column }) => Number.isInteger(line) && Number.isInteger(column)));
  assert.equal(framesOf(decode(encode(err))).length, frames.length);
  assert.equal(
    framesOf({ message, stack: `Error: ${message}\n    at real (/a.js:1:2)` })
      .map((frame) => frame.function)
      .join(),
    "real",
  );
  framesOf({ message, stack: rest });
}

const TARGETS = {
  "mutated JSON": fc.asyncProperty(mutatedJson, readJson),
  "mutated bytes": fc.property(errors(), edits, (err, changes) => exercise(mutate(encode(err), changes))),
  "mutated envelopes": fc.property(errors(), edits, (err, changes) =>
    exercise(withNumbersChanged(encode(err), changes)),
  ),
  "the codec beside protobuf-es": fc.property(errors(), edits, (err, changes) =>
    compareOnChanged(encode(err), changes),
  ),
  "stack text": fc.property(text, text, parseStack),
};

const chosen = Object.entries(TARGETS).filter(([name]) => name.includes(process.argv[4] ?? ""));
console.log(`seed ${seed}`);
for (const [name, property] of chosen) {
  const end = performance.now() + (seconds * 1000) / chosen.length;
  let runs = 0;
  for (; performance.now() < end; runs += 100)
    await fc.assert(property, { seed: seed + runs, numRuns: 100, includeErrorInReport: true });
  console.log(`${name}: ${runs} runs, no failure`);
}
