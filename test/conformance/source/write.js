// Run it to rewrite cases.json.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { oversized } from "./oversized.js";
import { withEnvelope, withoutEnvelope } from "./sound.js";
import { KNOWN } from "./terms.js";
import { badBytes, bounds } from "./unsound.js";

function toRuns(runs) {
  const merged = [];
  for (const { bytes, times } of runs) {
    const last = merged.at(-1);
    if (times === 1 && last?.times === 1) last.bytes = Buffer.concat([last.bytes, bytes]);
    else merged.push({ bytes, times });
  }
  return merged.map(({ bytes, times }) => ({ base64: bytes.toString("base64"), times }));
}

const cases = [...withoutEnvelope, ...withEnvelope, ...oversized, ...badBytes, ...bounds];
export const suite = { known: KNOWN, cases: cases.map((item) => ({ ...item, status: toRuns(item.status) })) };

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL("../cases.json", import.meta.url), `${JSON.stringify(suite)}\n`);
}
