import { expect, test } from "vitest";
import { cases, faultsIn } from "./privacy/check.js";

// test/slow has many more cases.
test("nothing private leaves, the log has what was withheld, and what is public arrives", async () => {
  expect(await faultsIn(cases({ seed: 1, count: 800 }))).toEqual([]);
});
