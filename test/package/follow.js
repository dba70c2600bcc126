// Follows the docs' steps in an empty folder, with the packed tarball.
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { run } from "../support/run.js";

export const folder = mkdtempSync(join(tmpdir(), "errwire-"));
afterAll(() => rmSync(folder, { recursive: true }));

const packed = run("npm", ["pack", "--ignore-scripts", "--silent", "--pack-destination", folder]);
const tarball = join(folder, packed.trim().split("\n").at(-1));

/** Without the repository's own commands, which npm has put on the PATH. */
const PATH = process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, "");

export function blocksOf(page, title) {
  const section = readFileSync(`docs/${page}.md`, "utf8")
    .split(/^## /m)
    .find((text) => text.startsWith(title));
  return [...section.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, kind, text]) => ({ kind, text }));
}

/** Writes each block that starts with a file's name, runs each shell block, and gives what the last one printed. */
export function follow(blocks, cwd) {
  let output = "";
  for (const { kind, text } of blocks) {
    if (kind === "sh") {
      const script = text.replace("/path/to/errwire.tgz", tarball);
      output = run("bash", ["-ec", script], { cwd, env: { ...process.env, PATH } });
    } else {
      const file = join(cwd, /^(?:\/\/|#) (\S+)\n/.exec(text)[1]);
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    }
  }
  return output;
}

export const setUp = [...blocksOf("catalog", "# Catalogs"), ...blocksOf("catalog", "Set up")];
