import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { run } from "../support/run.js";
import { spawn } from "../support/spawn.js";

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
