// npm run bench -- [--against COMMIT] [--processes N] [name...]
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { buildCommit } from "./build-commit.js";
import { ROOT } from "./builds.js";
import { median } from "./measure.js";

/**
 * Each row's file, its work, and its number of processes: what the compiler inlines differs from one process
 * to the next, and with it the cost of a stack. A row with no number always runs once.
 */
const ROWS = {
  shedding: ["shedding.js", "toStatus of an error over the budget", 5],
  create: ["chain.js", "create a declared error and wrap it twice", 5],
  roundTrip: ["chain.js", "that chain created, encoded with frames, decoded and matched", 5],
  size: ["chain.js", "that chain's size"],
  match: ["chain.js", "is on a local chain of three", 5],
  trailer: ["trailer.js", "ErrorInfo and BadRequest to a trailer, back, and both read", 5],
  succeed: ["calls.js", "successful unary calls", 3],
  details: ["calls.js", "failing calls, public, with two details that the client reads", 3],
  fail: ["calls.js", "failing calls, internal, where the client's first is matches", 3],
  miss: ["calls.js", "failing calls, internal, where the client's first is finds no match", 3],
  goSucceed: ["go.js", "Go, successful unary calls", 3],
  goFail: ["go.js", "Go, failing calls with a chain of three and its frames", 3],
  pythonSucceed: ["python.js", "Python, successful unary calls", 3],
  pythonFail: ["python.js", "Python, failing calls of a public error", 3],
  catalog: ["catalog.js", "a large catalog, generated and checked"],
  start: ["start.js", "importing errwire in a new process", 5],
  browser: ["browser.js", "a bundle with every dependency, minified and gzipped"],
  scaling: ["scaling.js", "time and retained memory; growth is the worst larger size over the smallest"],
};

function runApart(file, name, against) {
  const { status, output } = spawnSync(process.execPath, ["--expose-gc", "bench/run-row.js", file, name], {
    cwd: ROOT,
    env: { ...process.env, BENCH_AGAINST: JSON.stringify(against) },
    stdio: ["ignore", "inherit", "inherit", "pipe"],
  });
  if (status !== 0) throw new Error(`${name} failed`);
  return JSON.parse(output[3]);
}

/** Prints one line of a row, given that line from each process. */
function print(lines) {
  const [{ label, unit, as, sides }] = lines;
  const parts = Object.keys(sides).map((name) => {
    const figure = median(lines.map((line) => line.sides[name].figure));
    const text = `${name} ${figure >= 100 ? Math.round(figure) : Number(figure.toPrecision(3))} ${unit}`;
    if (name === "errwire") return text;
    const ratios = lines.map((line) => line.sides[name].ratio ?? Number.NaN);
    const [middle, low, high] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) =>
      ratio.toFixed(2),
    );
    return `${text}, ${middle}${lines.length > 1 && low !== high ? ` (${low} to ${high})` : ""} times as ${as}`;
  });
  console.log(`  ${label && `${label}: `}${parts.join(" | ")}`);
}

const { values, positionals } = parseArgs({
  options: { against: { type: "string" }, processes: { type: "string" } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(ROWS);
if (!names.every((name) => Object.hasOwn(ROWS, name)))
  throw new Error(`the rows are ${Object.keys(ROWS).join(", ")}`);
if (!/^[1-9]\d*$/.test(values.processes ?? "1")) throw new Error("--processes takes a whole number above 0");
const against = values.against === undefined ? [] : [buildCommit(values.against)];

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
console.log("A ratio says how errwire compares with that side. Its range is that of the processes.\n");
for (const name of names) {
  const [file, work, processes] = ROWS[name];
  console.log(`${name}: ${work}`);
  const length = processes ? Number(values.processes ?? processes) : 1;
  const runs = Array.from({ length }, () => runApart(file, name, against));
  for (const i of runs[0].keys()) print(runs.map((lines) => lines[i]));
}
