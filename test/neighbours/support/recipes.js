// The examples of docs/logging.md and docs/recipes.md. Each begins with a comment that names its file.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { run } from "../../support/run.js";

const pathTo = (path) => fileURLToPath(new URL(path, import.meta.url));
const FLAGS = ["--ignoreConfig", "--strict", "--skipLibCheck", "--types", "node"];

const blocksOf = (page) =>
  new Map(
    [
      ...readFileSync(pathTo(`../../../docs/${page}`), "utf8").matchAll(
        /^```(?:ts|typescript)\n(\/\/ ([\w-]+)\.ts\n.*?)^```/gms,
      ),
    ].map(([, text, name]) => [name, text]),
  );

export const recipes = blocksOf("logging.md");

const compile = (files, cwd, module) =>
  run(
    process.execPath,
    [pathTo("../../../node_modules/typescript/bin/tsc"), ...FLAGS, "--module", module, ...files],
    { cwd },
  );

/** Compiles all of docs/recipes.md, with the code that it takes for granted, into a folder of build/. */
export function compileRecipesPage(folder) {
  const cwd = pathTo(`../build/${folder}`);
  mkdirSync(cwd, { recursive: true });
  const files = blocksOf("recipes.md").set("users", readFileSync(pathTo("../recipes/users.ts")));
  for (const [name, text] of files) writeFileSync(`${cwd}/${name}.ts`, text);
  // Next.js resolves its own modules as a bundler does.
  compile(
    [...files.keys()].map((name) => `${name}.ts`),
    cwd,
    "preserve",
  );
  return cwd;
}

/** Compiles a recipe as strict TypeScript, and gives the path of the module. */
export function compileRecipe(name, edit = (text) => text, file = name) {
  const cwd = pathTo("../build/recipes");
  mkdirSync(cwd, { recursive: true });
  writeFileSync(`${cwd}/${file}.ts`, edit(recipes.get(name)));
  compile([`${file}.ts`], cwd, "nodenext");
  return `${cwd}/${file}.js`;
}
