import { execFileSync, execSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./builds.js";

const git = (...args) => execFileSync("git", args, { cwd: ROOT, maxBuffer: Infinity });

/** Builds a commit once, below this checkout so that it finds the same node_modules. */
export function buildCommit(commit) {
  const hash = `${git("rev-parse", "--verify", "--end-of-options", `${commit}^{commit}`)}`.trim();
  const root = join(ROOT, "build", "bench", hash);
  if (!existsSync(root)) {
    const cwd = `${root}.${process.pid}`;
    mkdirSync(cwd, { recursive: true });
    try {
      execFileSync("tar", ["-x"], { cwd, input: git("archive", hash) });
      execSync("npm run -s build", { cwd, stdio: "inherit" });
      // Or this checkout's tools would find the commit's tests and settings.
      const unused = readdirSync(cwd).filter((name) => name !== "dist" && name !== "package.json");
      for (const name of unused) rmSync(join(cwd, name), { recursive: true });
      mkdirSync(join(cwd, "bench"));
      renameSync(cwd, root);
    } finally {
      rmSync(cwd, { recursive: true, force: true });
    }
  }
  copyFileSync(join(ROOT, "bench", "modules.js"), join(root, "bench", "modules.js"));
  return { name: `at ${hash.slice(0, 7)}`, root };
}
