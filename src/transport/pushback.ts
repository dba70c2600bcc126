import { type Tree, visibleNodes } from "../model/tree.js";
import { fieldSize } from "../send/budget.js";

/** A gRPC client with a retry policy waits this long in place of its own backoff. */
export const PUSHBACK_KEY = "grpc-retry-pushback-ms";

/** JavaScript's timers fire at once for a longer delay. */
const MAX_DELAY = 2 ** 31 - 1;

/** The `retryAfter` that this process set, in whole milliseconds. */
export function pushbackOf(view: Tree): number | undefined {
  if (view.every((node) => node.retryAfter === undefined)) return undefined;
  const delay = visibleNodes(view).find((node) => node.retryAfter !== undefined)?.retryAfter;
  return delay === undefined ? undefined : Math.min(Math.ceil(delay), MAX_DELAY);
}

export function sizeOfPushback(pushback: number | undefined): number {
  return pushback === undefined ? 0 : fieldSize(PUSHBACK_KEY, `${pushback}`.length);
}
