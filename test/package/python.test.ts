// Follows docs/python.md with the packed tarball. Each test goes on in the folder of the one before it.
import { join } from "node:path";
import { expect, test } from "vitest";
import { installTwoWheels } from "../support/python/wheels.js";
import { installPython } from "../support/python.js";
import { blocksOf, folder, follow, setUp } from "./follow.js";

const cwd = join(folder, "python");
const slow = { timeout: 600_000 };

test.each([
  ["Steps", setUp],
  ["Asking and adding", []],
])("%s prints what the page shows", slow, (title, before) => {
  const steps = blocksOf("python", `${title}\n`);
  const shown = steps.pop();
  follow(before, cwd);
  expect(follow(steps, cwd)).toBe(shown.text);
});

test("two wheels share the environment, and one can be removed", slow, () => {
  installPython();
  const [errwire, python] = [join(cwd, "node_modules/errwire"), join(cwd, ".venv/bin/python")];
  expect(installTwoWheels(errwire, join(cwd, "two"), python)).toEqual({
    together: ["shop.errors_errwire Gone", "stock.errors_errwire Gone"],
    afterRemoval: "stock.errors_errwire Gone",
  });
});
