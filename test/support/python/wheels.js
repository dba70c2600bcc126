import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { python } from "../python.js";
import { run } from "../run.js";

const protoOf = (name) => `syntax = "proto3";
package ${name};
import "errwire/v1/options.proto";
option (errwire.v1.domain) = "${name}.example.com";
message Gone { option (errwire.v1.error) = {code: NOT_FOUND}; }
`;

const projectOf = (name) => `[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "${name}"
version = "1"
[tool.hatch.build]
ignore-vcs = true
only-include = ["${name}"]
`;

const useOf = (name) => `
import errwire
from ${name} import errors_errwire, errors_pb2
print(type(errwire.from_status(errors_errwire.Gone().to_status())).__module__, errors_pb2.Gone.__name__)`;

/**
 * Makes the wheels "shop" and "stock" as docs/python.md says, with the errwire at `root`. Installs both and the
 * package into `environment`'s Python, and removes "shop". Gives what each program printed on the way.
 */
export function installTwoWheels(root, cwd, environment, env = process.env) {
  const pip = (...args) => run(python, ["-m", "pip", "-q", "--disable-pip-version-check", ...args], { cwd });
  for (const name of ["shop", "stock"]) {
    const file = join(cwd, name, name, "errors.proto");
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, protoOf(name));
    writeFileSync(join(cwd, name, "pyproject.toml"), projectOf(name));
    const flags = [
      ...[
        "-I.",
        `-I${join(root, "proto")}`,
        "--python_out=.",
        "--errwire_out=target=python,runtime=errwire:.",
      ],
      `--plugin=protoc-gen-errwire=${join(root, "dist/esm/src/plugin/main.js")}`,
    ];
    run(python, ["-m", "grpc_tools.protoc", ...flags, `${name}/errors.proto`], { cwd: join(cwd, name) });
  }
  const projects = ["./shop", "./stock", join(root, "runtime/python")];
  pip("wheel", "--no-deps", "--no-build-isolation", "--wheel-dir=wheels", ...projects);
  const wheels = readdirSync(join(cwd, "wheels")).map((name) => join(cwd, "wheels", name));
  const pipThere = (...args) => run(python, ["-m", "pip", "--python", environment, "-q", ...args]);
  const use = (name) => run(environment, ["-c", useOf(name)], { cwd: join(cwd, "wheels"), env }).trim();

  pipThere("install", "--no-deps", ...wheels);
  const together = [use("shop"), use("stock")];
  pipThere("uninstall", "--yes", "shop");
  return { together, afterRemoval: use("stock") };
}
