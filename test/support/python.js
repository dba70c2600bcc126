// The one Python environment of the tests and benchmarks. errwire's own package is not installed in it.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { run } from "./run.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

export const python = join(root, "build/python/venv/bin/python");
/** Each of these is a folder for PYTHONPATH. */
export const pythonStubs = join(root, "build/python/stubs");
export const pythonPackage = join(root, "runtime/python");

export function installPython() {
  run("python3", ["--version"]);
  run(join(root, "test/support/python/install"), ["venv", "stubs"]);
}

/** Starts a program that prints its addresses as JSON, and serves until its standard input closes. */
export async function servePython(args, options) {
  const child = spawn(python, args, { ...options, stdio: ["pipe", "pipe", "inherit"] });
  for await (const line of createInterface(child.stdout))
    return { address: JSON.parse(line), stop: () => child.kill() };
  throw new Error(`${args[0]} did not start`);
}
