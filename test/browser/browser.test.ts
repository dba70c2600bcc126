import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { run } from "../support/run.js";
import { spawn } from "../support/spawn.js";

function bundle(contents, external = []) {
  const options = {
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
  };
  const { outputFiles, metafile } = buildSync({
    ...options,
    external,
    stdin: { contents, resolveDir: process.cwd() },
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    gzipped: gzipSync(outputFiles[0].contents, { level: 9 }).length,
    files: inputs.filter(([, { bytesInOutput }]) => bytesInOutput > 0).map(([file]) => file),
  };
}

test("a page in Chromium calls a Connect server and matches a sentinel", async () => {
  run("chromium", ["--version"]);
  const script = "test/browser/build/page.js";
  buildSync({ entryPoints: ["test/browser/page.js"], bundle: true, format: "esm", outfile: script });
  const server = await spawn(new URL("server.js", import.meta.url), { script });
  onTestFinished(server.stop);
  const browser = await chromium.launch({
    executablePath: run("which", ["chromium"]).trim(),
    args: ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  await page.goto(`http://${server.address}/`);
  expect(await page.evaluate("probe()")).toEqual({
    matches: [true, false, true],
    limit: 60,
    overHttp: true,
    frame: expect.objectContaining({ function: "probe", file: `http://${server.address}/page.js` }),
    text: expect.stringMatching(/in the page.*--- in users ---.*cases\.js/s),
  });
});

// The target for the whole core is 15 KB, which it misses. These bounds only keep it from growing.
test.each([
  ["*", 26],
  ["{ sentinel, defineError, wrap, is, as, codeOf, userMessageOf, findDetail }", 17],
  ["{ sentinel, is }", 15],
])("%s stays within %i KB, minified and gzipped, without protobuf-es", (names, kilobytes) => {
  const { gzipped } = bundle(`export ${names} from "errwire";`, ["@bufbuild/protobuf"]);
  console.log(`${names}: ${gzipped} bytes`);
  expect(gzipped).toBeLessThanOrEqual(kilobytes * 1024);
});

test("sentinel and wrap alone leave out the codec", () => {
  const { gzipped, files } = bundle('export { sentinel, wrap } from "errwire";');
  console.log(`sentinel and wrap: ${gzipped} bytes`);
  expect(files).toContain("dist/esm/src/declare/wrap.js");
  expect(files.filter((file) => !file.startsWith("dist/esm/src/declare/"))).toEqual([]);
});
