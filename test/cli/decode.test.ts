import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { detail, encode } from "errwire";
import { ErrorInfoSchema, RetryInfoSchema } from "errwire/details";
import { expect, onTestFinished, test } from "vitest";
import { cases, violations } from "../support/cases.js";
import { bytesOf } from "../support/wire.js";
import { printed, refusalOf, run } from "./command.js";

const bytes = Buffer.from(
  bytesOf({
    code: 3,
    message: "ungültig?>>>~~~!",
    details: [
      detail(ErrorInfoSchema, { domain: "example.com", reason: "BAD_ID", metadata: { id: "???" } }),
      violations(1),
      detail(RetryInfoSchema, { retryDelay: { seconds: 2n } }),
    ],
  }),
);
const base64 = bytes.toString("base64");
const hex = bytes.toString("hex");
const HEADER = "grpc-status-details-bin";

const TREE = `[INVALID_ARGUMENT] ungültig?>>>~~~!
--- in another process ---
BadId: ungültig?>>>~~~!
    is: example.com/BAD_ID id="???"
    code: INVALID_ARGUMENT
    detail: google.rpc.BadRequest
      - field="f0" description="is wrong"
    detail: google.rpc.RetryInfo retryDelay="2s"
`;

test("the sample needs padding and both of base64's special characters", () => {
  expect([base64.endsWith("="), base64.includes("+"), base64.includes("/")]).toEqual([true, true, true]);
});

test.each([[[base64]], [[`${HEADER}:`, base64]]])(
  "prints a value from the arguments as a tree, without colour (%#)",
  (args) => {
    expect(run(["decode", ...args])).toEqual({ status: 0, stdout: TREE, stderr: "" });
  },
);

test.each(
  Object.entries({
    "base64 without padding": base64.replaceAll("=", ""),
    "URL-safe base64": bytes.toString("base64url"),
    "percent-encoded base64": encodeURIComponent(base64),
    "wrapped lines with CRLF": `${base64.replace(/.{60}/g, "$&\r\n")}\r\n`,
    "the header line": `Grpc-Status-Details-Bin: ${base64}\n`,
    "a dump of headers": `< grpc-status: 3\r\n< ${HEADER}: ${base64}\r\n< grpc-message: x\r\n`,
    JSON: JSON.stringify({ "grpc-status": "3", [HEADER]: [base64], other: "x" }, null, 2),
    "wrapped lines between prompts": `$ cat trailer.txt\n${base64.replace(/.{60}/g, "$&\n")}\n$ `,
    "a command with JSON above it": `$ call -d '{"id":"7"}'\n${base64}\n`,
    "a fenced block": `\`\`\`text\n${base64}\n\`\`\``,
    quotes: `'${base64}'`,
    "curly quotes": `“${base64}”`,
    hex,
    "spaced hex": hex.toUpperCase().replace(/../g, "$& "),
    "0x hex": `0x${hex}`,
    "Node's Buffer": `<Buffer ${inspect([...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(" "))}>`,
    "a Python literal": `b'${[...bytes].map((byte) => (byte > 96 && byte < 123 ? String.fromCharCode(byte) : `\\x${byte.toString(16).padStart(2, "0")}`)).join("")}'`,
    "a Buffer in a JSON log line": JSON.stringify({ other: Buffer.from("x"), [HEADER]: [bytes] }),
    "raw bytes": bytes,
    "raw bytes and a newline": Buffer.concat([bytes, Buffer.from("\n")]),
    "a byte-order mark": `\ufeff${base64}`,
    "UTF-16LE": Buffer.from(`\ufeff${base64}\r\n`, "utf16le"),
    "UTF-16BE": Buffer.from(`\ufeff${base64}`, "utf16le").swap16(),
    "UTF-16 without a mark": Buffer.from(base64, "utf16le"),
  }),
)("reads %s", (_, input) => {
  expect(printed(input)).toBe(TREE);
});

test("reads standard input, and a file by its path", () => {
  const folder = mkdtempSync(join(tmpdir(), "errwire-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "my trailer.bin");
  writeFileSync(file, bytes);
  for (const result of [run(["decode"], base64), run(["decode", file])]) {
    expect(result).toEqual({ status: 0, stdout: TREE, stderr: "" });
  }
  expect(run(["decode", folder]).stderr).toMatch(/found the folder .*; expected a file or a value/);
});

test("prints an envelope's chain, and JSON with --json", () => {
  const value = Buffer.from(encode(cases.details())).toString("base64");
  expect(printed(value)).toContain("caused by Quota: more than 60 requests");
  const record = JSON.parse(run(["decode", "--json", value]).stdout);
  expect(record).toMatchObject({
    code: "RESOURCE_EXHAUSTED",
    reason: "QUOTA_EXCEEDED",
    fields: { limit: 60 },
  });
  expect(record.chain[1].details[1]).toEqual({
    type: "google.rpc.RetryInfo",
    value: { retryDelay: "1.500s" },
  });
});

test("neither form lets an escape through", () => {
  const input = bytesOf({ code: 2, message: "\x1b[2J\x9b\u2028" });
  expect(run(["decode"], input).stdout + run(["decode", "--json"], input).stdout).not.toMatch(
    /[^\P{Cc}\n]|\u2028/u,
  );
  expect(JSON.parse(run(["decode", "--json"], input).stdout).message).toBe("\x1b[2J\x9b\u2028");
});

test.each([
  [["decode"], "", 1, /there is no value/],
  [["decode", "--yaml"], "", 2, /unknown option --yaml/],
  [["encode"], "", 2, /unknown command "encode"/],
  [[], "", 2, /no command/],
])("anything else gets one line that names the cause (%#)", (args, input, status, message) => {
  const result = run(args, input);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(/^errwire: .*\n$/) });
  expect(result.stderr).toMatch(message);
});

test.each([
  ["what is this?", /not base64, hex or the raw bytes.*; found "what is this\?"/],
  [base64.slice(0, 60), /not a google.rpc.Status/],
  [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 1]), /not a google.rpc.Status.*; found binary data/],
  [inspect(bytes), /Node cut this Buffer short/],
  ["./no/such/trailer", /if that is a file, check its path/],
  ["C:\\logs\\error", /if that is a file, check its path/],
  ["error.json", /if that is a file, check its path/],
])("a value that cannot be read is refused with the cause (%#)", (input, cause) => {
  expect(refusalOf(input)).toMatch(cause);
});

test("--help", () => {
  expect(run(["decode", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage: errwire decode/),
  });
});
