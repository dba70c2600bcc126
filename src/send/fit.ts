import { MAX_BYTES } from "../base/limits.js";
import { attempt } from "../base/safe.js";
import type { Tree } from "../model/tree.js";
import { isReadable, planStatus, type StatusPlan, type WriteOptions } from "../wire/status-writer.js";
import type { Budget } from "./budget.js";
import { Shedder } from "./shed.js";
import { LEAST, SHEDDING_ORDER, type SheddingStep, UNLIMITED } from "./shedding-steps.js";

/** Room for a code and the longest identity that can be declared, however gRPC counts them. */
export const SMALLEST_BUDGET = 1024;

/** A status past this many budgets is not measured to its end, so that no step costs more than a few of them. */
const FAR_OVER = 4;

/** Each try copies the tree, so one of more links than this is first thinned. */
const MANY_LINKS = 10_000;

/** One value of a limit, and the bytes that the status takes with it: `Infinity` if it is far over. */
interface Point {
  readonly value: number;
  readonly bytes: number;
}

/**
 * Plans as much of the tree as fits, by sizes alone: nothing is encoded. The code and the first identity
 * go out even if nothing fits.
 */
export function fit(tree: Tree, options: WriteOptions, budget: Budget): StatusPlan {
  const room = Math.min(budget.bytes, FAR_OVER * MAX_BYTES);
  let best: StatusPlan | undefined;
  /** Keeps the plan if it takes no more than `limit`, and a reader would take it. */
  function measure(nodes: Tree, limit = room): number {
    const plan = attempt(() => planStatus(nodes, options, FAR_OVER * limit));
    const bytes = plan ? budget.sizeOf(plan) : Infinity;
    if (plan === undefined || bytes > limit) return bytes;
    if (!isReadable(plan)) return Infinity;
    best = plan;
    return bytes;
  }
  let bytesBefore = measure(tree);
  if (best) return best;

  const shedder = new Shedder(tree.length > Math.max(room, MANY_LINKS) ? thinned(tree, room) : tree);
  const limits = { ...UNLIMITED };
  /** Keeps the new limit if the status fits with it. */
  function tryLimit(step: SheddingStep, value: number): Point {
    const before = limits[step];
    limits[step] = value;
    const bytes = measure(shedder.shed(limits));
    if (bytes > room) limits[step] = before;
    return { value, bytes };
  }
  /** Raises a limit, from its least, as far as fits. */
  function raise(step: SheddingStep, bytesAtLeast: number, bytesWhole: number): number {
    const over = { value: Math.min(shedder.most[step], FAR_OVER * room), bytes: bytesWhole };
    return largestWithin(room, { value: LEAST[step], bytes: bytesAtLeast }, over, (value) =>
      tryLimit(step, value),
    );
  }

  const taken: SheddingStep[] = [];
  for (const step of SHEDDING_ORDER) {
    if (shedder.most[step] <= LEAST[step]) continue;
    limits[step] = LEAST[step];
    let { bytes } = tryLimit(step, LEAST[step]);
    if (bytes > room) {
      bytesBefore = bytes;
      if (step !== "hidden") taken.unshift(step);
      continue;
    }
    bytes = raise(step, bytes, bytesBefore);
    // Letting go of one large thing can make room again for those that went before it.
    for (const earlier of taken) {
      const whole = tryLimit(earlier, Infinity).bytes;
      bytes = whole <= room ? whole : raise(earlier, bytes, whole);
    }
    break;
  }
  if (best) return best;

  // A foreign peer's identity can be of any length, and too long a trailer would lose the code as well.
  measure(shedder.shed(limits), Math.max(room, SMALLEST_BUDGET + 2 * (options.pinned?.value.length ?? 0)));
  return (
    best ?? planStatus(shedder.shed({ ...limits, identities: 0 }), { ...options, service: "" }, Infinity)
  );
}

/** Without what could not fit in so many bytes, whatever else were shed. */
function thinned(tree: Tree, room: number): Tree {
  const claims = tree.reduce((count, node) => count + node.claims.length, 0);
  const identities = claims > room ? room : Infinity;
  return new Shedder(tree).shed({ ...UNLIMITED, hidden: 0, links: room, details: room, identities });
}

/**
 * Closes in on the largest value that fits, and gives its bytes. Sizes grow about in line with a limit, so
 * the line between the two known points is nearly the answer. Where it proves not to be, the gap is halved.
 */
function largestWithin(
  room: number,
  fitting: Point,
  over: Point,
  tryValue: (value: number) => Point,
): number {
  let [low, high] = [fitting, over];
  for (let tries = 1; high.value - low.value > 1; tries++) {
    const trustsLine = high.bytes < Infinity && (tries <= 4 || tries % 2 === 0);
    const share = trustsLine ? (room - low.bytes) / (high.bytes - low.bytes) : 0.5;
    const point = tryValue(low.value + Math.max(1, Math.floor(share * (high.value - low.value))));
    if (point.bytes <= room) low = point;
    else high = point;
  }
  return low.bytes;
}
