import { chromium } from "playwright-core";
import { afterAll } from "vitest";
import { run } from "../../support/run.js";

/** A browser that reaches only loopback, and ends with the test file. */
export async function launchChromium() {
  const browser = await chromium.launch({
    executablePath: run("which", ["chromium"]).trim(),
    args: ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  afterAll(() => browser.close());
  return browser;
}
