import { expect, test } from "vitest";
import { tsc } from "../support/run.js";

test("the public types accept what they should, and refuse the rest", () => {
  expect(tsc(["-p", "test/types"])).toBe("");
});
