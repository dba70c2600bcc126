import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { configure, decode, encode, framesOf, RichError, wrap } from "errwire";
import { transformSync } from "esbuild";
import { afterAll, afterEach, expect, test } from "vitest";
import { Quota } from "../support/declarations.js";
import { DECLARED, evaluate, MAKERS } from "../support/evaluate.js";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "errwire-")));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => configure({ stack: undefined }));

const flat = (frames) =>
  frames.map((frame) => `${frame.function}|${frame.file}|${frame.line}|${frame.column}`);
const parsed = (stack, message = "m") => flat(framesOf({ message, stack }));

/** Runs a module in Node itself, whose stacks vitest has not touched, and gives the frames of `err` after a hop. */
function run(file, body, compile = (text) => text) {
  const entry = pathToFileURL(join(process.cwd(), "dist/esm/src/index.js"));
  const text = `import * as e from "${entry}";\n${body}\nconsole.log(JSON.stringify(e.framesOf(e.decode(e.encode(err)))));`;
  mkdirSync(join(folder, file, ".."), { recursive: true });
  writeFileSync(join(folder, file), compile(text));
  return flat(JSON.parse(execFileSync(process.execPath, ["--enable-source-maps", file], { cwd: folder })));
}

test("async functions", () => {
  const body = `async function inner() { await 0; throw new e.RichError("m"); }
async function outer() { await inner(); }
const err = await outer().catch((thrown) => thrown);`;
  expect(run("a.mjs", body).slice(0, 2)).toEqual(["inner|a.mjs|2|41", "outer|a.mjs|3|26"]);
});

test("constructors show, but not the error's own", () => {
  const body = `class Mine extends e.defineError({ domain: "d", reason: "ABC", message: "m" }) { constructor() { super(); } }
class Store { constructor() { this.err = new Mine(); } }
const { err } = new Store();`;
  expect(run("c.mjs", body)[0]).toBe("new Store|c.mjs|3|42");
});

test("eval gives the place in the file", () => {
  expect(run("e.mjs", `const err = eval("eval('new e.RichError(\`m\`)')");`)[0]).toBe("eval|e.mjs|2|13");
});

test("a file URL with odd characters", () => {
  const file = "my app (v2)/日本 100% @x/#1.mjs";
  expect(run(file, `function f() { return new e.RichError("m"); }\nconst err = f();`).slice(0, 2)).toEqual([
    `f|${file}|2|23`,
    `|${file}|3|13`,
  ]);
});

test("source-mapped TypeScript, without errwire's own frames", () => {
  const body = `interface Unused {\n  a: 1;\n}\nfunction load(): never {\n  throw new e.RichError("m");\n}
let err: unknown;\ntry { e.wrapThrown(load, "w"); } catch (thrown) { err = thrown; }`;
  const compile = (text) =>
    transformSync(text, { loader: "ts", sourcemap: "inline", sourcefile: "s.ts" }).code;
  const frames = run("s.mjs", body, compile).filter((frame) => !frame.includes("node:"));
  expect(frames.map((frame) => frame.split("|").slice(1, 3).join(":"))).toEqual([
    "s.ts:9",
    "s.ts:6",
    "s.ts:9",
  ]);
});

test("a message of several lines cannot add frames", () => {
  const message = "first\n    at fake (/evil.js:1:1)\nlast";
  for (const err of [new Error(message), new RichError(message), wrap(new Error(message), message)]) {
    for (const side of [err, decode(encode(err))]) {
      expect(framesOf(side)[0].file).toBe("test/stack/frames.test.ts");
      expect(flat(framesOf(side)).join()).not.toContain("evil");
    }
  }
});

