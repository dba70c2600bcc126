// npm run bench [-- name...]
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { median } from "./measure.js";

/** What the compiler inlines differs from one process to the next, and with it the cost of a stack. */
const PROCESSES = 5;

/** Each one's file, work, unit, target and aim. */
const COMPARISONS = {
  create: ["chain.js", "create a declared error and wrap it twice", "µs", 1.25, 2],
  roundTrip: ["chain.js", "that chain created, encoded with frames, decoded and matched", "µs", 2, 3],
  size: ["chain.js", "its size", "bytes", 3, 5],
  trailer: ["trailer.js", "ErrorInfo and BadRequest to a trailer, back, and both read", "µs", 1.25, 2],
  succeed: ["calls.js", "successful unary calls", "calls/s", 0.97, 1],
  fail: ["calls.js", "failing calls, internal audience, client calls is", "calls/s", 0.8, 0.95],
  miss: ["calls.js", "the same, where the first is finds no match", "calls/s", 0.8, 0.95],
  match: ["chain.js", "is on a local chain of three, in times the cost", "µs", 5, 2],
};

function runApart(file, name, options) {
  const script = `import(${JSON.stringify(new URL(file, import.meta.url))})
    .then((module) => module.${name}()).then((result) => result && console.log(JSON.stringify(result)))`;
  return execFileSync(process.execPath, ["--expose-gc", "-e", script], options);
}

function report(name) {
  const [file, work, unit, target, aim] = COMPARISONS[name];
  const runs = Array.from({ length: PROCESSES }, () => JSON.parse(runApart(file, name)));
  const ratios = runs.map((run) => run.ratio);
  const reaches = (goal) => Math.sign(aim - target) * (median(ratios) - goal) >= 0;
  const verdict = reaches(aim)
    ? "aim reached"
    : reaches(target)
      ? "target reached, aim missed"
      : "TARGET MISSED";
  const figure = (side) => `${side} ${Number(median(runs.map((run) => run.figures[side])).toPrecision(3))}`;
  const [middle, low, high] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) =>
    ratio.toFixed(2),
  );
  console.log(`${work}\n  ${unit}: ${Object.keys(runs[0].figures).map(figure).join(", ")}`);
  console.log(`  ratio ${middle} (${low} to ${high}); target ${target}, aim ${aim}: ${verdict}`);
}

const ALL = [...Object.keys(COMPARISONS), "scaling"];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
if (!names.every((name) => ALL.includes(name))) throw new Error(`the benchmarks are ${ALL.join(", ")}`);

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
for (const name of names) {
  if (name === "scaling") runApart("scaling.js", name, { stdio: "inherit" });
  else report(name);
}
