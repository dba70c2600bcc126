// Real buf, with buf-plugin-errwire from the packed tarball. Each change has a package, so one run serves all.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { error, proto } from "../plugin/proto-text.js";
import { buf, layOut } from "../plugin/workspace.js";
import { run } from "../support/run.js";
import { CHANGES } from "./catalog-changes.js";

const folder = mkdtempSync(join(tmpdir(), "errwire-"));
afterAll(() => rmSync(folder, { recursive: true }));

const packed = run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder]);
writeFileSync(join(folder, "package.json"), "{}");
run("npm", ["install", "--no-audit", "--no-fund", `./${packed.trim().split("\n").at(-1)}`], { cwd: folder });
const env = { ...process.env, PATH: join(folder, "node_modules/.bin") + delimiter + process.env.PATH };

const ONLY_OURS = { lint: { use: ["ERRWIRE"] }, breaking: { use: ["ERRWIRE"] } };

/** Gives the folder of a workspace with these files. */
function workspace(name, files, config = ONLY_OURS) {
  const cwd = join(folder, name);
  layOut(cwd, files);
  const base = { version: "v2", modules: [{ path: "proto" }], plugins: [{ plugin: "buf-plugin-errwire" }] };
  writeFileSync(join(cwd, "buf.yaml"), JSON.stringify({ ...base, ...config }));
  return cwd;
}

/** What errwire's rules find. */
function findings(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(buf, [...args, "--error-format=json"], {
    cwd,
    env,
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([stdout ? 100 : 0, ""]);
  return (stdout.match(/.+/g) ?? [])
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type.startsWith("ERRWIRE_"));
}

const breaking = (cwd, against) => findings(cwd, "breaking", "--against", against);

const changes = Object.entries(CHANGES).map(([title, change], i) => ({ title, name: `p${i}`, ...change }));

function filesOf(pick) {
  return Object.fromEntries(
    changes.flatMap((change) => {
      const { name, before } = change;
      const version = pick(change) ?? before;
      const files = typeof version === "function" ? version(name) : { "a.proto": proto(name, version) };
      return Object.entries(files).map(([path, text]) => [`${name}/${path}`, text]);
    }),
  );
}

const before = workspace(
  "before",
  filesOf((change) => change.before),
);
const unsafeFiles = filesOf((change) => change.unsafe);
const refused = breaking(workspace("unsafe", unsafeFiles, {}), before);

const steps = Array.from({ length: Math.max(...changes.map(({ safe }) => safe.length)) }, (_, i) =>
  workspace(
    `safe-${i}`,
    filesOf(({ safe }) => safe[i] ?? safe.at(-1)),
  ),
);
const againstSafe = steps.flatMap((cwd, i) => [
  ...findings(cwd, "lint"),
  ...breaking(cwd, steps[i - 1] ?? before),
]);

describe.each(changes)("$title", ({ name, found }) => {
  const own = (list) => list.filter(({ path }) => path.startsWith(`proto/${name}/`));

  test("has its findings, with nothing but the plugin in buf.yaml", () => {
    const lines = own(refused).map(({ type, path, start_line, message }) => [
      type,
      `${path}:${start_line}`,
      message,
    ]);
    expect(lines).toEqual(
      found.map(([rule, place, text]) => [
        `ERRWIRE_${rule}`,
        `proto/${name}/${place}`,
        expect.stringContaining(text),
      ]),
    );
  });

  test("passes in its safe form", () => {
    expect(own(againstSafe)).toEqual([]);
  });
});

const listed = run(buf, ["config", "ls-breaking-rules"], { cwd: before, env });
const rules = [...new Set(listed.match(/ERRWIRE_\w+/g))].sort();

test("each rule has a case here, and a row in the docs", () => {
  const page = readFileSync("docs/catalog.md", "utf8");
  expect([...new Set(refused.map(({ type }) => type))].sort()).toEqual(rules);
  expect(rules.filter((rule) => !page.includes(`\`${rule.replace("ERRWIRE_", "")}\``))).toEqual([]);
});

test("a rule can be switched off", () => {
  const except = ["ERRWIRE_SAME_CODE", "ERRWIRE_FIELD_SAME_TYPE"];
  const cwd = workspace("except", unsafeFiles, { breaking: { use: ["FILE", "ERRWIRE"], except } });
  expect(breaking(cwd, before)).toEqual(refused.filter(({ type }) => !except.includes(type)));
});

test("the errors of a deleted file are missed, with their former places", () => {
  const earlier = workspace("with-file", { "a/a.proto": proto("a", [error("Gone")]) });
  expect(breaking(workspace("without-file", {}), earlier)).toMatchObject([
    { type: "ERRWIRE_ERROR_NO_DELETE", message: expect.stringContaining("a/a.proto:5:1") },
  ]);
});

describe("with another module's errors", () => {
  const modules = [{ path: "proto", excludes: ["proto/z"] }, { path: "proto/z" }];
  const withOwn = (name, lines) =>
    workspace(
      name,
      { "a/a.proto": proto("a", lines), "z/z.proto": proto("a", [error("Gone")]) },
      { ...ONLY_OURS, modules },
    );

  test("an import that is dropped has lost no error", () => {
    const earlier = withOwn("importing", ['import "z.proto";']);
    expect(breaking(withOwn("not-importing", []), earlier)).toEqual([]);
  });

  test("buf lint finds an identity that an import has", () => {
    const cwd = withOwn("clashing", ['import "z.proto";', error("Lost", 'reason: "GONE"')]);
    expect(findings(cwd, "lint")).toMatchObject([
      { type: "ERRWIRE_CATALOG_VALID", path: "proto/a/a.proto", start_line: 6 },
    ]);
  });
});
