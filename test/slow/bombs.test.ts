import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

test("past a limit the refusal is clear, under a cap of 100 MB and 30 seconds", () => {
  const script = fileURLToPath(new URL("bombs.js", import.meta.url));
  const outcomes = JSON.parse(
    execFileSync(process.execPath, ["--max-old-space-size=100", script], { timeout: 30_000 }),
  );
  const records = "DecodeError: it holds more than 250000 records";
  const expands = "DecodeError: its text expands to more than 16777216 characters";
  expect(outcomes).toEqual({
    "too many bytes": "DecodeError: 17825792 bytes are more than the limit of 16777216",
    "empty details": records,
    "empty nodes": records,
    "nodes behind a wrong wire type": "DecodeError: error_info_hash has the wrong wire type",
    "unknown fields": records,
    "packed numbers": records,
    "one string in many hints": expands,
    "one string in many frames": expands,
    "one string in many links": expands,
    "a long bigint": "DecodeError: a bigint is malformed or too long",
    "deep values": expect.stringMatching(/^DecodeError: .*depth/),
    "deep groups": expect.stringMatching(/^DecodeError: .*depth/),
    "shared nodes that double 1,000 times": "printed in under 1 MB: true",
  });
});
