// Builds and starts the Go, Python, grpc-gateway and nginx peers.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freePort } from "../support/probe.js";
import { installPython, python } from "../support/python.js";
import { run } from "../support/run.js";

const here = fileURLToPath(new URL(".", import.meta.url));
const build = join(here, "build");
const env = { ...process.env, PYTHONPATH: build, PATH: `${process.env.PATH}:/usr/sbin` };

const COMMANDS = { Go: [join(build, "interop")], Python: [python, join(here, "python/peer.py")] };

export function buildPeers() {
  run("go", ["version"]);
  run("nginx", ["-v"], { env });
  mkdirSync(build, { recursive: true });
  run(join(here, "../../node_modules/.bin/buf"), ["generate"], { cwd: join(here, "go") });
  run("go", ["build", "-o", `${build}/`, "./..."], { cwd: join(here, "go") });
  installPython();
  const outputs = [`--python_out=${build}`, `--grpc_python_out=${build}`];
  run(python, ["-m", "grpc_tools.protoc", `-I${join(here, "../proto")}`, ...outputs, "probe/v1/probe.proto"]);
}

async function serve(command, ...args) {
  const child = spawn(command, args, { env, stdio: ["pipe", "pipe", "inherit"] });
  for await (const address of createInterface(child.stdout)) return { address, stop: () => child.kill() };
  throw new Error(`${command} did not start`);
}

export const startPeer = (language, ...args) => serve(...COMMANDS[language], "serve", ...args);

export const startGateway = (upstream) => serve(join(build, "gateway"), upstream);

/** What a Go or Python client finds in the error of each call. */
export function callFrom(language, address, calls) {
  const [command, ...first] = COMMANDS[language];
  const input = calls.map((call) => `${JSON.stringify(call)}\n`).join("");
  const lines = run(command, [...first, "call", address], { env, input })
    .trim()
    .split("\n");
  return lines.map((line) => JSON.parse(line));
}

export const readInGo = (input) => JSON.parse(run(join(build, "reader"), [], { input }));

/** nginx with a plain grpc_pass, and every buffer at its default. */
export async function startNginx(upstream) {
  const port = await freePort();
  const prefix = join(build, `nginx-${port}`);
  mkdirSync(prefix);
  const folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${name};`,
  );
  writeFileSync(
    join(prefix, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
http { access_log off; ${folders.join(" ")}
  server { listen 127.0.0.1:${port} http2; location / { grpc_pass grpc://${upstream}; } } }`,
  );
  const child = spawn("nginx", ["-p", prefix, "-c", "nginx.conf", "-e", "error.log"], {
    env,
    stdio: "inherit",
  });
  while (child.exitCode === null) {
    const socket = connect(port, "127.0.0.1");
    const up = await once(socket, "connect").catch(() => undefined);
    socket.destroy();
    if (up) return { address: `127.0.0.1:${port}`, stop: () => child.kill() };
    await sleep(20);
  }
  throw new Error(`nginx did not start: see ${prefix}/error.log`);
}
