// Builds dist/esm and dist/cjs. Run it through npm, which puts tsc on the PATH.
//
// Node takes longer to find and link a hundred modules than to run them, so the sources are merged into a
// few files. Each source goes into exactly one of them, so no code or state is there twice, and an import
// from another is pointed there. The files that package.json names only pass on the public names.
import { execSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { posix, sep } from "node:path";
import { build } from "esbuild";

const { dirname, join, relative } = posix;

const ADAPTERS = ["grpc", "connect", "nice-grpc", "nestjs", "http"].map((name) => `src/transport/${name}`);
const ENTRIES = ["src/index", ...ADAPTERS.map((folder) => `${folder}/index`)];

/** They run as ES modules only. */
const COMMANDS = ["src/cli/main", "src/plugin/main", "src/plugin/check-main"];

/** Entries that hold their own code, which the core does not load. */
const EXTRAS = ["src/details", "src/cockroach"].filter((source) => existsSync(`${source}.ts`));

/** The envelope's descriptor, for reading it with protobuf-es. errwire itself does not load it. */
const ENVELOPE = "gen/errwire/v1/envelope_pb";

/** The file of dist that a source goes into. Both are without their endings. */
function outputOf(source) {
  if (ENTRIES.includes(source) || source === ENVELOPE) return source;
  if (source === "src/details" || source.startsWith("gen/google/")) return "src/details";
  if (/^(src\/cockroach|src\/foreign\/cockroach\/|gen\/cockroach)/.test(source)) return "src/cockroach";
  if (COMMANDS.includes(source)) return source;
  if (source.startsWith("src/cli/")) return "src/cli/main";
  if (/^(src\/plugin|gen\/(errwire|buf|pluginrpc))\//.test(source)) return "src/plugin/plugins";
  if (ADAPTERS.includes(dirname(source))) return `${dirname(source)}/adapter`;
  return source.startsWith("src/transport/") ? "src/transport/responder" : "src/errwire-core";
}

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file.replaceAll(sep, "/").slice(0, -ending.length)))
    .sort();

const sources = [...filesIn("src", ".ts"), ...filesIn("gen", ".ts")];
const outputs = [...new Set(sources.map(outputOf))];
const pathFrom = (file, target) => relative(dirname(file), target).replace(/^(?!\.)/, "./");

/** It exports what its sources do, where another file has that word. No two of them may export one name. */
function mergedEntry(output) {
  const textOf = (source) => readFileSync(`${source}.ts`, "utf8");
  const wanted = new Set(
    sources.flatMap((source) => (outputOf(source) === output ? [] : textOf(source).match(/\w+/g))),
  );
  const lines = sources
    .filter((source) => outputOf(source) === output)
    .map((source) => {
      const names = textOf(source).match(/(?<=^export (?:async )?(?:const|class|function\*?) )\w+/gm);
      return `export { ${[...new Set(names)].filter((name) => wanted.has(name))} } from "./${source}.js";`;
    });
  return { contents: lines.join("\n"), resolveDir: "." };
}

async function buildFile(output, format) {
  const pointElsewhere = ({ path, resolveDir }) => {
    const from = resolveDir.slice(process.cwd().length + 1).replaceAll(sep, "/");
    const target = outputOf(join(from, path).slice(0, -".js".length));
    return target === output ? undefined : { path: `${pathFrom(output, target)}.js`, external: true };
  };
  const isSource = [...ENTRIES, ...COMMANDS, ENVELOPE, ...EXTRAS].includes(output);
  const hasCode = !ENTRIES.includes(output) && output !== ENVELOPE;
  const outfile = `dist/${format}/${output}.js`;
  await build({
    ...(isSource ? { entryPoints: [`${output}.ts`] } : { stdin: mergedEntry(output) }),
    outfile,
    format,
    bundle: true,
    packages: "external",
    platform: "node",
    target: "es2022",
    sourcemap: hasCode,
    logLevel: "warning",
    plugins: [{ name: "merge", setup: (on) => on.onResolve({ filter: /^\..*\.js$/ }, pointElsewhere) }],
  });
  if (!hasCode) return;

  // The sources are said to lie in dist, where errwire knows its own frames. The map holds their text.
  const map = JSON.parse(readFileSync(`${outfile}.map`, "utf8"));
  map.sources = map.sources.map((source) => relative(dirname(output), join(dirname(outfile), source)));
  writeFileSync(`${outfile}.map`, JSON.stringify(map));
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

rmSync("dist", { recursive: true, force: true });
execSync("tsc --emitDeclarationOnly --outDir dist/types", { stdio: "inherit" });
const copied = new Set();
for (const entry of [...ENTRIES, ...EXTRAS]) copyTypes(entry, copied);
rmSync("dist/types", { recursive: true });

for (const output of outputs) {
  await buildFile(output, "esm");
  if (COMMANDS.includes(output)) chmodSync(`dist/esm/${output}.js`, 0o755);
  else if (output !== ENVELOPE && !output.startsWith("src/plugin/")) await buildFile(output, "cjs");
}
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');
