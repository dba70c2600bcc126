// What a page downloads, minified and gzipped with every dependency, and what each entry loads.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";

function bundle(names) {
  const stdin = { contents: `export ${names} from "errwire";`, resolveDir: process.cwd() };
  const { outputFiles, metafile } = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const { inputs } = Object.values(metafile.outputs)[0];
  return {
    kilobytes: gzipSync(outputFiles[0].contents).length / 1024,
    dependencies: Object.keys(inputs).filter(
      (file) => inputs[file].bytesInOutput > 0 && file.includes("node_modules"),
    ),
  };
}

test("sentinel and is stay within 23 KB, and need only protobuf-es's wire format", () => {
  const { kilobytes, dependencies } = bundle("{ sentinel, is }");
  expect(kilobytes).toBeLessThanOrEqual(23);
  expect(dependencies.filter((file) => !/\/wire\/|proto-int64/.test(file))).toEqual([]);
});

test("sentinel and wrap alone leave out the codec", () => {
  const { kilobytes, dependencies } = bundle("{ sentinel, wrap }");
  expect(dependencies).toEqual([]);
  expect(kilobytes).toBeLessThanOrEqual(9);
});

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.keys(exports)
  .filter((path) => exports[path].import)
  .map((path) => `errwire${path.slice(1)}`);

describe.each(["import", "require"])("by %s", (condition) => {
  /** The packages that an entry loads, and the sources in its files. */
  function loadedBy(entry) {
    const { inputs } = buildSync({
      entryPoints: [exports[entry.replace("errwire", ".")][condition]],
      bundle: true,
      packages: "external",
      platform: "node",
      write: false,
      metafile: true,
    }).metafile;
    const imports = Object.values(inputs).flatMap((input) => input.imports);
    const maps = Object.keys(inputs).map((file) => `${file}.map`);
    return {
      packages: imports.filter(({ external }) => external).map(({ path }) => path),
      sources: maps.filter(existsSync).flatMap((map) => {
        const { sources } = JSON.parse(readFileSync(map, "utf8"));
        return sources.map((source) => posix.join(map, "..", source).replace(/^dist\/\w+\//, ""));
      }),
    };
  }

  test("the core loads no descriptor, adapter, command or catalog", () => {
    const { sources } = loadedBy("errwire");
    expect(sources).toContain("src/ask/is.ts");
    expect(
      sources.filter((file) => /_pb\.ts|cockroach|^src\/(cli|plugin|transport\/.+)\//.test(file)),
    ).toEqual([]);
  });

  test("an entry loads no framework but its own", () => {
    const frameworks = entries.flatMap((entry) =>
      [...new Set(loadedBy(entry).packages)]
        .filter((name) => !/^(node:|@bufbuild\/protobuf)/.test(name))
        .map((name) => `${entry} loads ${name}`),
    );
    expect(frameworks.sort()).toEqual([
      "errwire/connect loads @connectrpc/connect",
      "errwire/grpc loads @grpc/grpc-js",
      "errwire/nestjs loads @grpc/grpc-js",
      "errwire/nestjs loads rxjs",
    ]);
  });

  // The bundler renames one of two functions that share a name.
  test.each(entries)("the functions and classes of %s keep their names", async (entry) => {
    const module = condition === "import" ? await import(entry) : createRequire(import.meta.url)(entry);
    const renamed = Object.entries(module).filter(
      ([name, it]) => typeof it === "function" && it.name !== name,
    );
    expect(renamed).toEqual([]);
  });
});
