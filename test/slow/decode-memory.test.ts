import { describe, expect, test } from "vitest";
import { run } from "../cli/command.js";
import { bytesOf } from "../support/wire.js";

const MiB = 2 ** 20;
const decode = (input, ...flags) => run(["decode", ...flags], input, ["--max-old-space-size=256"]);

const typeUrl = "type.googleapis.com/big.Blob";
const blob = (size) =>
  Buffer.from(
    bytesOf({ code: 5, message: "big", details: [{ typeUrl, value: Buffer.alloc(size, "\xff\0a") }] }),
  );

describe("with 256 MB of heap", () => {
  const base64 = blob(15 * MiB).toString("base64");

  test.each([
    ["base64", () => base64],
    ["wrapped base64 with CRLF", () => base64.replace(/.{76}/g, "$&\r\n")],
    ["base64 in UTF-16", () => Buffer.from(`\ufeff${base64}`, "utf16le")],
    ["a header in quotes", () => `'grpc-status-details-bin': '${base64}'`],
    ["hex", () => blob(15 * MiB).toString("hex")],
    ["raw bytes", () => blob(15 * MiB)],
  ])("a status of 15 MiB is read as %s", (_, input) => {
    expect(decode(input())).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`detail: big.Blob (${15 * MiB} bytes)`),
    });
  });

  test.each([
    ["a detail", () => base64],
    [
      "a message",
      () =>
        Buffer.from(bytesOf({ code: 5, message: "big ".repeat(3.75 * MiB), details: [] })).toString("base64"),
    ],
  ])("15 MiB in %s are printed as a tree and as JSON", (_, input) => {
    expect(decode(input()).stdout.slice(0, 15)).toBe("[NOT_FOUND] big");
    expect(JSON.parse(decode(input(), "--json").stdout).code).toBe("NOT_FOUND");
  });

  const quota = (count) =>
    `{"@type":"type.googleapis.com/google.rpc.QuotaFailure","violations":[${"{},".repeat(count)}{}]}`;

  test.each([
    ["a long message", () => JSON.stringify({ code: 5, message: "x".repeat(20 * MiB) })],
    ["a problem", () => JSON.stringify({ status: 404, title: "Not Found", grpcStatus: base64 })],
    ["small values", () => `{"code":8,"details":[${quota(7 * MiB)}]}`],
    ["fewer small values", () => `{"code":8,"details":[${quota(4 * MiB)}]}`],
    ["deep nesting", () => '{"a":'.repeat(4 * MiB)],
    [
      "grpcurl's report",
      () => `ERROR:\n  Code: Aborted\n  Message: m\n  Details:\n  1)\t${quota(7 * MiB)}\n`,
    ],
  ])("too much JSON is refused: %s", (_, input) => {
    expect(decode(input())).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/^errwire: .* has \d+ characters, and the limit is .*\n$/),
    });
  });

  test.each([
    "\n",
    " ",
    "=",
    "A=",
    '{"',
    '{"a":1}',
    "\\",
    "%2B",
    "\0",
    "> ",
    "grpc-status-details-bin ",
    "HTTP/1 200\n",
    "é ",
  ])("20 MiB of %j is refused in one line", (piece) => {
    const { status, stderr } = decode(piece.repeat((20 * MiB) / piece.length));
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^errwire: cannot decode an error: .{1,400}\n$/),
    ]);
  });
});
