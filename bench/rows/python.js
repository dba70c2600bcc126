// Calls a second to Python servers. The client is plain grpc-js, so that the server sets the rate.
import { mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { installPython, python, pythonPackage, servePython } from "../../test/support/python.js";
import { run } from "../../test/support/run.js";
import { ROOT } from "../builds.js";
import { mapValues } from "../measure.js";
import { compareRates, isEcho, overGrpcJs } from "../rates.js";

const APIS = ["grpcio", "grpc.aio"];
const generated = join(ROOT, "build/bench-python");

function generate() {
  installPython();
  mkdirSync(generated, { recursive: true });
  const protoc = (...args) => run(python, ["-m", "grpc_tools.protoc", ...args], { cwd: ROOT });
  protoc("-Itest/proto", `--python_out=${generated}`, "probe/v1/probe.proto");
  protoc(
    "-Ibench/python",
    "-Iproto",
    "--plugin=protoc-gen-errwire=dist/esm/src/plugin/main.js",
    `--errwire_out=target=python,runtime=errwire:${generated}`,
    "errors.proto",
  );
}

async function compare(work, api, side, label) {
  const env = { ...process.env, PYTHONPATH: [pythonPackage, generated].join(delimiter) };
  const server = await servePython(["bench/python/servers.py", work, api], { cwd: ROOT, env });
  const sides = mapValues(server.address, () => side);
  return compareRates(server, sides, label);
}

const failsWith = (reason) =>
  overGrpcJs(reason, (err, size) => {
    const [status] = err?.metadata.get("grpc-status-details-bin") ?? [];
    return err?.code === 5 && status?.includes(reason) && err.details.includes(size);
  });

export async function pythonSucceed() {
  generate();
  const lines = [];
  for (const api of APIS) lines.push(...(await compare("succeed", api, overGrpcJs("", isEcho), api)));
  return lines;
}

export async function pythonFail() {
  generate();
  const lines = [];
  for (const api of APIS) {
    lines.push(...(await compare("fail", api, failsWith("NO_USER"), api)));
    const label = `${api}, with an envelope that the other side does not send`;
    lines.push(...(await compare("fail", api, failsWith("DELETED"), label)));
  }
  return lines;
}
