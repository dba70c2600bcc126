export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Calls `fn` below 12 frames, as an application would. */
export function deep(fn, value, depth = 12) {
  if (depth === 1) return fn(value);
  const result = deep(fn, value, depth - 1);
  return result;
}

/**
 * The median microseconds that each side takes. Sides take turns within a round, and each must give
 * back the number that it was given, by way of its error, so that none can skip work.
 */
export function compare(sides, { rounds = 21, count = 3000 } = {}) {
  const names = Object.keys(sides);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  let n = 0;
  for (let round = -3; round < rounds; round++) {
    for (const name of round % 2 ? names : names.toReversed()) {
      const side = sides[name];
      const start = performance.now();
      for (let i = 0; i < count; i++, n++) if (side(n) !== n) throw new Error(`${name} gave a wrong result`);
      if (round >= 0) times[name].push(((performance.now() - start) * 1000) / count);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(times[name])]));
}

/** Prints a ratio beside its target. `direction` is -1 where less is better. */
export function report(work, figures, unit, ratio, [must, aim], direction = 1) {
  const reaches = (target) => direction * ratio >= direction * target;
  const verdict = reaches(aim) ? "aim reached" : reaches(must) ? "target reached, aim missed" : "TARGET MISSED";
  const sides = Object.entries(figures).map(([name, value]) => `${name} ${Number(value.toPrecision(3))}`);
  console.log(`${work}\n  ${unit}: ${sides.join(", ")}\n  ratio ${ratio.toFixed(2)} (target ${must}, aim ${aim}): ${verdict}`);
}
