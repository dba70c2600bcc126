import { readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { run } from "../support/run.js";

const JOB = "support/runtime-job.js";
const source = readFileSync(JOB, "utf8").split("\n");
const env = { ...process.env, DO_NOT_TRACK: "1", DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1" };
const DENO_FLAGS = ["--no-remote", "--no-lock", "--node-modules-dir=manual", "--allow-read", "--allow-env"];

describe.each([
  ["Node", process.execPath, []],
  ["Bun", "node_modules/.bin/bun", ["--no-install"]],
  ["Deno", "node_modules/.bin/deno", ["run", ...DENO_FLAGS]],
])("%s", (name, command, flags) => {
  const resultOf = (file) => JSON.parse(run(command, [...flags, file], { env }));
  const { frames, answers, text } = resultOf(JOB);

  test("an error means the same after a hop", () => {
    expect(answers).toEqual({ busy: true, limit: "60", nanos: 5, line: "checking: quota", level: "error" });
    expect(text).toMatch(/--- in users ---.*at support\/runtime-job\.js:\d+:\d+/s);
    expect(Object.keys(frames)).toHaveLength(11);
  });

  test.each(Object.keys(frames))("%s: the first frame is the caller's, here and after a hop", (maker) => {
    const line = source.findIndex((text) => text.includes(` ${maker}() {`)) + 2;
    const frame = { function: expect.stringContaining(maker), file: JOB, line };
    expect(frames[maker]).toMatchObject({ here: frame, there: frame, inStack: true });
  });

  test("a minified bundle records the same first frames", () => {
    const outfile = `build/job-${name}.js`;
    buildSync({ entryPoints: [JOB], outfile, bundle: true, minify: true, format: "esm" });
    const firsts = Object.values(resultOf(outfile).frames).map(({ there }) => there?.function);
    expect(firsts).toEqual(Object.keys(frames).map((maker) => expect.stringContaining(maker)));
  });
});
