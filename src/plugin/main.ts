#!/usr/bin/env node
// protoc-gen-errwire: buf or protoc writes a request to its input, and reads the response from its output.

import { buffer } from "node:stream/consumers";
import { fromBinary, toBinary } from "@bufbuild/protobuf";
import {
  type CodeGeneratorRequest,
  CodeGeneratorRequestSchema,
  CodeGeneratorResponseSchema,
} from "@bufbuild/protobuf/wkt";
import { generate } from "./generate.js";

const USAGE = `protoc-gen-errwire is a plugin for buf and protoc, which run it themselves:

  protoc --errwire_out=gen --errwire_opt=target=ts shop/v1/shop.proto

The targets are ts, go, python and markdown. See docs/catalog.md in the errwire package.
`;

async function readRequest(): Promise<CodeGeneratorRequest | undefined> {
  if (process.argv.length > 2 || process.stdin.isTTY) return undefined;
  try {
    return fromBinary(CodeGeneratorRequestSchema, await buffer(process.stdin));
  } catch {
    return undefined;
  }
}

async function main(): Promise<void> {
  const request = await readRequest();
  if (request) {
    process.stdout.write(toBinary(CodeGeneratorResponseSchema, generate(request)));
  } else if (process.argv[2] === "--help" || process.argv[2] === "-h") {
    process.stdout.write(USAGE);
  } else {
    process.stderr.write(USAGE);
    process.exitCode = 2;
  }
}

void main();
