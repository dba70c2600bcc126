import { spawnSync } from "node:child_process";

/** Runs a command to its end and gives what it printed. Throws, with that text, if it fails. */
export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 26,
    ...options,
  });
  if (error?.code === "ENOENT")
    throw new Error(`${command} is not installed, or not on the PATH. These tests need it.`);
  if (status !== 0)
    throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`, { cause: error });
  return stdout;
}

export const tsc = (args, options) =>
  run(process.execPath, [`${process.cwd()}/node_modules/typescript/bin/tsc`, ...args], options);
