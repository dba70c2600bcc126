import type { Tree } from "../ask/tree.js";
import { MAX_BYTES } from "../declare/limits.js";
import { attempt } from "../declare/safe.js";
import { LEAST, type Limits, Shedder } from "./shed.js";
import { type Writing, type Written, writeStatus } from "./write-status.js";

/** How many bytes a status may take, and how they are counted. */
export interface Budget {
  readonly bytes: number;
  sizeOf(written: Written): number;
}

/** Room for a code and the longest identity that can be declared, however gRPC counts them. */
export const SMALLEST_BUDGET = 1024;

const ORDER = Object.keys(LEAST) as (keyof Limits)[];

/** Writes as much of the tree as fits. The code and the first identity go out even if nothing does. */
export function fit(tree: Tree, writing: Writing, budget: Budget): Written {
  const within = (nodes: Tree, bytes: number): Written | undefined => {
    const written = attempt(() => writeStatus(nodes, writing, Math.min(bytes, MAX_BYTES)));
    return written && budget.sizeOf(written) <= bytes ? written : undefined;
  };
  let best = within(tree, budget.bytes);
  if (best) return best;

  const shedder = new Shedder(tree);
  const limits = Object.fromEntries(ORDER.map((key) => [key, Infinity])) as Limits;
  /** Keeps the new limit if the status fits with it. */
  const accepts = (key: keyof Limits, value: number): boolean => {
    const written = within(shedder.shed({ ...limits, [key]: value }), budget.bytes);
    if (written) [best, limits[key]] = [written, value];
    return written !== undefined;
  };

  for (const [position, key] of ORDER.entries()) {
    limits[key] = LEAST[key];
    if (!accepts(key, LEAST[key])) continue;
    // Letting go of one large thing can make room again for those that went before it.
    for (const earlier of ORDER.slice(0, position + 1).reverse()) {
      if (earlier === "hidden" || (earlier !== key && accepts(earlier, Infinity))) continue;
      raise(LEAST[earlier], (value) => accepts(earlier, value));
    }
    return best as unknown as Written;
  }

  // A foreign peer's identity can be of any length, and too long a trailer would lose the code as well.
  const least = within(shedder.shed(limits), Math.max(budget.bytes, SMALLEST_BUDGET));
  return (
    least ?? writeStatus(shedder.shed({ ...limits, identities: 0 }), { ...writing, service: "" }, Infinity)
  );
}

/** Tries ever larger values, and then closes in on the largest that is accepted. */
function raise(from: number, accepts: (value: number) => boolean): void {
  let good = from;
  let step = 1;
  while (step <= MAX_BYTES && accepts(good + step)) {
    good += step;
    step *= 4;
  }
  if (step > MAX_BYTES) return;
  for (step /= 2; step >= 1; step /= 2) if (accepts(good + step)) good += step;
}
