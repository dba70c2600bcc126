import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { expect, test } from "vitest";

const STAGES = [
  ...["base", "stack", "model", "declare", "wire", "foreign", "ask", "send", "print"],
  "transport",
  "cli",
  "plugin",
];

const sources = readdirSync("src", { recursive: true })
  .filter((file) => file.endsWith(".ts") && file.includes(sep))
  .map((file) => {
    const text = readFileSync(join("src", file), "utf8");
    return {
      file,
      text,
      stage: STAGES.indexOf(file.split(sep)[0]),
      imports: [...text.matchAll(/from "(.*)";/g)].map(([, from]) => from),
    };
  });

test("each folder is a stage, and imports only those before it", () => {
  const wrong = sources.flatMap(({ file, stage, imports }) =>
    imports
      .filter((from) => from.startsWith("."))
      .map((from) => relative("src", join("src", file, "..", from)).split(sep)[0])
      .filter((folder) => folder !== ".." && !STAGES.slice(0, stage + 1).includes(folder))
      .map((folder) => `${file} imports ${folder}`),
  );
  expect([sources.length > 50, wrong]).toEqual([true, []]);
});

test("no import leads back to its file, not even one of types", () => {
  const imported = new Map(
    sources.map(({ file, imports }) => [
      file,
      imports.map((from) => join(file, "..", from).replace(/js$/, "ts")),
    ]),
  );
  const reached = (file, seen = new Set()) => {
    for (const next of imported.get(file) ?? []) if (!seen.has(next)) reached(next, seen.add(next));
    return seen;
  };
  expect(reached(join("ask", "is.ts"))).toContain(join("base", "safe.ts"));
  expect([...imported.keys()].filter((file) => reached(file).has(file))).toEqual([]);
});

test("the core needs only protobuf-es, and nothing of Node", () => {
  const core = sources.filter(({ stage }) => stage < STAGES.indexOf("transport"));
  const packages = core
    .flatMap(({ imports }) => imports)
    .filter((from) => !/^\.|^@bufbuild\/protobuf/.test(from));
  expect([packages, core.filter(({ text }) => /\bBuffer\b/.test(text)).map(({ file }) => file)]).toEqual([
    [],
    [],
  ]);
});
