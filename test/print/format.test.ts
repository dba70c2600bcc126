import { Code, decode, detail, encode, format, fromStatus, join, mask, toLog, toStatus, wrap } from "errwire";
import { ErrorInfoSchema } from "errwire/details";
import { expect, test, vi } from "vitest";
import { violations } from "../support/cases.js";
import { ErrGone, ErrLocked, Quota } from "../support/declarations.js";

const at = (err, place) => Object.assign(err, { stack: `${err.name}: ${err.message}\n    at ${place}` });
const hop = (err) => fromStatus(toStatus(err, { audience: "internal", service: "users" }));
const stack = false;

const remote = hop(
  wrap(
    at(new TypeError("bad row", { cause: new Quota({ limit: 60 }, { stack }) }), "read (db.js:2:3)"),
    "loading",
    {
      stack,
      fields: { id: 42n },
      details: [violations(2)],
      hint: "wait",
      secondary: [mask(ErrLocked, { stack })],
    },
  ),
);
const err = at(new Error(`calling: ${remote.message}`, { cause: remote }), "main (app.js:2:1)");

test("one line", () => {
  expect(format(err, { style: "line" })).toBe("calling: loading: bad row");
  expect(format(null)).toBe("no error");
});

test("the tree", () => {
  expect(format(err)).toBe(`[RESOURCE_EXHAUSTED] calling: loading: bad row
Error: calling
    at main (app.js:2:1)
--- in users ---
caused by RichError: loading
    fields: id="42"
    detail: google.rpc.BadRequest
      - field="f0" description="is wrong"
      - field="f1" description="is wrong"
    hint: wait
  secondary RichError
  caused by Locked (hidden): row is locked
      is: users.example.com/LOCKED
      code: ABORTED
caused by TypeError: bad row
    at read (db.js:2:3)
caused by Quota: more than 60 requests
    is: users.example.com/QUOTA_EXCEEDED limit=60
    code: RESOURCE_EXHAUSTED`);
});

test("the trail", () => {
  expect(format(err, { style: "trail" })).toBe(`[RESOURCE_EXHAUSTED] calling: loading: bad row
- Error "calling" at app.js:2
--- in users ---
- RichError "loading"
  - RichError
  - Locked "row is locked"
- TypeError "bad row" at db.js:2
- Quota "more than 60 requests"`);
});

test("a link that is there twice is printed once", () => {
  expect(
    format(join(ErrGone, ErrGone), { frame: () => undefined }),
  ).toBe(`[NOT_FOUND] user is gone; user is gone
AggregateError
  joins UserGone: user is gone
      is: users.example.com/USER_GONE
      code: NOT_FOUND
  joins UserGone (as above)`);
});

test("a caller's own frame formatter, which may throw", () => {
  expect(format(err, { frame: ({ file, line }) => `${file}#L${line}` })).toMatch(
    /at app.js#L2\n.*at db.js#L2\n/s,
  );
  expect(format(err, { frame: () => undefined.fail })).toBe(format(err));
});

test("colour adds escapes and nothing else", () => {
  const colored = format(err, { color: true });
  expect(colored).not.toBe(format(err));
  expect(colored.replace(/\p{Cc}\[\d+m/gu, "")).toBe(format(err));
});

test("source lines show around local frames, and no path from the wire is read", () => {
  const source = vi.fn(() => "one\ntwo\nthree\nfour");
  expect(format(err, { source })).toContain(
    "at main (app.js:2:1)\n        1 | one\n      > 2 | two\n        3 | three\n---",
  );
  format(decode(encode(err)), { source });
  expect(source.mock.calls).toEqual([["app.js"]]);
  expect(format(err, { source: () => undefined.fail })).toBe(format(err));
});

test.each(["line", "trail", "tree"])("remote text stays text in the %s", (style) => {
  const build = (text) => {
    const inner = Object.assign(at(new Error("m"), `f${text.replace(/[\r\n\u2028]/g, "")} (a.js:1:1)`), {
      name: text,
      code: text,
    });
    const info = detail(ErrorInfoSchema, { domain: text, reason: text, metadata: { [text]: text } });
    const details = [info, { typeUrl: `x/${text}`, value: new Uint8Array() }];
    const outer = wrap(inner, text, {
      stack,
      code: Code.ABORTED,
      hint: text,
      userMessage: text,
      fields: { [text]: text },
      details,
    });
    return fromStatus(toStatus(outer, { audience: "internal", service: text, maxBytes: 1e5 }));
  };
  const evil = build("\x1b[2J\x9b\r\u202e\u2028\n    at fake (x.js:1:1)\ncaused by Fake\n--- in");
  const lines = format(evil, { style }).split("\n");
  expect(lines.join("")).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
  // Apart from the marked lines of the message, it has the shape that harmless text gives.
  expect(lines.filter((line) => !line.startsWith("  | "))).toHaveLength(
    format(build("ok"), { style }).split("\n").length,
  );
  expect(evil.stack.split("\n")).toHaveLength(2);
});

test("what is too large to print is counted", () => {
  const long = new Error("x".repeat(300_000));
  expect(format(long, { style: "line" })).toBe(`${"x".repeat(250_000)}... (50000 more characters)`);
  let chain = new Error("first");
  for (let i = 0; i < 29; i++) chain = wrap(chain, `${i}`.padEnd(200_000, "y"), { mode: "replace" });
  expect(format(chain)).toMatch(/\n\.\.\. 18 more links\n.*caused by Error: first\n/s);
  const { chain: logged, truncated } = toLog(chain);
  expect([logged.length, logged.at(-1).message, truncated]).toEqual([11, "... 20 more links", true]);
});
