import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { format } from "errwire";
import { expect } from "vitest";
import { decodePasted } from "../../src/cli/pasted.js";

export const COMMAND = JSON.parse(readFileSync("package.json", "utf8")).bin.errwire;

export function run(args, input = "", execArgv = []) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [...execArgv, COMMAND, ...args], {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 27,
  });
  return { status, stdout, stderr };
}

/** What the command prints for this input, without the cost of a process. */
export const printed = (input) => `${format(decodePasted(Buffer.from(input)))}\n`;

/** The one line with which the command refuses this input. */
export function refusalOf(input) {
  try {
    return expect.fail(`It was read as ${printed(input)}`);
  } catch (err) {
    if (err.name !== "DecodeError") throw err;
    expect(err.message).toMatch(/^errwire: .*$/);
    return err.message;
  }
}

const onLines = (edit) => (text) => text.split("\n").map(edit).join("\n");

/** What becomes of a terminal's text on its way to the command. */
export const PASTES = {
  "as it is": (text) => text,
  "with CRLF and a byte-order mark": (text) => `\ufeff${text.replace(/\r?\n/g, "\r\n")}`,
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  indented: onLines((line) => `    ${line}`),
  quoted: onLines((line) => `> ${line}`),
  "with spaces for tabs": (text) => text.replaceAll("\t", "    "),
  "padded by the terminal": onLines((line) => line.padEnd(line.length + 3)),
  "from a web page": (text) => text.replace(/^ +/gm, (indent) => "\u00a0".repeat(indent.length)),
  trimmed: (text) => text.trim(),
  "between prompts": (text) => `ann@box:~$ call -d '{"code": 3}' \\\n> localhost:1\n${text}\nann@box:~$ `,
  wrapped: onLines((line) => (/message|desc =/i.test(line) ? line : line.replace(/.{72}(?=.)/g, "$&\n"))),
};
