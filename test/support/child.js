// The child's side of spawn.js.
import { codeOf, format } from "errwire";

export const config = JSON.parse(process.argv[2]);

let reports = [];

/** An `onError` that keeps what it gets until the parent asks. */
export function onError(err, { method, code, ended, thrown }) {
  reports.push({ message: format(err, { style: "line" }), method, code, ended, thrownCode: codeOf(thrown) });
}

export function ready(address) {
  process.on("message", () => {
    globalThis.gc?.();
    process.send({ reports, heap: process.memoryUsage().heapUsed });
    reports = [];
  });
  process.on("disconnect", () => process.exit());
  process.send(address);
}
