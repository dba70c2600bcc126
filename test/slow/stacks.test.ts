import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { DECLARED, evaluate, MAKERS } from "../support/evaluate.js";

test("the cache of parsed stacks is bounded", () => {
  const script = `import { framesOf } from "errwire";
let frames = 0;
for (let i = 0; i < 40_000; i++) frames += framesOf({ stack: "Error\\n    at f (/" + "x".repeat(999) + i + ":1:1)" }).length;
console.log(frames);`;
  const args = ["--max-old-space-size=32", "--input-type=module", "-e", script];
  expect(JSON.parse(execFileSync(process.execPath, args))).toBe(40_000);
});

/** Tries the expression with the stack full, and again with ever more room until it succeeds. */
const onFullStack = (expression) => `function overflow(...padding) {
  try { return overflow(...padding); } catch { return ${expression}; }
}
for (let i = 0; i < 64; i++) overflow(...Array(i));`;

test.each(MAKERS)("%s on a full stack leaves Error.stackTraceLimit and onCreate working", (make) => {
  const body = `${DECLARED}
let seen = 0;
e.configure({ onCreate: () => void seen++ });
${onFullStack(make)}
seen = 0;
new Mine();
const result = [Error.stackTraceLimit, seen];`;
  expect(evaluate("", body)).toEqual([10, 1]);
});

test.each(["first.stack", "e.framesOf(first)"])(
  "%s on a full stack does not put errwire's frames into later stacks",
  (read) => {
    const body = `function inside() { return e.wrapThrown(function make() { return new e.RichError("m"); }); }
const [first, later] = [inside(), inside()];
${onFullStack(read)}
const callers = [later, e.decode(e.encode(later))].map((err) => e.framesOf(err)[1].function);
const result = [...callers, later.stack.split("\\n")[2].trim().split(" ")[1]];`;
    expect(evaluate("", body)).toEqual(["inside", "inside", "inside"]);
  },
);

// V8 compiles a regular expression again on its second use.
test("a second read of .stack on a full stack does not end the process", () => {
  const body = `const err = e.wrap(new Error("m"));
const first = err.stack;
${onFullStack("err.stack")}
const result = err.stack === first;`;
  expect(evaluate("", body)).toBe(true);
});
