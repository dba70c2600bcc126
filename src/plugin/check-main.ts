#!/usr/bin/env node
// buf-plugin-errwire: buf asks for its protocol and its procedures, and then starts it once for each call.

import { buffer } from "node:stream/consumers";

const USAGE = `buf-plugin-errwire is a plugin for buf lint and buf breaking, which run it themselves. Add to buf.yaml:

  plugins:
    - plugin: buf-plugin-errwire

See docs/catalog.md in the errwire package.
`;

async function answerFor(args: readonly string[]): Promise<Uint8Array | string | undefined> {
  // buf asks this twice for each module, and the answer needs no protobuf.
  if (args[0] === "--protocol") return "1\n";
  if (process.stdin.isTTY) return undefined;
  const { answerBuf } = await import("./check/answer-buf.js");
  return answerBuf(args, () => buffer(process.stdin));
}

async function main(): Promise<void> {
  const args = process.argv.slice(2);
  const answer = await answerFor(args);
  if (answer) {
    process.stdout.write(answer);
  } else if (args[0] === "--help" || args[0] === "-h") {
    process.stdout.write(USAGE);
  } else {
    process.stderr.write(USAGE);
    process.exitCode = 2;
  }
}

void main();