test("Windows paths", () => {
  configure({ stack: { root: "C:\\Program Files (x86)\\app" } });
  const stack = [
    "Error: m",
    "    at load (C:\\Program Files (x86)\\app\\src\\a.js:1:2)",
    "    at file:///c:/Program%20Files%20(x86)/app/b.mjs:3:4",
    "    at far (D:\\other\\c.js:5:6)",
    "    at dep (\\\\host\\share\\node_modules\\dep\\d.js:7:8)",
  ].join("\n");
  expect(parsed(stack).slice(0, 3)).toEqual(["load|src/a.js|1|2", "|b.mjs|3|4", "far|D:\\other\\c.js|5|6"]);
  expect(flat(framesOf(decode(encode({ message: "m", stack })))).slice(2)).toEqual([
    "far|c.js|5|6",
    "dep|node_modules/dep/d.js|7|8",
  ]);
});

test("calls without a position are no frames", () => {
  const stack =
    "Error: m\n    at Array.map (<anonymous>)\n    at async Promise.all (index 0)\n    at Object.f [as g] (/x/a.js:1:2)";
  expect(parsed(stack)).toEqual(["Object.f|/x/a.js|1|2"]);
});

test("Firefox's stack text", () => {
  const stack = `load@https://example.com/@scope/a.js:10:5
async*main/<@https://example.com/b.js:2:3
@https://example.com/c.js line 7 > eval:1:1
`;
  expect(parsed(stack)).toEqual([
    "load|https://example.com/@scope/a.js|10|5",
    "main/<|https://example.com/b.js|2|3",
    "|https://example.com/c.js|7|0",
  ]);
});

test("Safari's stack text", () => {
  const stack = `load@https://example.com/a.js:10:5
forEach@[native code]
https://example.com/b.js:2:3
global code@https://example.com/c.js:4:5`;
  expect(parsed(stack)).toEqual([
    "load|https://example.com/a.js|10|5",
    "|https://example.com/b.js|2|3",
    "global code|https://example.com/c.js|4|5",
  ]);
});

test("no stack is formatted until somebody asks for frames", () => {
  const body = `let formatted = 0;
Error.prepareStackTrace = () => "Error\\n    at count" + ++formatted + " (/x.js:1:1)";
const made = e.wrap(new e.RichError("m"));
e.is(made, e.ErrNotFound); e.toStatus(made);
const err = { message: "m", stack: "Error: m\\n    at formatted" + formatted + " (x.js:1:1)" };`;
  const [frame] = run("lazy.mjs", body);
  expect(frame).toBe("formatted0|x.js|1|1");
});

test.each([
  ["an engine without captureStackTrace", "delete Error.captureStackTrace;"],
  [
    "a prepareStackTrace that turns the error into a string",
    'Error.prepareStackTrace = (err, sites) => [err, ...sites].join("\\n    at ");',
  ],
])("%s gives each link its frames", (_name, before) => {
  const body = `function make() { return new e.RichError("m", { stack: { depth: 2 } }); }
function handle() { return e.wrap(make()); }
const result = e.framesOf(handle()).map((frame) => frame.function);`;
  expect(evaluate(before, body)).toEqual(["handle", "make", "handle"]);
});

test.each(MAKERS)("%s restores Error.stackTraceLimit if the capture throws", (make) => {
  const before = `let full = false;
Error.captureStackTrace = () => { if (full) throw new RangeError("full"); };`;
  const body = `${DECLARED}
e.configure({ stack: { depth: 3 } });
full = true;
let result;
try { ${make}; } catch (err) { result = [err.message, Error.stackTraceLimit]; }`;
  expect(evaluate(before, body)).toEqual(["full", 10]);
});

test("errors have frames where Error is frozen after loading", () => {
  const body = `${DECLARED}
Object.freeze(Error);
function make() { return [${MAKERS}]; }
const result = make().map((err) => e.framesOf(err)[0].function);`;
  expect(evaluate("", body)).toEqual(MAKERS.map(() => "make"));
});

test("a declared error that keeps its constructor's stack reads as one that does not", () => {
  class Named extends Quota {}
  const [own, apart] = [undefined, true].map((stack) => new Named({ limit: 1 }, { stack }));
  for (const err of [own, apart]) err.message = "edited\n    at forged (x.js:1:1)";
  expect(framesOf(own)).toEqual(framesOf(apart));
  expect(framesOf(own)[0].file).toBe("test/stack/frames.test.ts");
  expect(own.stack).toMatch(/^Named: edited\n/);
});
