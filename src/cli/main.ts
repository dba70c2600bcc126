#!/usr/bin/env node
import { createReadStream, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { escapeControls } from "../base/escape-controls.js";
import { MAX_BYTES } from "../base/limits.js";
import { attempt, itemAt } from "../base/safe.js";
import { fromCockroachError } from "../foreign/cockroach/from-cockroach-error.js";
import { messageOf } from "../model/message.js";
import { format } from "../print/format.js";
import { toLog } from "../print/to-log.js";
import { refuse } from "../wire/decode-error.js";
import { decodePasted } from "./pasted.js";
import { excerpt } from "./text.js";

const HELP = `Usage: errwire decode [--json] [value | file]

Prints the error of any gRPC server or JSON gateway as a readable tree.

The value comes from the argument, a file or standard input. It is one of these:
  - what grpcurl prints for a failed call; it writes to stderr, so add 2>&1
  - what curl prints for gRPC, gRPC-Web or Connect, with -i or the body alone
  - a grpc-status-details-bin value as base64, hex, a Python bytes literal, a
    Buffer as JSON or the raw bytes, with or without the header's name
  - the JSON body of grpc-gateway, a Google API or Connect, or an RFC 9457
    problem, or only its "grpcStatus"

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

  const err = fromCockroachError(decodePasted(await readInput(values)));
  if (!args.includes("--json"))
    return say(format(err, { color: process.stdout.isTTY && !process.env.NO_COLOR }));
  // JSON leaves some control characters as they are, and a terminal would obey them.
  return say(JSON.stringify(toLog(err), null, 2).replace(/[^\n]+/g, escapeControls));
}

/** Standard input, the file that the argument names, or the argument itself. */
async function readInput(values: string[]): Promise<Buffer> {
  const argument = values.join(" ");
  const file = attempt(() => statSync(argument));
  if (values.length > 0 && !file) return Buffer.from(argument);
  if (file?.isDirectory()) refuse(`found the folder ${excerpt(argument)}; expected a file or a value`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of file ? createReadStream(argument) : process.stdin) {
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
