// Whether time and memory grow in line with the error.
import { getHeapStatistics } from "node:v8";
import { decode, detail, encode, findDetail, fromStatus, is, isTruncated, toStatus, wrap } from "errwire";
import { BadRequestSchema } from "errwire/details";
import { NotFound } from "./chain.js";
import { compare } from "./measure.js";

function chainOf(links, id) {
  let err = new NotFound({ id });
  for (let i = 1; i < links; i++) err = wrap(err, `step ${i} for user ${id}`);
  return err;
}

/** Each violation takes 64 bytes. */
function detailOf(kilobytes, id) {
  const violation = (_, i) => ({ field: `${i}`.padStart(8), description: `${id}`.padStart(50) });
  const fieldViolations = Array.from({ length: 16 * kilobytes }, violation);
  return new NotFound({ id }, { details: [detail(BadRequestSchema, { fieldViolations })] });
}

/** Small enough that the smallest error of each series sheds too. */
const shed = (err) => fromStatus(toStatus(err, { audience: "internal", maxBytes: 1200 }));
const whole = (err) => decode(encode(err));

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

function series(name, unit, sizes, make, send) {
  const largest = sizes.at(-1);
  const rows = sizes.map((size) => {
    const both = (id) => {
      const err = make(size, id);
      return [err, send(err)];
    };
    const side = (id) => {
      const back = both(id)[1];
      findDetail(back, BadRequestSchema);
      return is(back, NotFound) && isTruncated(back) === (send === shed) ? id : -1;
    };
    const count = Math.ceil(largest / size);
    return {
      size,
      time: compare({ side }, count, 7).figures.side / size,
      memory: retained(both, 2 * count) / size,
    };
  });
  const growth = (key) => Math.max(...rows.map((row) => row[key])) / rows[0][key];
  const verdict = growth("time") <= 2 && growth("memory") <= 2 ? "target reached" : "TARGET MISSED";
  console.log(`${name}, for each ${unit}`);
  for (const { size, time, memory } of rows)
    console.log(`  ${size}: ${time.toFixed(1)} µs, ${memory.toFixed(0)} bytes`);
  console.log(
    `  worst against the smallest: time ${growth("time").toFixed(2)}, memory ${growth("memory").toFixed(2)} (target 2): ${verdict}`,
  );
}

export function scaling() {
  for (const [how, send] of Object.entries({ whole, shed })) {
    series(`chains, ${how}`, "link", [10, 100, 1000, 10_000], chainOf, send);
    series(`details, ${how}`, "KB", [1, 10, 100, 1000], detailOf, send);
  }
}
