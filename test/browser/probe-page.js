import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { chromium } from "playwright-core";
import { run } from "../support/run.js";
import { spawn } from "../support/spawn.js";

/** Bundles a page's script for the browser, and gives what its `probe()` finds in Chromium. */
export async function probePage(source) {
  const script = fileURLToPath(new URL("build/page.js", source));
  buildSync({ entryPoints: [fileURLToPath(source)], bundle: true, format: "esm", outfile: script });
  run("chromium", ["--version"]);
  const server = await spawn(new URL("server.js", import.meta.url), { script });
  let browser;
  try {
    browser = await chromium.launch({
      executablePath: run("which", ["chromium"]).trim(),
      args: ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    const page = await browser.newPage();
    await page.goto(`http://${server.address}/`);
    return { found: await page.evaluate("probe()"), address: server.address };
  } finally {
    await browser?.close();
    server.stop();
  }
}
