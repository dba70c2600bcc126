// node --max-old-space-size=256 test/stress/cockroach-bounds.js: the dearest details that fit 16 MiB.
// Each is read, asked about, relayed, printed and logged. It prints whether each was read or left as it was.
import { format, framesOf, is, sentinel, toLog, toStatus } from "errwire";
import { fromCockroachError } from "errwire/cockroach";
import { carrying, details, leaf, message, repeat, wrapper } from "../support/encoded-error.js";

const MOST = 16_000_000;
const joinOf = (member, count) => message([1, repeat(message([3, member]), count)]);
const deep = (inner, around) => Array.from({ length: 499 }).reduce(around, inner);
const withStack = (count) =>
  wrapper(leaf("a"), "", details("withstack.withStack", { reportable: "\nf\n\ta:1".repeat(count) }));
const withTags = (count) =>
  wrapper(leaf("a"), "", details("contexttags.withContext", { payload: repeat([10, 0], count) }));
const statusOf = (count) =>
  leaf("a", details("a/b", { payloadType: "google.rpc.Status", payload: repeat([26, 0], count) }));

const SHAPES = {
  "the most leaves": () => joinOf(leaf("a"), 24_000),
  "too many leaves": () => joinOf(leaf(""), MOST / 10),
  "joins that are each within the bound": () => joinOf(joinOf(leaf(""), 20_000), 90),
  "wide joins inside each other": () =>
    Array.from({ length: 15 }).reduce(
      (inner) => message([1, Buffer.concat([message([3, inner]), repeat([26, 2, 10, 0], 240_000)])]),
      leaf("a"),
    ),
  "the most frames": () => withStack(240_000),
  "too many frames": () => withStack(MOST / 8),
  "a stack of colons": () =>
    wrapper(
      leaf("a"),
      "",
      details("withstack.withStack", { reportable: `\nf\n\t${":1".repeat(MOST / 2)}x` }),
    ),
  "too many tags": () => joinOf(withTags(200_000), 39),
  "too many details": () => joinOf(statusOf(200_000), 39),
  "unknown fields": () => message([1, repeat([120, 0], MOST / 2)]),
  "unknown fields at each level": () =>
    Array.from({ length: 60 }).reduce(
      (cause) => message([2, Buffer.concat([message([1, cause]), repeat([120, 0], 120_000)])]),
      leaf("a"),
    ),
  "a long text below many wraps": () => deep(leaf("a".repeat(MOST / 4)), (cause) => wrapper(cause, "b")),
  "a long text below many joins": () =>
    deep(leaf("a".repeat(MOST / 4)), (cause) => leaf("", "", [cause, leaf("b")])),
};

const ErrAny = sentinel({
  domain: "test",
  reason: "ANY",
  message: "m",
  matches: ({ message }) => message === "a",
});

for (const [name, bytesOf] of Object.entries(SHAPES)) {
  const original = carrying(bytesOf());
  const start = process.cpuUsage();
  const err = fromCockroachError(original);
  if (err !== original) {
    is(err, ErrAny);
    framesOf(err);
    for (const options of [{ relay: [ErrAny] }, { relay: true }, { audience: "internal" }])
      toStatus(err, options);
    format(err);
    JSON.stringify(toLog(err));
  }
  console.log(`${name}: ${err === original ? "left" : "read"}`);
  console.error(`  ${Math.round(process.cpuUsage(start).user / 1000)} ms of CPU`);
}
