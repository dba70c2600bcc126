// The child's side of spawn.js.
import { codeOf, format } from "errwire";

export const config = JSON.parse(process.argv[2]);

/** What each server of this process has recorded since the parent last asked. */
const records = [[]];

/** An `onError` that records what it gets. */
export function recording(record) {
  return (err, { method, code, ended, thrown }) =>
    record({ message: format(err, { style: "line" }), method, code, ended, thrownCode: codeOf(thrown) });
}

/** For a script with one server. */
export function ready(address) {
  process.on("message", ({ reportsOf }) => {
    if (reportsOf === undefined) return;
    globalThis.gc?.();
    process.send({ reports: records[reportsOf].splice(0), heap: process.memoryUsage().heapUsed });
  });
  process.on("disconnect", () => process.exit());
  process.send(address);
}

/** For a script that starts a server each time it is asked. `start(config, record)` resolves to its address. */
export async function host(start) {
  const startNext = (given, own) => start(given, (event) => records[own].push(event));
  process.on("message", async ({ another }) => {
    if (another) process.send(await startNext(another, records.push([]) - 1));
  });
  ready(await startNext(config, 0));
}
