export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Calls `fn` below 12 frames, as an application would. */
export function deep(fn, value, depth = 12) {
  if (depth === 1) return fn(value);
  const result = deep(fn, value, depth - 1);
  return result;
}

/** Turns in a round. They are short, so that a change in the machine's speed hits every side alike. */
const TURNS = 20;

/**
 * The median microseconds that each side takes, and the median ratio of the fastest other side to the
 * first. Each must give back the number that it was given, by way of its error, so that none can skip work.
 */
export function compare(sides, count, rounds = 11) {
  const names = Object.keys(sides);
  const turns = Math.min(TURNS, count);
  const each = Math.ceil(count / turns);
  const results = [];
  let n = 0;
  for (let round = -4; round < rounds; round++) {
    const times = Object.fromEntries(names.map((name) => [name, 0]));
    for (let turn = 0; turn < turns; turn++) {
      for (const name of turn % 2 ? names : names.toReversed()) {
        const side = sides[name];
        const start = performance.now();
        for (let i = 0; i < each; i++, n++) if (side(n) !== n) throw new Error(`${name} gave a wrong result`);
        times[name] += ((performance.now() - start) * 1000) / (each * turns);
      }
    }
    if (round >= 0) results.push(times);
  }
  const [ours, ...others] = names;
  return {
    figures: Object.fromEntries(names.map((name) => [name, median(results.map((times) => times[name]))])),
    ratio: median(results.map((times) => Math.min(...others.map((name) => times[name])) / times[ours])),
  };
}
