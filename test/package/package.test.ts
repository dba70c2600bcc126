import { copyFileSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { run, tsc } from "../support/run.js";

const folder = mkdtempSync(join(tmpdir(), "errwire-"));
afterAll(() => rmSync(folder, { recursive: true }));

const packed = run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder]);
const tarball = join(folder, packed.trim().split("\n").at(-1));

test("publint and attw find nothing", () => {
  expect(run("npx", ["publint", "--strict", tarball])).toContain("All good");
  expect(run("npx", ["attw", tarball])).toContain("No problems found");
});

test("the tarball holds only what users need", () => {
  const files = run("tar", ["-tzf", tarball]).trim().split("\n");
  expect(
    files.filter((file) => !/^package\/dist\/(esm|cjs)\/(src|gen)\/.*\.(js|d\.ts)$/.test(file)).sort(),
  ).toEqual([
    "package/README.md",
    "package/dist/cjs/package.json",
    ...[
      "api",
      "contributing",
      "frameworks",
      "from-go",
      "guide",
      "limits",
      "other-languages",
      "performance",
      "wire-format",
    ].map((name) => `package/docs/${name}.md`),
    "package/package.json",
    "package/proto/errwire/v1/envelope.proto",
  ]);
});

describe.each([
  ["tarball", tarball],
  ["git", `git+${pathToFileURL(process.cwd())}`],
])("installed from %s", (name, source) => {
  const cwd = join(folder, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  run("npm", ["install", "--no-audit", "--no-fund", source, "@grpc/grpc-js", "@types/node@20"], { cwd });

  test.each(["m", "c"])("runs the main job from strict TypeScript, as .%sts", (kind) => {
    copyFileSync(new URL("main-job.ts", import.meta.url), join(cwd, `job.${kind}ts`));
    tsc(["--strict", "--module", "nodenext", "--types", "node", "--declaration", `job.${kind}ts`], { cwd });
    expect(run(process.execPath, [`job.${kind}js`], { cwd })).toMatch(/^true,60,5,(Object\.)?get\n$/);
  });

  test("has its command, and brings no framework along", () => {
    expect(run(join(cwd, "node_modules/.bin/errwire"), ["decode", "CAUSAmhp"])).toContain("[NOT_FOUND] hi");
    const others = ["nice-grpc", "rxjs", "@connectrpc", "google-proto-files"];
    expect(others.filter((other) => existsSync(join(cwd, "node_modules", other)))).toEqual([]);
  });
});
