// Each error is used in a process of its own, with 256 MB of heap.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, test, vi } from "vitest";
import { BODIES, GRAPHQL_RESPONSES, STATUSES, TOO_LARGE } from "./largest-errors.js";

vi.setConfig({ maxConcurrency: 2, testTimeout: 180_000 });
const folder = mkdtempSync(join(tmpdir(), "errwire-"));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;

/** Rejects if a step fails its assertion or ends the process. Gives "whole" or "truncated". */
async function use(way, input, ...steps) {
  const file = join(folder, `${files++}`);
  writeFileSync(file, input);
  const args = ["--max-old-space-size=256", "test/slow/use-large-error.js", way, file, ...steps];
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 170_000 }).catch((err) => {
    throw new Error(`after ${err.stdout}: ${err.stderr.slice(0, 2000)}`);
  });
  rmSync(file);
  return stdout.split("\n").at(-1);
}

/** Their later ErrorInfos lose their metadata. */
const CUT = ["many ErrorInfos", "ErrorInfos full of metadata"];

/** Each step takes a second on these, so they get those that are hardest for them. `walk` makes every link an Error. */
const STEPS = {
  "a chain": ["walk", "toLog", "internal"],
  "a chain of masks": ["walk", "format", "internal"],
  "a chain of identities": ["relayed"],
  "a chain of details": ["relayed"],
  "a join": ["format", "relayed"],
  "joins of joins": ["walk", "format", "internal"],
  "ErrorInfos full of metadata": ["context", "toLog", "relayed"],
};

test.concurrent.each(Object.entries(STATUSES))("a trailer with %s", async (name, make) => {
  expect(await use("trailer", make(), ...(STEPS[name] ?? []))).toBe(
    CUT.includes(name) ? "truncated" : "whole",
  );
});

test.concurrent.each(["decode", "connect", "grpcWeb", "problem"])("the same through %s", async (way) => {
  for (const name of ["an unknown detail", "links that nothing points to"])
    expect(await use(way, STATUSES[name](), "code", "withheld", "internal")).toBe("whole");
});

test.concurrent.each(Object.entries(BODIES))("a response with %s", async (_, make) => {
  await use("response", make());
});

test.concurrent.each(Object.entries(GRAPHQL_RESPONSES))("a GraphQL response with %s", async (_, make) => {
  expect(await use("parsed", make())).toBe("whole");
});

test.concurrent.each(Object.entries(TOO_LARGE))(
  "past the bound on %s, the code and message remain",
  async (_, make) => {
    await use("trailer", make(), "code", "message", "relayed");
  },
);
