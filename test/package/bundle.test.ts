// What a page downloads: minified and gzipped, with every dependency.
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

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

test("sentinel and is stay within 22 KB, and need only protobuf-es's wire format", () => {
  const { kilobytes, dependencies } = bundle("{ sentinel, is }");
  expect(kilobytes).toBeLessThanOrEqual(22);
  expect(dependencies.filter((file) => !/\/wire\/|proto-int64/.test(file))).toEqual([]);
});

test("sentinel and wrap alone leave out the codec", () => {
  const { kilobytes, dependencies } = bundle("{ sentinel, wrap }");
  expect(dependencies).toEqual([]);
  expect(kilobytes).toBeLessThanOrEqual(9);
});
