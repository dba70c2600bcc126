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
export function compare(sides, count, rounds = 11) {
  const names = Object.keys(sides);
  const times = Object.fromEntries(names.map((name) => [name, []]));
  let n = 0;
  for (let round = -4; round < rounds; round++) {
    for (const name of round % 2 ? names : names.toReversed()) {
      const side = sides[name];
      const start = performance.now();
      for (let i = 0; i < count; i++, n++) if (side(n) !== n) throw new Error(`${name} gave a wrong result`);
      if (round >= 0) times[name].push(((performance.now() - start) * 1000) / count);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(times[name])]));
}
