// After a deliberate addition: npm test -- -u
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const entries = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter(([, target]) => target.import)
  .map(([path, target]) => [join("errwire", path), target.import]);

/** What a declaration file declares, and where each name that it imports or passes on comes from. */
function parse(file) {
  const text = readFileSync(file.replace(/\.js$/, ".d.ts"), "utf8").replace(/^ *\/\*\*.*?\*\/\n/gms, "");
  const [declared, from, exported] = [new Map(), new Map(), []];
  for (const statement of text.split(/\n(?=[a-z])/).map((part) => part.trim())) {
    const [, verb, names, source] =
      /^(import|export) (?:type )?(\{.*\}|\*) from "(\..*)";$/s.exec(statement) ?? [];
    const name = /^(?:export )?(?:declare )?(?:function|class|const|interface|type) (\w+)/.exec(
      statement,
    )?.[1];
    if (name) declared.set(name, [...(declared.get(name) ?? []), statement]);
    if (name && statement.startsWith("export")) exported.push(name);
    if (!source) continue;
    const path = join(file, "..", source);
    for (const item of names === "*" ? parse(path).exported : names.match(/\b(?!type\b)\w+/g)) {
      from.set(item, path);
      if (verb === "export") exported.push(item);
    }
  }
  return { declared, from, exported: [...new Set(exported)].sort() };
}

test("the public API is the one in api.txt, and each type in it can be imported", async () => {
  const found = new Map();
  function add(file, name) {
    const { declared, from } = parse(file);
    if (from.has(name)) return add(from.get(name), name);
    const text = declared
      .get(name)
      ?.join("\n")
      .replace(/^(export )?(declare )?/gm, "");
    if (text === undefined || found.has(text) || file.includes("gen")) return;
    found.set(text, name);
    for (const word of new Set(text.match(/\b[A-Z]\w+/g))) add(file, word);
  }
  const lists = entries.map(([entry, file]) => {
    const { exported } = parse(file);
    for (const name of exported) add(file, name);
    return `${entry}\n${exported.map((name) => `  ${name}`).join("\n")}`;
  });
  const importable = entries.flatMap(([, file]) => parse(file).exported);
  expect([...found.values()].filter((name) => !importable.includes(name))).toEqual([]);
  const declarations = [...found].sort((a, b) => (a[1] < b[1] ? -1 : 1)).map(([text]) => text);
  await expect(`${[...lists, ...declarations].join("\n\n")}\n`).toMatchFileSnapshot("api.txt");
});
