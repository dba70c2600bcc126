import { expect, test } from "vitest";
import { cases, faultsIn } from "../send/privacy/check.js";

test("the privacy rules hold for 10,000 more cases", async () => {
  expect(await faultsIn(cases({ seed: 2, count: 10_000 }))).toEqual([]);
}, 600_000);
