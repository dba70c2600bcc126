import { expect, test } from "vitest";
import { run } from "../support/run.js";

test("the dearest chains of cockroachdb/errors fit a heap of 256 MB, or are left unread", () => {
  const lines = run(process.execPath, ["--max-old-space-size=256", "test/stress/cockroach-bounds.js"]);
  expect(lines.trim().split("\n")).toEqual([
    "the most leaves: read",
    "too many leaves: left",
    "joins that are each within the bound: left",
    "wide joins inside each other: left",
    "the most frames: read",
    "too many frames: left",
    "a stack of colons: read",
    "too many tags: left",
    "too many details: left",
    "unknown fields: left",
    "unknown fields at each level: left",
    "a long text below many wraps: read",
    "a long text below many joins: read",
  ]);
}, 180_000);
