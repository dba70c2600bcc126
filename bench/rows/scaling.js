// Whether time and memory grow in line with the error.
import { getHeapStatistics } from "node:v8";
import { loadWorkloads } from "../builds.js";
import { mapValues, median, timeRounds } from "../measure.js";

const builds = await loadWorkloads("scaling.js");

const SERIES = {
  chain: { unit: "link", sizes: [10, 100, 1000, 10_000] },
  detail: { unit: "KB", sizes: [1, 10, 100, 1000] },
};

/** What the error and its received copy hold on to, on the heap and in buffers. */
function retained(make, count) {
  const used = () => {
    globalThis.gc();
    globalThis.gc();
    return getHeapStatistics().used_heap_size + process.memoryUsage().arrayBuffers;
  };
  const batch = () => Array.from({ length: count }, (_, id) => make(id));
  // Between two batches, so that what the engine keeps of its latest work is in both readings.
  const kept = [batch()];
  const before = used();
  kept.push(batch());
  return (used() - before) / kept[1].length;
}

/** Each build's microseconds and bytes for each unit of one size. */
function costs(kind, how, size) {
  const sides = mapValues(
    builds,
    ({ make, send, read }) =>
      (id) =>
        read(send[how](make[kind](size, id)), how),
  );
  const count = SERIES[kind].sizes.at(-1) / size;
  const rounds = timeRounds(sides, { warmUpRuns: 2 * count, rounds: 5, turns: 1, turnMs: 50 });
  return mapValues(builds, ({ make, send }, name) => {
    const both = (id) => {
      const err = make[kind](size, id);
      return [err, send[how](err)];
    };
    return {
      µs: median(rounds.map((round) => round[name])) / size,
      bytes: retained(both, 2 * count) / size,
    };
  });
}

/** Prints its own lines, since they compare sizes and not sides. */
export function scaling() {
  for (const how of ["whole", "shed"]) {
    for (const [kind, { unit, sizes }] of Object.entries(SERIES)) {
      const measured = sizes.map((size) => costs(kind, how, size));
      console.log(`  a ${kind}, ${how}, for each ${unit} of ${sizes.join(", ")}`);
      for (const name of Object.keys(builds)) {
        const series = (key) => {
          const values = measured.map((cost) => cost[name][key]);
          const growth = Math.max(...values.slice(1)) / values[0];
          return `${values.map((value) => Number(value.toPrecision(3))).join(", ")} ${key} (growth ${growth.toFixed(2)})`;
        };
        console.log(`    ${name}: ${series("µs")}; ${series("bytes")}`);
      }
    }
  }
}
