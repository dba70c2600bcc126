// Calls a second between two Go processes on loopback.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { run } from "../../test/support/run.js";
import { ROOT } from "../builds.js";
import { summarize } from "../measure.js";

const cwd = join(ROOT, "bench/go");
const program = join(cwd, "build/calls");
const RATE = { unit: "calls/s", as: "fast" };

/** Gives each side's rate in each round, and the bytes of its message and details. */
async function measure(work) {
  // Without -trimpath, cockroachdb/errors' bytes would depend on where the checkout is.
  run("go", ["build", "-trimpath", "-o", program, "."], { cwd });
  const server = spawn(program, ["serve", work], { stdio: ["pipe", "pipe", "inherit"] });
  try {
    for await (const addresses of createInterface(server.stdout))
      return JSON.parse(run(program, ["call", work, addresses]));
    throw new Error("the Go server did not start");
  } finally {
    server.kill();
  }
}

const errwireFirst = ({ errwire, ...others }) => ({ errwire, ...others });

export async function goSucceed() {
  const { rounds } = await measure("succeed");
  return [summarize(rounds.map(errwireFirst), RATE)];
}

export async function goFail() {
  const { rounds, bytes } = await measure("fail");
  return [
    summarize(rounds.map(errwireFirst), RATE),
    summarize([errwireFirst(bytes)], { label: "message and details", unit: "bytes", as: "large" }),
  ];
}
