// Builds dist/esm and dist/cjs for the exports and commands that package.json names.
// Run it through npm, which puts tsc on the PATH.
//
// Node takes longer to find and link a hundred modules than to run them, so the sources are bundled into
// a few files. Each source goes into exactly one of them, so no code or state is there twice.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { build } from "rolldown";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** The sources of files in dist/esm, without their endings. */
const sourcesOf = (files) =>
  files
    .map((file) => relative("dist/esm", file).replaceAll(sep, "/").slice(0, -".js".length))
    .filter((source) => existsSync(`${source}.ts`));

const EXPORTS = sourcesOf(Object.values(manifest.exports).flatMap((target) => target.import ?? []));

/** They run as ES modules only. */
const COMMANDS = sourcesOf(Object.values(manifest.bin));

/** The envelope's descriptor keeps its own file, for reading an envelope with protobuf-es. */
const ENVELOPE = "gen/errwire/v1/envelope_pb";

const isIn = (folder, file) => file.startsWith(resolve(folder) + sep);

/** A group takes its sources and all that they import, unless an earlier group has it. */
const GROUPS = [
  // src/stack/own-folder.ts knows this name.
  { name: "src/errwire-core", test: (file) => file === resolve("src/index.ts") },
  { name: "src/transport/serving", test: (file) => dirname(file) === resolve("src/transport") },
];

/** Any other code that several entries share. The plugins' stays in their folder, from where it finds runtime/. */
function sharedFile({ name, moduleIds }) {
  if (GROUPS.some((group) => group.name === name)) return "[name].js";
  return moduleIds.some((file) => isIn("src/plugin", file)) ? "src/plugin/[name].js" : "src/shared/[name].js";
}

/** The sources are said to lie in dist, where errwire knows its own frames. The map holds their text. */
function sourceIn(dir, source, map) {
  const inProject = relative(".", resolve(dirname(map), source));
  return relative(dirname(map), join(dir, inProject)).replaceAll(sep, "/");
}

function bundle(format, entries) {
  const dir = `dist/${format}`;
  return build({
    input: Object.fromEntries(entries.map((source) => [source, `${source}.ts`])),
    external: /^(?![./\\]|[A-Z]:)/i,
    platform: "node",
    transform: { target: "es2022" },
    // An entry exports its public names and no others.
    preserveEntrySignatures: "strict",
    output: {
      dir,
      format,
      codeSplitting: { groups: GROUPS },
      chunkFileNames: sharedFile,
      minifyInternalExports: false,
      comments: { jsdoc: false },
      esModule: true,
      generatedCode: { symbols: false },
      strict: format === "cjs",
      sourcemap: true,
      sourcemapPathTransform: (source, map) => sourceIn(dir, source, map),
    },
  });
}

/** Copies the declarations that the public ones lead to. */
function copyTypes(source, copied) {
  if (copied.has(source)) return;
  copied.add(source);
  const text = readFileSync(`dist/types/${source}.d.ts`, "utf8");
  for (const format of ["esm", "cjs"]) {
    mkdirSync(dirname(`dist/${format}/${source}`), { recursive: true });
    writeFileSync(`dist/${format}/${source}.d.ts`, text);
  }
  for (const [, path] of text.matchAll(/(?:from |import\()"(\..*?)\.js"/g))
    copyTypes(join(dirname(source), path), copied);
}

async function declareTypes() {
  const tsc = spawn("tsc --emitDeclarationOnly --outDir dist/types", { shell: true, stdio: "inherit" });
  const [status] = await once(tsc, "exit");
  if (status !== 0) throw new Error("tsc failed");
  const copied = new Set();
  for (const source of EXPORTS) copyTypes(join(source), copied);
  rmSync("dist/types", { recursive: true });
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  declareTypes(),
  bundle("esm", [...EXPORTS, ENVELOPE, ...COMMANDS]),
  bundle("cjs", [...EXPORTS, ENVELOPE]),
]);
for (const command of COMMANDS) chmodSync(`dist/esm/${command}.js`, 0o755);
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
