// Builds dist/esm and dist/cjs. Run it through npm, which puts tsc on the PATH.
import { execSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";

const tsc = (args) => execSync(`tsc ${args}`, { stdio: "inherit" });

rmSync("dist", { recursive: true, force: true });
tsc("");
tsc("--module commonjs --moduleResolution bundler --outDir dist/cjs");
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');

// The command runs as an ES module only.
rmSync("dist/cjs/src/cli", { recursive: true });
chmodSync("dist/esm/src/cli/main.js", 0o755);
