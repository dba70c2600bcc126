// test/upstreams has what a real server sends.
import { detail, findDetail, fromStatus, hintsOf, is, sentinel, toStatus, walk, wrap } from "errwire";
import { fromCockroachError } from "errwire/cockroach";
import { ErrorInfoSchema, HelpSchema } from "errwire/details";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { carrying, details, leaf, message, wrapper } from "../support/encoded-error.js";

const nested = (depth) => Array.from({ length: depth }).reduce((cause) => wrapper(cause, "a"), leaf("b"));
const { proxy, revoke } = Proxy.revocable({}, {});
revoke();

test.each(
  [
    ["null", null],
    ["undefined", undefined],
    ["a string", "text"],
    ["a revoked proxy", proxy],
    ["a local error", new Error("m")],
    ["a wrap", wrap(carrying(leaf("a")), "ours")],
    ["an empty detail", carrying(new Uint8Array())],
    ["a detail that is cut off", carrying(nested(3).subarray(0, -2))],
    ["a wrapper without a cause", carrying(message([2, message([2, "a"])]))],
    ["a barrier without a payload", carrying(leaf("a", details("barriers.barrierErr")))],
    [
      "a corrupt hint",
      carrying(wrapper(leaf("a"), "", details("hintdetail.withHint", { payload: [10, 9] }))),
    ],
    ["a chain 501 deep", carrying(nested(501))],
  ].map(([name, value]) => [name, () => value]),
)("%s comes back as it is", (_, get) => {
  expect(fromCockroachError(get()) === get()).toBe(true);
});

test("a chain 500 deep is read, below the call's own message", () => {
  const err = fromCockroachError(carrying(nested(500)));
  expect([err.message, walk(err).length]).toEqual(["the call's", 502]);
});

test("the call's identity and other details stay, and only they are relayed", () => {
  const ErrGone = sentinel({ domain: "theirs", reason: "GONE", message: "m" });
  const chain = wrapper(
    leaf("private"),
    "",
    details("hintdetail.withHint", { payload: message([1, "private"]) }),
  );
  const own = [detail(ErrorInfoSchema, { domain: "theirs", reason: "GONE" }), detail(HelpSchema, {})];
  const packed = { typeUrl: "type.googleapis.com/cockroach.errorspb.EncodedError", value: chain };
  const original = fromStatus({ code: 5, message: "gone", details: [...own, packed] });
  const err = fromCockroachError(original);
  expect([is(err, ErrGone), hintsOf(err), findDetail(err, HelpSchema)?.links]).toEqual([
    true,
    ["private"],
    [],
  ]);
  for (const relay of [true, [ErrGone], ["theirs", "errwire"]]) {
    expect(toStatus(err, { relay })).toEqual(toStatus(original, { relay }));
  }
});

test("only a bundle that imports the reader has it", () => {
  const hasReader = (contents) => {
    const stdin = { contents, resolveDir: process.cwd() };
    const options = { stdin, bundle: true, write: false, format: "esm", external: ["@bufbuild/*"] } as const;
    return buildSync(options).outputFiles[0].text.includes("withstack.withStack");
  };
  expect(hasReader('export * from "errwire"; export * from "errwire/details";')).toBe(false);
  expect(hasReader('export * from "errwire/cockroach";')).toBe(true);
});
