import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generatorFor } from "./generator.js";
import { error, proto } from "./proto-text.js";
import { buf, bufGenerate, checkPlugin, errwirePlugin, layOut, plugin, root } from "./workspace.js";

const folder = join(root, "test/plugin/build/refusals");

const WRONG = [
  ["a placeholder", [error("Gone", 'message: "{nope}"', "int32 a = 1;")], 5, /Gone: .*\{nope\}.*use \{a\}/],
  [
    "a placeholder's JSON name",
    [error("Gone", 'message: "{aB}"', "int32 a_b = 1; int32 c = 2;")],
    5,
    /use \{a_b\}, add/,
  ],
  ["a parent", [error("Gone", 'parent: "Nope"')], 5, /Gone: the parent "Nope" does not exist; check/],
  [
    "a plain parent",
    ["message Plain {}", error("Gone", 'parent: "Plain"')],
    6,
    /is not an error; give a.Plain/,
  ],
  ["its own parent", [error("Gone", 'parent: "Gone"')], 5, /Gone: .*circle, Gone -> Gone; remove/],
  [
    "a circle",
    [error("One", 'parent: "Two"'), error("Two", 'parent: "Three"'), error("Three", 'parent: "One"')],
    7,
    /circle, Three -> One -> Two -> Three; remove/,
  ],
  [
    "one identity",
    [error("Gone", ""), error("Lost", 'reason: "GONE"')],
    6,
    /Lost: .*"GONE".*a\.Gone \(a\/a\.proto:5:1\); give/,
  ],
  ["one nested name", [error("Gone", "", `\n${error("Gone", "")}`)], 6, /Gone: .*already that of a\.Gone/],
  [
    "a taken alias",
    [error("Gone", ""), error("Lost", 'aliases: {reason: "GONE"}')],
    6,
    /Lost: .*remove the alias/,
  ],
  ["an empty alias", [error("Gone", "aliases: {}")], 5, /Gone: an alias has no reason; write/],
  ["a reason", [error("Gone", 'reason: "gone"')], 5, /Gone: the reason "gone" is not UPPER_SNAKE_CASE/],
  ["a short name", [error("No", "")], 5, /No: the reason "NO" .*set one such as/],
  ["a code", [error("Gone", "code: 99")], 5, /Gone: there is no code 99; use/],
  ["an HTTP status", [error("Gone", "http_status: 200")], 5, /Gone: .*from 400 to 599/],
  [
    "a map",
    [error("Gone", 'message: "{m}"', "\nmap<string, string> m = 1;")],
    6,
    /Gone\.m: a map cannot .*details/,
  ],
  [
    "a message",
    [error("Gone", "", "\nrepeated Gone m = 1;")],
    6,
    /Gone\.m: the message a\.Gone cannot .*details/,
  ],
  ["a oneof", [error("Gone", "", "oneof o {\nint32 m = 1; }")], 6, /Gone\.m: a member of a oneof cannot/],
  [
    "__proto__",
    [error("Gone", "", 'int32 m = 1 [json_name = "__proto__"];')],
    5,
    /Gone\.m: .*another json_name/,
  ],
  [
    "a field unlike an ancestor's",
    [
      error("One", "", "int32 m = 1;"),
      error("Two", 'parent: "One"'),
      error("Six", 'parent: "Two"', "string m = 1;"),
    ],
    7,
    /Six\.m: it differs from One\.m.*rename one/,
  ],
  [
    "what a method throws",
    [
      error("Gone", ""),
      "service S { rpc Buy(Gone) returns (Gone) {",
      'option (errwire.v1.throws) = "Gone";',
      'option (errwire.v1.throws) = "Nope"; } }',
    ],
    8,
    /S\.Buy: it throws "Nope", which does not exist; check/,
  ],
];

const WITHOUT_DOMAIN = [
  ["none", "", "its file has no domain; add"],
  ["spaced", 'option (errwire.v1.domain) = "two words";', 'the domain "two words" is not'],
];

// Each row has a package and a domain of its own, so that one run serves them all.
layOut(folder, {
  ...Object.fromEntries(WRONG.map(([, lines], i) => [`a${i}/a.proto`, proto(`a${i}`, lines)])),
  ...Object.fromEntries(
    WITHOUT_DOMAIN.map(([name, head]) => [`${name}/a.proto`, proto(name, [error("Gone")], head)]),
  ),
  "two/a.proto": proto("two", [error("Gone", 'message: "{x}"')]),
  "two/b.proto": proto("two", [error("Lost", 'reason: "GONE", parent: "Gone"')]),
});
const refused = bufGenerate(folder, [{ ...errwirePlugin("gen"), strategy: "all" }]);
const refusals = refused.stderr
  .replace(/^Failure: (plugin .*?: )?/, "")
  .trim()
  .split("\n");
