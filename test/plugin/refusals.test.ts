import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bufGenerate, errwirePlugin, layOut, plugin, readTree, root } from "./workspace.js";

const folder = join(root, "test/plugin/build/refusals");

/** A file whose own lines start at line 5. */
const proto = (lines, { head = 'option (errwire.v1.domain) = "a.example.com";', name = "a" } = {}) =>
  `syntax = "proto3";\npackage ${name};\nimport "errwire/v1/options.proto";\n${head}\n${lines.join("\n")}\n`;
const error = (name, option, body = "") =>
  `message ${name} { option (errwire.v1.error) = {${option}}; ${body} }`;

function refusal(files, ...options) {
  layOut(folder, files);
  const { status, stderr } = bufGenerate(folder, [errwirePlugin("gen", ...options)]);
  expect([status, existsSync(join(folder, "gen"))]).toEqual([1, false]);
  return stderr.replaceAll("Failure: ", "").trim();
}

test.each([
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
])("%s is refused with its place, its name and the mend", (_, lines, line, text) => {
  const output = refusal({ "a/a.proto": proto(lines) });
  expect(output).toMatch(new RegExp(`^[^\\n]*a/a\\.proto:${line}:\\d+: [^\\n]*$`));
  expect(output).toMatch(text);
});

test.each([
  ["", "its file has no domain; add"],
  ['option (errwire.v1.domain) = "two words";', 'the domain "two words" is not'],
])("a domain is needed: %s", (head, text) => {
  expect(refusal({ "a/a.proto": proto([error("Gone", "")], { head }) })).toContain(
    `a/a.proto:5:1: Gone: ${text}`,
  );
});

test("one run tells every problem, across files", () => {
  const output = refusal({
    "a/a.proto": proto([error("Gone", 'message: "{x}"')]),
    "a/b.proto": proto([error("Lost", 'reason: "GONE", parent: "Gone"')]),
  });
  expect(output.split("\n")).toEqual([
    expect.stringMatching(/a\/a\.proto:5:\d+: Gone: the placeholder/),
    expect.stringMatching(/^a\/b\.proto:5:\d+: Lost: .*not imported; add: import "a\/a\.proto";$/),
    expect.stringMatching(/^a\/b\.proto:5:\d+: Lost: .*already that of a\.Gone/),
  ]);
});

test.each([
  [["target=rust"], 'unknown target "rust"; use one of ts, go, python'],
  [["tagret=go"], 'unknown option "tagret"; use target'],
  [["target=go"], "a/a.proto: its Go package is unknown; set the option go_package"],
  [["target=go", "Ma/a.proto=x.com/a", "module=y.com"], "x.com/a/a_errwire.pb.go is outside module=y.com"],
])("the options %j are refused", (options, text) => {
  expect(refusal({ "a/a.proto": proto([error("Gone", "")]) }, ...options)).toContain(text);
});

test.each([
  [[], "x.com/m/go-a/a_errwire.pb.go", "go_a"],
  [["paths=source_relative"], "a/a_errwire.pb.go", "go_a"],
  [["module=x.com/m"], "go-a/a_errwire.pb.go", "go_a"],
  [["Ma/a.proto=y.com/b;named"], "y.com/b/a_errwire.pb.go", "named"],
])("with %j, Go goes where protoc-gen-go's does", (options, path, name) => {
  layOut(folder, { "a/a.proto": proto(['option go_package = "x.com/m/go-a";', error("Gone", "")]) });
  bufGenerate(folder, [errwirePlugin("gen", "target=go", ...options)]);
  expect(readTree(join(folder, "gen"))).toEqual({ [path]: expect.stringContaining(`\npackage ${name}\n`) });
});

test("a parent is found through a public import, and a file without errors gives nothing", () => {
  layOut(folder, {
    "a/a.proto": proto([error("Gone", "")]),
    "b/b.proto": proto(['import public "a/a.proto";'], { name: "b" }),
    "c.proto": proto(['import "b/b.proto";', error("Lost", 'parent: "a.Gone"')], { name: "c" }),
  });
  bufGenerate(folder, [errwirePlugin("gen", "import_extension=none")]);
  expect(readTree(join(folder, "gen"))).toEqual({
    "a/a_errwire.ts": expect.any(String),
    "c_errwire.ts": expect.stringContaining('import { Gone } from "./a/a_errwire";'),
  });
});

test("run by hand, it says how to use it", () => {
  const help = spawnSync(process.execPath, [plugin, "--help"], { encoding: "utf8" });
  const garbage = spawnSync(process.execPath, [plugin], { encoding: "utf8", input: "not a request" });
  expect([help.status, garbage.status, garbage.stderr]).toEqual([0, 2, help.stdout]);
  expect(help.stdout).toContain("--errwire_out");
});
