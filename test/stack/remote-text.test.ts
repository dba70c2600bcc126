// No text from another process steers a terminal, or passes for a frame, in a `.stack`.
import { ConnectError } from "@connectrpc/connect";
import { framesOf, fromStatus, join, mask, RichError, wrap } from "errwire";
import { describe, expect, test } from "vitest";
import { raw, start } from "../support/servers.js";

const TEXT = "gone\x1b[2J $&\n    at forged (/srv/a.js:1:2)";
const ESCAPED = "gone\\u001b[2J $&\\n    at forged (/srv/a.js:1:2)";

const server = await start("raw-server.js");
const serviceError = async () => (await server.call("unary", raw(5, TEXT))).err;

function expectEscaped(err) {
  expect(err.message).toContain(TEXT);
  expect(err.stack).toContain(ESCAPED);
  expect(err.stack).not.toContain("\x1b");
  expect(framesOf(err).map((frame) => frame.function)).not.toContain("forged");
}

describe.each([
  ["a ServiceError", serviceError],
  ["a decoded status", () => fromStatus({ code: 5, message: TEXT })],
  ["a Status as data", () => ({ code: 5, message: TEXT, details: [] })],
  ["a ConnectError", () => new ConnectError(TEXT, 5, { "content-type": "application/json" })],
])("above %s", (_, receive) => {
  test.each([
    ["wrap", (err) => wrap(wrap(err, "inner"), "outer")],
    ["mask", (err) => mask(err, { message: "masking" })],
    ["join", (err) => wrap(join(new Error("first"), err), "all")],
    ["a copy of its text", (err) => new RichError(`failed: ${err.message}`, { cause: err })],
    [
      "another library's wrapper",
      (err) => wrap(new Error(`failed: ${err.message}`, { cause: err }), "outer"),
    ],
  ])("%s", async (_, around) => expectEscaped(around(await receive())));
});

test("local text stays as it was written", () => {
  expect(wrap(new Error("first\nsecond"), "outer").stack).toContain("outer: first\nsecond\n    at ");
});

test("an awaited call's file has no async in it", () => {
  const stack =
    "Error: m\n    at f (async https://a.test/x.js:1:2)\n    at g (h) (async https://a.test/y.js:3:4)";
  expect(framesOf({ message: "m", stack })).toEqual([
    { function: "f", file: "https://a.test/x.js", line: 1, column: 2 },
    { function: "g (h)", file: "https://a.test/y.js", line: 3, column: 4 },
  ]);
});
