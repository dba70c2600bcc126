// Generates the test catalog for three languages, and builds and starts a server and a client in each.
import { spawn } from "node:child_process";
import { cpSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { bufGenerate, catalogFor, errwirePlugin, layOut, root } from "../../plugin/workspace.js";
import { installPython, python } from "../../support/python.js";
import { run, tsc } from "../../support/run.js";

export const here = fileURLToPath(new URL(".", import.meta.url));
export const build = join(here, "build");
/** The Go module, with the generated code in it. */
export const goModule = join(build, "go");
/** The same, generated with the option `runtime`. */
export const thinGoModule = join(build, "go-thin");

export function installTools() {
  mkdirSync(build, { recursive: true });
  installPython();
  const generators = [
    "google.golang.org/protobuf/cmd/protoc-gen-go",
    "google.golang.org/grpc/cmd/protoc-gen-go-grpc",
  ];
  run("go", ["build", "-o", `${build}/`, ...generators], { cwd: join(here, "go") });
}

/** Generates Go into the module's folder `name`. */
export function generateGo(folder, name, { thin = false, protocGenGoOptions = [] } = {}) {
  const [out, paths] = [join(thin ? thinGoModule : goModule, name), "paths=source_relative"];
  const plugins = [
    { local: join(build, "protoc-gen-go"), out, opt: [paths, ...protocGenGoOptions] },
    { local: join(build, "protoc-gen-go-grpc"), out, opt: [paths] },
    errwirePlugin(out, "target=go", paths, ...(thin ? ["runtime=errwire"] : [])),
  ];
  const override = [{ file_option: "go_package_prefix", value: `catalog/${name}` }];
  const disable = thin ? [{ path: "errwire" }] : [];
  mustGenerate(folder, plugins, { managed: { enabled: true, override, disable } });
}

function buildThinGoServer() {
  rmSync(thinGoModule, { recursive: true, force: true });
  const go = (...args) => run("go", args, { cwd: thinGoModule });
  for (const path of ["go.mod", "go.sum", "server"])
    cpSync(join(here, "go", path), join(thinGoModule, path), { recursive: true });
  go("mod", "edit", "-require=errwire@v0.0.0", `-replace=errwire=${join(root, "runtime/go")}`);
  generateGo(join(build, "sender"), "sender", { thin: true });
  go("build", "-o", join(build, "thin-server"), "./server");
}

function mustGenerate(...args) {
  const { status, stderr } = bufGenerate(...args);
  if (status !== 0 || stderr) throw new Error(stderr);
}

export function buildPeers() {
  rmSync(goModule, { recursive: true, force: true });
  cpSync(join(here, "go"), goModule, { recursive: true });
  for (const [side, program] of [
    ["sender", "server"],
    ["receiver", "client"],
  ]) {
    const cwd = join(build, side);
    layOut(cwd, catalogFor(side));
    generateGo(cwd, side);
    mustGenerate(cwd, [errwirePlugin("ts", "target=ts"), errwirePlugin("python", "target=python")]);

    const protos = ["shop/v1/shop.proto", "base/v1/errors.proto", "errwire/v1/options.proto"];
    mkdirSync(join(cwd, "pb2"));
    run(
      python,
      ["-m", "grpc_tools.protoc", "-Iproto", "--python_out=pb2", "--grpc_python_out=pb2", ...protos],
      { cwd },
    );

    for (const file of [`${program}.ts`, "service.ts"])
      cpSync(join(here, "typescript", file), join(cwd, "ts", file));
    const flags = ["--ignoreConfig", "--strict", "--skipLibCheck", "--module", "nodenext", "--types", "node"];
    tsc([...flags, "--rootDir", ".", "--outDir", "js", `ts/${program}.ts`], { cwd });
  }
  run("go", ["build", "-o", `${build}/`, "./server", "./client"], { cwd: goModule });
  buildThinGoServer();
}

export function pythonEnv(side) {
  return { ...process.env, PYTHONPATH: `${join(build, side, "python")}:${join(build, side, "pb2")}` };
}

function commandOf(peer, program, side) {
  const [language, ...variant] = peer.split(" ");
  const [command, ...args] = {
    TypeScript: [process.execPath, join(build, side, `js/ts/${program}.js`)],
    Go: [join(build, peer === "Go thin" ? "thin-server" : program)],
    Python: [python, join(here, `python/${program}.py`)],
  }[language];
  return {
    command,
    args: [...args, variant.join(" ")],
    options: { cwd: join(build, side), env: pythonEnv(side) },
  };
}

/** `peer` is a language, and then any variant that its program knows: "Python aio". */
export async function startServer(peer) {
  const { command, args, options } = commandOf(peer, "server", "sender");
  const child = spawn(command, args, { ...options, stdio: ["pipe", "pipe", "inherit"] });
  for await (const address of createInterface(child.stdout)) return { address, stop: () => child.kill() };
  throw new Error(`the ${peer} server did not start`);
}

/** What the client finds in the error of each name, for each kind of call. */
export function runClient(peer, address, names) {
  const { command, args, options } = commandOf(peer, "client", "receiver");
  return JSON.parse(run(command, [...args, address, ...names], { ...options, timeout: 120_000 }));
}
