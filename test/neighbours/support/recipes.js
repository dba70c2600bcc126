// The examples of docs/logging.md. Each begins with a comment that names its file.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { run } from "../../support/run.js";

const pathTo = (path) => fileURLToPath(new URL(path, import.meta.url));
const page = readFileSync(pathTo("../../../docs/logging.md"), "utf8");
const FLAGS = ["--ignoreConfig", "--strict", "--skipLibCheck", "--module", "nodenext", "--types", "node"];

export const recipes = new Map(
  [...page.matchAll(/^```(?:ts|typescript)\n(.*?)^```/gms)].map(([, text]) => [
    /^\/\/ ([\w-]+)\.ts\n/.exec(text)?.[1],
    text,
  ]),
);

/** Compiles a recipe as strict TypeScript, and gives the path of the module. */
export function compileRecipe(name, edit = (text) => text, file = name) {
  const cwd = pathTo("../build/recipes");
  mkdirSync(cwd, { recursive: true });
  writeFileSync(`${cwd}/${file}.ts`, edit(recipes.get(name)));
  run(process.execPath, [pathTo("../../../node_modules/typescript/bin/tsc"), ...FLAGS, `${file}.ts`], {
    cwd,
  });
  return `${cwd}/${file}.js`;
}
