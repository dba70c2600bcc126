// The server action of docs/recipes.md, as it is written, in a production build that Chromium calls.
import { spawn } from "node:child_process";
import { appendFileSync, cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { freePort } from "../../support/probe.js";
import { run } from "../../support/run.js";
import { launchChromium } from "../support/chromium.js";
import { compileRecipesPage } from "../support/recipes.js";
import { answersOf, expectNothingPrivate, MODES } from "./expectations.js";

const pathTo = (path) => fileURLToPath(new URL(path, import.meta.url));
const compiled = compileRecipesPage("next-recipes");
const cwd = pathTo("../build/next");
rmSync(cwd, { recursive: true, force: true });
cpSync(pathTo("next"), cwd, { recursive: true });
for (const file of ["action.js", "options.js", "users.js"]) cpSync(join(compiled, file), join(cwd, file));
appendFileSync(
  join(cwd, "users.js"),
  `import { notFound, redirect } from "next/navigation";
  Object.assign(exits, { notFound: () => notFound(), redirect: () => redirect("/?moved") });`,
);
appendFileSync(join(cwd, "options.js"), 'Object.assign(options, JSON.parse(process.env.OPTIONS ?? "{}"));');

const next = pathTo("../node_modules/next/dist/bin/next");
const env = {
  PATH: process.env.PATH,
  HOME: cwd,
  CHECKOUT: pathTo("../../.."),
  NEXT_TELEMETRY_DISABLED: "1",
  DO_NOT_TRACK: "1",
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
};
run(process.execPath, [next, "build"], { cwd, env });
const browser = await launchChromium();

describe.each(MODES)("%s", async (_, options, failures) => {
  const port = await freePort();
  const server = spawn(process.execPath, [next, "start", "--hostname", "127.0.0.1", "--port", port], {
    cwd,
    env: { ...env, OPTIONS: JSON.stringify(options) },
  });
  afterAll(() => server.kill());
  let log = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (log += chunk));

  /** Calls the action from a new page. Gives the page, its result if it has one, and the response as it was sent. */
  async function act(id) {
    await expect.poll(() => log, { timeout: 50_000 }).toContain("Ready");
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${port}/`);
    await page.waitForFunction("window.ask");
    const sent = {};
    await page.route("**/", async (route) => {
      const response = await route.fetch();
      Object.assign(sent, {
        status: response.status(),
        headers: response.headers(),
        body: await response.text(),
      });
      await route.fulfill({ response });
    });
    const result = await page.evaluate((id) => window.ask(id).catch(() => undefined), id);
    await page.close();
    return { result, sent };
  }

  test.each(failures)(
    "%s is understood in the page, and only the log has what is private",
    async (id, answers) => {
      const { result, sent } = await act(id);
      expect([result.limit, answersOf(result.problem)]).toEqual([answers.limit, answers]);
      expect(sent.body).toContain("grpcStatus");
      expectNothingPrivate(JSON.stringify(sent));
      await expect.poll(() => log).toContain(`SECRET-${id}`);
    },
  );

  test("a result, notFound() and redirect() do as they did", async () => {
    expect((await act("1")).result.user).toEqual({ name: "root" });
    expect((await act("notFound")).sent.status).toBe(404);
    expect((await act("redirect")).sent.headers["x-action-redirect"]).toMatch(/^\/\?moved/);
  });
});
