// Starts the real programs on loopback. .ci/upstreams installs them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { run } from "../support/run.js";

/** The program that .ci/upstreams installed, or else the one on the PATH. */
export function program(name) {
  const installed = resolve("build/upstreams/bin", name);
  return existsSync(installed) ? installed : name;
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Runs a server in a folder of its own, until its output matches `ready`. */
async function start(folder, command, args, ready, env = {}) {
  const child = spawn(command, args, { cwd: folder, env: { PATH: process.env.PATH, HOME: folder, ...env } });
  let output = "";
  let ended = false;
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (output += chunk));
  child.on("error", (err) => (output += `${err.message}; .ci/upstreams installs it`));
  const closed = new Promise((done) => child.on("close", done)).then(() => {
    ended = true;
    rmSync(folder, { recursive: true, force: true });
  });
  while (!ready.test(output)) {
    if (ended) throw new Error(`${command} ended:\n${output}`);
    await setTimeout(50);
  }
  const stop = () => {
    child.kill("SIGKILL");
    return closed;
  };
  return { output, stop };
}

const newFolder = () => mkdtempSync(join(tmpdir(), "errwire-upstream-"));

/** Each of these gives `{ address, stop }`. */
export async function startEtcd() {
  const [client, peer] = (await freePorts(2)).map((port) => `http://127.0.0.1:${port}`);
  const flags = {
    "data-dir": "data",
    "listen-client-urls": client,
    "advertise-client-urls": client,
    "listen-peer-urls": peer,
    "initial-advertise-peer-urls": peer,
    "initial-cluster": `default=${peer}`,
  };
  const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
  const { stop } = await start(newFolder(), program("etcd"), args, /ready to serve client requests/);
  return { address: new URL(client).host, stop };
}

export async function startTemporal() {
  const [port] = await freePorts(1);
  const args = [
    ...["server", "start-dev", "--headless", "--ip=127.0.0.1", `--port=${port}`],
    "--dynamic-config-value=frontend.enableServerVersionCheck=false",
  ];
  const env = { TEMPORAL_VERSION_CHECK_DISABLED: "1" };
  const { stop } = await start(newFolder(), program("temporal"), args, /Metrics:/, env);
  return { address: `127.0.0.1:${port}`, stop };
}

/** It serves /grpc.Echoer/Echo, whose request names one of the errors in cockroach/failures.go. */
export async function startCockroach() {
  const folder = newFolder();
  run("go", ["build", "-buildvcs=false", "-o", join(folder, "server")], { cwd: "test/upstreams/cockroach" });
  const { output, stop } = await start(folder, join(folder, "server"), [], /:\d+\n/);
  return { address: output.trim(), stop };
}
