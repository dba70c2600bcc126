#!/usr/bin/env node
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { escapeControls } from "../base/escape-controls.js";
import { MAX_BYTES } from "../base/limits.js";
import { itemAt } from "../base/safe.js";
import { messageOf } from "../model/message.js";
import { format } from "../print/format.js";
import { toLog } from "../print/to-log.js";
import { refuse } from "../wire/decode-error.js";
import { decodePasted } from "./pasted.js";

const HELP = `Usage: errwire decode [--json] [value]

Prints the error of any gRPC server or JSON gateway as a readable tree.

The value comes from the argument or from standard input. It is one of these:
  - a grpc-status-details-bin value as base64, hex, a Python bytes literal, a
    Buffer as JSON or the raw bytes, with or without the header's name
  - the JSON body of grpc-gateway, a Google API or Connect, or an RFC 9457 problem

Options:
  --json         Print JSON instead of the tree
  -v, --version  Print errwire's version
  -h, --help     Print this text

Colour is used only on a terminal, and not if NO_COLOR is set.
The exit status is 1 for a value that cannot be read, and 2 for wrong usage.`;

/** Room for the largest error as spaced hex. */
const MAX_INPUT = 4 * MAX_BYTES;

async function run(args: string[]): Promise<number> {
  if (args.includes("--help") || args.includes("-h") || args[0] === "help") return say(HELP);
  if (args.includes("--version") || args.includes("-v")) return say(packageVersion());
  const [command, ...values] = args.filter((arg) => arg !== "--json" && arg !== "-" && arg !== "--");
  const unknown = args.find((arg) => /^--?[a-z][\w=-]*$/i.test(arg) && arg !== "--json");
  if (unknown !== undefined) return misuse(`unknown option ${unknown}`);
  if (command !== "decode")
    return misuse(command === undefined ? "no command" : `unknown command "${command}"`);
  if (values.length === 0 && process.stdin.isTTY)
    return misuse("give a value, as an argument or on standard input");

  const err = decodePasted(values.length > 0 ? Buffer.from(values.join(" ")) : await readInput());
  if (!args.includes("--json"))
    return say(format(err, { color: process.stdout.isTTY && !process.env.NO_COLOR }));
  // JSON leaves some control characters as they are, and a terminal would obey them.
  return say(JSON.stringify(toLog(err), null, 2).replace(/[^\n]+/g, escapeControls));
}

async function readInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > MAX_INPUT) refuse(`the input is larger than ${MAX_INPUT} bytes`);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function packageVersion(): string {
  // A package may ask for itself by name, wherever it is installed.
  return createRequire(realpathSync(itemAt(process.argv, 1)))("errwire/package.json").version;
}

function say(text: string): number {
  process.stdout.write(`${text}\n`);
  return 0;
}

function misuse(problem: string): number {
  console.error(escapeControls(`errwire: ${problem.slice(0, 100)}; see errwire --help`));
  return 2;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (err: NodeJS.ErrnoException) => process.exit(err.code === "EPIPE" ? 0 : 1));
run(process.argv.slice(2)).then(
  (status) => {
    process.exitCode = status;
  },
  (err) => {
    console.error(escapeControls(messageOf(err).replace(/^(?!errwire: )/, "errwire: ")));
    process.exitCode = 1;
  },
);
