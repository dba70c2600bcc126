export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const mapValues = (object, fn) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, fn(value, key)]));

/** Calls `fn` below 12 frames, as an application would. */
export function deep(fn, value, depth = 12) {
  if (depth === 1) return fn(value);
  const result = deep(fn, value, depth - 1);
  return result;
}

/** The order of the sides in one turn. It changes, so that no side always runs first or after the same one. */
export function inTurn(sides, turn) {
  const entries = Object.entries(sides);
  const start = (turn >> 1) % entries.length;
  const rotated = [...entries.slice(start), ...entries.slice(0, start)];
  return turn % 2 ? rotated.reverse() : rotated;
}

let nextId = 1_000_000;

/** The milliseconds that `count` runs take. */
function timeTurn(name, side, count) {
  const first = nextId;
  nextId += count;
  const wrong = () => new Error(`${name} gave a wrong result`);
  if (typeof side === "function") {
    const start = performance.now();
    for (let i = 0; i < count; i++) if (side(first + i) !== first + i) throw wrong();
    return performance.now() - start;
  }
  const inputs = Array.from({ length: count }, (_, i) => side.make(first + i));
  const start = performance.now();
  const outputs = inputs.map((input) => side.run(input));
  const elapsed = performance.now() - start;
  if (outputs.some((output, i) => side.read(output) !== first + i)) throw wrong();
  return elapsed;
}

/**
 * For each round, the microseconds that one run of each side takes. A side is a function, or
 * `{ make, run, read }` of which only `run` is timed. It must give back the number that it was given, by way
 * of its error, so that none can skip work. Turns are short, so that a change in the machine's speed hits
 * every side alike, and the warm-up finds how many runs fill one.
 */
export function timeRounds(sides, { warmUpRuns = 4000, rounds = 9, turns = 20, turnMs = 4 } = {}) {
  const counts = mapValues(sides, () => 1);
  const runs = mapValues(sides, () => 0);
  // By runs as well as by turns, or a slow machine would time code that is not compiled yet.
  for (let turn = 0; turn < 2 * turns || Math.min(...Object.values(runs)) < warmUpRuns; turn++) {
    for (const [name, side] of inTurn(sides, turn)) {
      const start = performance.now();
      timeTurn(name, side, counts[name]);
      const fitting = (counts[name] * turnMs) / (performance.now() - start);
      runs[name] += counts[name];
      counts[name] = Math.ceil((counts[name] + fitting) / 2);
    }
  }
  return Array.from({ length: rounds }, (_, round) => {
    const times = mapValues(sides, () => 0);
    for (let turn = 0; turn < turns; turn++) {
      for (const [name, side] of inTurn(sides, round * turns + turn)) {
        times[name] += (timeTurn(name, side, counts[name]) * 1000) / (counts[name] * turns);
      }
    }
    return times;
  });
}

/**
 * One line of the report: each side's median over the rounds, and the median of errwire's ratio to each
 * other side. That is errwire's figure over the other's, or the inverse where a time is told as a speed.
 */
export function summarize(rounds, { label = "", unit, as }) {
  const inverse = as === "fast" && unit !== "calls/s";
  const ratio = (round, name) => (inverse ? round[name] / round.errwire : round.errwire / round[name]);
  const sides = mapValues(rounds[0], (_, name) => ({
    figure: median(rounds.map((round) => round[name])),
    ratio: median(rounds.map((round) => ratio(round, name))),
  }));
  return { label, unit, as, sides };
}

export const SPEED = { unit: "µs", as: "fast" };
