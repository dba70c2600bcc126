// Stack text as each engine writes it.
import { format, framesOf, fromStatus, toStatus } from "errwire";
import { describe, expect, test } from "vitest";
import { run } from "../support/run.js";

const flat = (frames) =>
  frames.map((frame) => `${frame.function}|${frame.file}|${frame.line}|${frame.column}`);
const parsed = (stack, message = "oops") => flat(framesOf({ message, stack }));

test.each([
  ["safari-web-extension://A/s.js:3:4", "|safari-web-extension://A/s.js|3|4"],
  ["f@safari-web-extension://A/s.js:3:4", "f|safari-web-extension://A/s.js|3|4"],
  ["webkit-masked-url://hidden/:3:4", "|webkit-masked-url://hidden/|3|4"],
  ["https://a.test/@scope/x.js:1:2", "|https://a.test/@scope/x.js|1|2"],
  ["blob:https://a.test/1f:1:2", "|blob:https://a.test/1f|1|2"],
  ["/var/app/@main.jsbundle:1:2", "|/var/app/@main.jsbundle|1|2"],
  ["async load@https://a.test/x.js:1:2", "load|https://a.test/x.js|1|2"],
  ["module code@https://a.test/x.js:1:2", "module code|https://a.test/x.js|1|2"],
  ['o["@id"]@https://a.test/x.js:1:2', 'o["@id"]|https://a.test/x.js|1|2'],
  ['o["@id"]@x.js:1:2', 'o["@id"]|x.js|1|2'],
  ['async*o["a*b"]/<@https://a.test/*.js:1:2', 'o["a*b"]/<|https://a.test/*.js|1|2'],
  ["get @id@https://me@a.test/x.js:1:2", "get @id|https://me@a.test/x.js|1|2"],
  ["setTimeout handler*@moz-extension://A/x.js:1:2", "|moz-extension://A/x.js|1|2"],
  ["f@https://a.test/x.js line 2 > Function line 1 > eval:1:2", "f|https://a.test/x.js|2|0"],
  ["@debugger eval code:1:7", "|debugger eval code|1|7"],
])("Safari's or Firefox's %s", (line, frame) => {
  expect(parsed(`${line}\n${line}`)).toEqual([frame, frame]);
});

test("Hermes's stack text", () => {
  const stack = `Error: oops
    at f (address at app.bundle:1:2)
    at forEach (native)
    ... skipping 12 frames
    at g (address at /data/App (1)/main.jsbundle:1:3456)
    at global (http://127.0.0.1:8081/index.bundle?platform=ios:7:8)`;
  expect(parsed(stack)).toEqual([
    "f|app.bundle|1|2",
    "g|/data/App (1)/main.jsbundle|1|3456",
    "global|http://127.0.0.1:8081/index.bundle?platform=ios|7|8",
  ]);
});

describe.each(["", " ", "  ", "      ", "\t"])("V8's frames indented by %j", (indent) => {
  const frames = `\n${indent}at f (/x/a.js:1:2)\n${indent}at async (/x/b.js:3:4)`;

  test.each(["\n", "\r\n"])("are read, with lines that end in %j", (end) => {
    expect(parsed(`Error: oops${frames}`.replaceAll("\n", end))).toEqual([
      "f|/x/a.js|1|2",
      "async|/x/b.js|3|4",
    ]);
  });

  test("are not read from the message, or from a cause's stack", () => {
    const message = `oops\n${indent}at fake (/evil.js:1:1)`;
    expect(parsed(`Error: ${message}${frames}\nCaused by: Error${frames}`, message)).toHaveLength(2);
  });
});

describe("an error in compiled text", () => {
  /** In Node itself, since vitest rewrites stacks. */
  function placesOf(expression) {
    const script = `import vm from "node:vm";
import { decode, encode, framesOf } from "errwire";
try { ${expression}; } catch (err) { console.log(JSON.stringify(framesOf(decode(encode(err))))); }`;
    return flat(JSON.parse(run(process.execPath, ["--input-type=module", "-e", script])));
  }
  const compile = (source) => `new vm.Script(${JSON.stringify(source)}, { filename: "rules.js" })`;

  test.each([
    ["\n\nlet a = ;", "|rules.js|3|9"],
    ["\n    at fake (evil.js:1:1)", "|rules.js|2|8"],
    ["if (a) {\n", "|rules.js|2|0"],
    [`${"a;".repeat(2000)} let = = 1`, "|rules.js|1|0"],
  ])("a SyntaxError's place is its first frame (%#)", (source, place) => {
    expect(placesOf(compile(source)).slice(0, 2)).toEqual([place, expect.stringContaining("new Script|")]);
  });

  test("a throw's place is there once", () => {
    const places = placesOf(`${compile("\nthrow new Error('oops')")}.runInThisContext()`);
    expect(places.filter((place) => place.includes("rules.js"))).toEqual(["|rules.js|2|7"]);
  });

  test("a message that looks like such a place is none", () => {
    const message = "evil.js:3\nsource\n^\n\nmore";
    for (const name of ["Error: ", "My-Error: ", ""]) {
      expect(parsed(`${name}${message}\n    at f (/x/a.js:1:2)`, message)).toEqual(["f|/x/a.js|1|2"]);
    }
  });
});

describe("a received error's .stack", () => {
  const stack = "Error: oops\n    at f (src/a.js:1:2)\n    at node:events:3:4";
  const received = (service) =>
    fromStatus(toStatus({ message: "oops", stack }, { audience: "internal", service }));

  test.each([
    ["users", "users"],
    ["my app (eu)/1", "my_app__eu__1"],
    [undefined, "unnamed"],
  ])("puts each path under the service %s, so that no tool opens a local file", (service, host) => {
    const err = received(service);
    expect(err.stack.split("\n").slice(2)).toEqual([
      `    at f (remote://${host}/src/a.js:1:2)`,
      "    at node:events:3:4",
    ]);
    expect(flat(framesOf(err))[0]).toBe("f|src/a.js|1|2");
    expect(format(err)).toContain("at f (src/a.js:1:2)");
  });
});
