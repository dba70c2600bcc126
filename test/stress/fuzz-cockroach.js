// node test/stress/fuzz-cockroach.js [seconds [seed]]: sound and mutated chains into fromCockroachError.
import assert from "node:assert/strict";
import { codeOf, decode, encode, format, hintsOf, is, RichError, sentinel, toLog, toStatus } from "errwire";
import { fromCockroachError } from "errwire/cockroach";
import fc from "fast-check";
import { edits, mutate } from "../support/arbitrary.js";
import { carrying, details, leaf, message, wrapper } from "../support/encoded-error.js";

const seconds = Number(process.argv[2] ?? 60);
const seed = Number(process.argv[3] ?? Date.now() % 2 ** 31);

const text = fc.oneof(
  fc.constantFrom("", "a", "b: a", "a\na", "‹a›", "__proto__", "file does not exist", "\nf\n\t/a.go:1"),
  fc.string({ unit: "binary", maxLength: 6 }),
);

const { chain } = fc.letrec((tie) => {
  const inner = tie("chain");
  const around = (type, payload) =>
    fc
      .tuple(inner, text, payload)
      .map(([cause, own, bytes]) => wrapper(cause, own, details(type, { payload: bytes })));
  const string = text.map((value) => message([1, value]));
  const leafOf = (type, options) => text.map((own) => leaf(own, details(type, options)));
  return {
    chain: fc.oneof(
      { maxDepth: 6, depthSize: "large" },
      leafOf("errors/*errors.errorString"),
      leafOf("syscall/syscall.Errno", { payloadType: "cockroach.errorspb.ErrnoPayload", payload: [40, 1] }),
      leafOf("a/b", {
        payloadType: "google.rpc.Status",
        payload: [8, 10, ...message([3, message([1, "a/b"])])],
      }),
      fc.tuple(text, fc.array(inner, { maxLength: 3 })).map(([own, causes]) => leaf(own, "", causes)),
      fc.tuple(text, inner).map(([own, payload]) => leaf(own, details("barriers.barrierErr", { payload }))),
      fc
        .tuple(inner, text)
        .map(([cause, reportable]) => wrapper(cause, "", details("withstack.withStack", { reportable }))),
      ...[
        "errutil.withPrefix",
        "errutil.withNewMessage",
        "hintdetail.withHint",
        "hintdetail.withDetail",
        "markers.withMark",
      ].map((type) => around(type, string)),
      around(
        "contexttags.withContext",
        string.map((tag) => message([1, tag])),
      ),
      around(
        "extgrpc.withGrpcCode",
        fc.nat(20).map((code) => [8, code]),
      ),
      around("secondary.withSecondaryError", inner),
    ),
  };
});

const ErrA = sentinel({
  domain: "test",
  reason: "IS_A",
  code: 5,
  message: "m",
  matches: ({ message }) => message === "a",
});
const BARE = toStatus(new RichError({ code: 9 }));

/** Whether the chain was read. */
function exercise(bytes) {
  const original = carrying(bytes);
  const err = fromCockroachError(original);
  assert.deepEqual([codeOf(err), err.message], [9, "the call's"]);
  if (err === original) return false;
  assert.doesNotMatch(format(err), /[^\P{Cc}\n]/u);
  JSON.stringify(toLog(err));
  const back = decode(encode(err));
  assert.deepEqual([is(back, ErrA), hintsOf(back)], [is(err, ErrA), hintsOf(err)]);
  for (const each of [err, back]) {
    assert.deepEqual(toStatus(each, { relay: true }), BARE);
    assert.equal(toStatus(each, { relay: [ErrA] }).message, is(each, ErrA) ? "m" : "internal error");
  }
  return true;
}

let mutantsRead = 0;
const property = fc.property(chain, edits, (bytes, changes) => {
  assert.ok(exercise(bytes), "a sound chain was not read");
  if (exercise(mutate(bytes, changes))) mutantsRead++;
});

console.log(`seed ${seed}`);
let runs = 0;
for (const end = performance.now() + seconds * 1000; performance.now() < end; runs += 200) {
  fc.assert(property, { seed: seed + runs, numRuns: 200, includeErrorInReport: true });
}
console.log(`${runs} chains and as many mutants, of which ${mutantsRead} were read; no failure`);
