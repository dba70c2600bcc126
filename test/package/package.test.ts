import {
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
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
  const runtimeFiles = run("git", ["ls-files", "runtime"])
    .trim()
    .split("\n")
    .filter((file) => !/_test\.go$|\/(testdata|tests)\/|\/\./.test(file));
  expect(
    files
      .filter((file) => !/^package\/dist\/(esm|cjs)\/(src|gen)\/.*\.(js|js\.map|d\.ts)$/.test(file))
      .sort(),
  ).toEqual([
    "package/README.md",
    "package/dist/cjs/package.json",
    ...readdirSync("docs")
      .sort()
      .map((name) => `package/docs/${name}`),
    "package/package.json",
    "package/proto/errwire/v1/envelope.proto",
    "package/proto/errwire/v1/options.proto",
    ...runtimeFiles.map((file) => `package/${file}`),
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

const { dependencies, peerDependencies, exports } = JSON.parse(readFileSync("package.json", "utf8"));
const lowest = Object.entries({ ...dependencies, ...peerDependencies }).map(
  ([name, range]) => `${name}@${range.slice(1)}`,
);
const isProtobuf = (spec) => spec.startsWith("@bufbuild/protobuf@");

describe.each([
  ["the lowest protobuf-es", [...lowest.filter(isProtobuf), "@grpc/grpc-js"]],
  // Connect itself needs this protobuf-es.
  [
    "the lowest version of each peer",
    ["@bufbuild/protobuf@2.2.0", ...lowest.filter((spec) => !isProtobuf(spec))],
  ],
])("added to a project that pins %s", (name, specs) => {
  const cwd = join(folder, name.replaceAll(" ", "-"));
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), "{}");
  const install = (...args) => run("npm", ["install", "--no-audit", "--no-fund", ...args], { cwd });
  install("--save-exact", "@types/node@20", ...specs);
  // This throws on ERESOLVE.
  install(tarball);
  const compile = (file, ...flags) =>
    tsc(["--strict", "--module", "nodenext", "--types", "node", "--declaration", ...flags, file], { cwd });

  test("shares the project's protobuf-es", () => {
    const copies = run("npm", ["ls", "--all", "--parseable", "@bufbuild/protobuf"], { cwd });
    expect(copies.trim().split("\n")).toHaveLength(1);
  });

  test.each(["module", "commonjs"])(
    "the project's schemas and generic helpers compile and run: %s",
    (type) => {
      mkdirSync(join(cwd, type));
      writeFileSync(join(cwd, type, "package.json"), JSON.stringify({ type }));
      copyFileSync(new URL("helpers.ts", import.meta.url), join(cwd, type, "helpers.ts"));
      compile(`${type}/helpers.ts`);
      expect(run(process.execPath, [`${type}/helpers.js`], { cwd })).toBe("5,7,MISSING\n");
    },
  );

  test("every type in a public signature can be named", async () => {
    const lines = [
      "declare function partsOf<A extends unknown[], R>(f: (...args: A) => R): [A, R];",
      "declare function partsOf<A extends unknown[], R>(f: abstract new (...args: A) => R): [A, R];",
      "declare function partsOf<T>(value: T): [T];",
      "declare function membersOf<T>(value: T): T extends object ? { [K in keyof T]: T[K] } : T;",
    ];
    for (const [i, path] of Object.keys(exports).entries()) {
      if (exports[path].import === undefined) continue;
      const entry = `errwire${path.slice(1)}`;
      lines.push(`import * as entry${i} from "${entry}";`);
      for (const name of Object.keys(await import(entry))) {
        lines.push(`export const ${name}${i} = partsOf(entry${i}.${name});`);
        lines.push(`export const ${name}${i}Members = [${name}${i}].flat(2).map((part) => membersOf(part));`);
      }
    }
    writeFileSync(join(cwd, "signatures.mts"), lines.join("\n"));
    compile("signatures.mts", "--skipLibCheck");
    const declared = readFileSync(join(cwd, "signatures.d.mts"), "utf8");
    expect([declared.includes("WrapOptions"), declared.match(/import\(".*dist.*?"\)/g)]).toEqual([
      true,
      null,
    ]);
  });
});
