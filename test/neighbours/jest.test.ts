import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("Jest's matchers read errors", () => {
  const jest = fileURLToPath(new URL("node_modules/jest/bin/jest.js", import.meta.url));
  const config = {
    rootDir: `${import.meta.dirname}/support`,
    testRegex: "in-jest\\.cjs$",
    moduleFileExtensions: ["js", "cjs"],
    transform: {},
  };
  const args = ["--config", JSON.stringify(config), "--runInBand", "--no-watchman", "--json"];
  const { stdout, stderr } = spawnSync(process.execPath, [jest, ...args], { encoding: "utf8" });
  expect(JSON.parse(stdout), stderr).toMatchObject({ numPassedTests: 10, success: true });
});