const refusalsIn = (name) => refusals.filter((line) => line.startsWith(`${name}/`));

test("a wrong catalog generates nothing", () => {
  expect([refused.status, existsSync(join(folder, "gen"))]).toEqual([1, false]);
});

test.each(WRONG.map(([title, , line, text], i) => [title, `a${i}`, line, text]))(
  "%s is refused with its place, its name and the mend",
  (_, name, line, text) => {
    const lines = refusalsIn(name).map((each) => each.replace(new RegExp(`\\b${name}\\b`, "g"), "a"));
    expect(lines).toEqual([expect.stringMatching(new RegExp(`^a/a\\.proto:${line}:\\d+: `))]);
    expect(lines[0]).toMatch(text);
  },
);

test.each(WITHOUT_DOMAIN)("a domain is needed: %s", (name, _, text) => {
  expect(refusalsIn(name)[0]).toContain(`${name}/a.proto:5:1: Gone: ${text}`);
});

test("one run tells every problem, across files", () => {
  expect(refusalsIn("two")).toEqual([
    expect.stringMatching(/^two\/a\.proto:5:\d+: Gone: the placeholder/),
    expect.stringMatching(/^two\/b\.proto:5:\d+: Lost: .*not imported; add: import "two\/a\.proto";$/),
    expect.stringMatching(/^two\/b\.proto:5:\d+: Lost: .*already that of two\.Gone/),
  ]);
});

test("buf lint reports the same problems at the same places", () => {
  const config = {
    version: "v2",
    lint: { use: ["ERRWIRE"] },
    plugins: [{ plugin: [process.execPath, checkPlugin] }],
  };
  const { stdout } = spawnSync(buf, ["lint", "--error-format=json", "--config", JSON.stringify(config)], {
    cwd: join(folder, "proto"),
    encoding: "utf8",
  });
  const lines = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
    .map(
      ({ path, start_line, start_column, message }) => `${path}:${start_line}:${start_column}: ${message}`,
    );
  expect(lines.sort()).toEqual(refusals.toSorted());
});

const small = `${folder}-options`;
layOut(small, {
  "a/a.proto": proto("a", ['option go_package = "x.com/m/go-a";', error("Gone")]),
  "b/b.proto": proto("b", ['import public "a/a.proto";']),
  "c.proto": proto("c", ['import "b/b.proto";', error("Lost", 'parent: "a.Gone"')]),
});
const generateWith = generatorFor(small);

test.each([
  ["target=rust", 'unknown target "rust"; use one of ts, go, python, markdown'],
  ["tagret=go", 'unknown option "tagret"; use target'],
  ["target=go", "c.proto: its Go package is unknown; set the option go_package"],
  ["target=go,Ma/a.proto=x.com/a,module=y.com", "x.com/a/a_errwire.pb.go is outside module=y.com"],
  ["target=python,runtime=mine", 'unknown runtime "mine"; use one of errwire'],
  ['runtime=x.com/"a,target=go', "is no import path"],
  ["target=go,runtime", "is no import path"],
])("the options %s are refused", (options, text) => {
  expect(() => generateWith(options)).toThrow(text);
});

test.each([
  ["", "x.com/m/go-a/a_errwire.pb.go", "go_a"],
  ["paths=source_relative", "a/a_errwire.pb.go", "go_a"],
  ["module=x.com/m", "go-a/a_errwire.pb.go", "go_a"],
  ["Ma/a.proto=y.com/b;named", "y.com/b/a_errwire.pb.go", "named"],
])("with '%s', Go goes where protoc-gen-go's does", (options, path, name) => {
  expect(generateWith(`target=go,${options}`, ["a/a.proto"])).toEqual({
    [path]: expect.stringContaining(`\npackage ${name}\n`),
  });
});

test("a parent is found through a public import, and a file without errors gives nothing", () => {
  expect(generateWith("import_extension=none")).toEqual({
    "a/a_errwire.ts": expect.any(String),
    "c_errwire.ts": expect.stringContaining('import { Gone } from "./a/a_errwire";'),
  });
});

test.each([
  [plugin, [], "--errwire_out"],
  [checkPlugin, ["check"], "plugins:"],
])("run by hand, a plugin says how to use it: %#", (command, args, text) => {
  const help = spawnSync(process.execPath, [command, "--help"], { encoding: "utf8" });
  const garbage = spawnSync(process.execPath, [command, ...args], {
    encoding: "utf8",
    input: "not a request",
  });
  expect([help.status, garbage.status, garbage.stderr]).toEqual([0, 2, help.stdout]);
  expect(help.stdout).toContain(text);
});
