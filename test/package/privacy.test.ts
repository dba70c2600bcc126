// The privacy property test can fail: it finds the leaks of a release that had no gate.
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { cases, faultsIn } from "../send/privacy/check.js";
import { run, tsc } from "../support/run.js";

const folder = resolve("test/package/build/without-gate");

function build() {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  run("git", [
    "archive",
    "--output",
    `${folder}.tar`,
    "e606ed2",
    "src",
    "gen",
    "package.json",
    "tsconfig.json",
  ]);
  run("tar", ["-xf", `${folder}.tar`, "-C", folder]);
  tsc(["--noCheck", "--noEmit", "false", "--outDir", "dist/esm"], { cwd: folder });
  for (const name of ["send/privacy", "support", "gen/es", "proto"])
    cpSync(`test/${name}`, `${folder}/test/${name}`, { recursive: true });
  for (const name of ["parts.js", "server.js"]) {
    const file = `${folder}/test/send/privacy/${name}`;
    writeFileSync(file, readFileSync(file, "utf8").replace(/^.*(matches:|errwire\/cockroach).*$/gm, ""));
  }
}

const usesOnlyWhatItHad = ({ origin, undeclared, way }) =>
  !["cockroach", "matched"].includes(origin) && undeclared !== "strict" && !["batch", "inJson"].includes(way);

test("e606ed2 leaks, loses and fails to log", async () => {
  build();
  const all = cases({ seed: 1, count: 1500 }).filter(usesOnlyWhatItHad);
  const faults = await faultsIn(all, `${folder}/test/send/privacy/server.js`);
  const kinds = [
    "sent PRIVATE-upstream-trailer",
    "sent UPSTREAM-message",
    "sent FOREIGN-text",
    "lost UPSTREAM-field",
  ];
  expect(faults.map(({ fault }) => fault)).toEqual(expect.arrayContaining(kinds));
}, 300_000);
