import { MAX_BYTES } from "../base/limits.js";
import { attempt } from "../base/safe.js";
import type { Tree } from "../model/tree.js";
import { planStatus, type StatusPlan, type WriteOptions } from "../wire/status-writer.js";
import type { Budget } from "./budget.js";
import { LEAST, type Limits, Shedder } from "./shed.js";

/** Room for a code and the longest identity that can be declared, however gRPC counts them. */
export const SMALLEST_BUDGET = 1024;

/** Plans as much of the tree as fits. The code and the first identity go out even if nothing does. */
export function fit(tree: Tree, options: WriteOptions, budget: Budget): StatusPlan {
  const within = (nodes: Tree, bytes: number): StatusPlan | undefined => {
    const limit = Math.min(bytes, MAX_BYTES);
    const plan = attempt(() => planStatus(nodes, options, limit));
    return plan && plan.size <= limit && budget.sizeOf(plan) <= bytes ? plan : undefined;
  };
  let best = within(tree, budget.bytes);
  if (best) return best;

  const shedder = new Shedder(tree);
  const order = Object.keys(LEAST) as (keyof Limits)[];
  const limits = Object.fromEntries(order.map((key) => [key, Infinity])) as Limits;
  /** Keeps the new limit if the status fits with it. */
  const accepts = (key: keyof Limits, value: number): boolean => {
    const plan = within(shedder.shed({ ...limits, [key]: value }), budget.bytes);
    if (plan) [best, limits[key]] = [plan, value];
    return plan !== undefined;
  };

  for (const [position, key] of order.entries()) {
    limits[key] = LEAST[key];
    if (!accepts(key, LEAST[key])) continue;
    // Letting go of one large thing can make room again for those that went before it.
    for (const earlier of order.slice(0, position + 1).reverse()) {
      if (earlier === "hidden" || (earlier !== key && accepts(earlier, Infinity))) continue;
      raise(LEAST[earlier], (value) => accepts(earlier, value));
    }
    break;
  }

  // A foreign peer's identity can be of any length, and too long a trailer would lose the code as well.
  return (
    best ??
    within(
      shedder.shed(limits),
      Math.max(budget.bytes, SMALLEST_BUDGET + 2 * (options.pinned?.value.length ?? 0)),
    ) ??
    planStatus(shedder.shed({ ...limits, identities: 0 }), { ...options, service: "" }, Infinity)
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
