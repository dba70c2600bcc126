// What `toStatus` takes for an error that is over the budget, and how much of the error it keeps.
import { loadWorkloads } from "../builds.js";
import { mapValues, SPEED, summarize, timeRounds } from "../measure.js";

const builds = await loadWorkloads("shedding.js");

export function shedding() {
  const labels = Object.keys(builds.errwire.cases);
  const sidesOf = (label) => mapValues(builds, (build) => build.cases[label]);
  const timed = labels.map((label) => timeRounds(sidesOf(label), { warmUpRuns: 400, turns: 8, turnMs: 8 }));
  const totals = timed[0].map((_, round) =>
    mapValues(builds, (_, name) => timed.reduce((sum, rounds) => sum + rounds[round][name], 0)),
  );
  const keptLines = (label) => {
    const kept = mapValues(sidesOf(label), (side) => side.kept());
    return Object.keys(kept.errwire).map((unit) =>
      summarize([mapValues(kept, (amounts) => amounts[unit])], {
        label: `kept of ${label}`,
        unit,
        as: "many",
      }),
    );
  };
  return [
    ...labels.map((label, i) => summarize(timed[i], { label, ...SPEED })),
    summarize(totals, { label: "the three together", ...SPEED }),
    ...labels.flatMap(keptLines),
  ];
}
