import type { Trailer } from "../../foreign/trailers.js";
import { type Tree, visibleNodes } from "../../model/tree.js";
import type { Answer, Exit } from "./answer.js";

/** JavaScript's timers fire at once for a longer delay. */
const MAX_DELAY = 2 ** 31 - 1;

/** The `retryAfter` that this process set. A gRPC client with a retry policy waits that long. */
export function delayTrailer(view: Tree, { delayHeader }: Exit): Trailer | undefined {
  if (delayHeader === undefined || view.every((node) => node.retryAfter === undefined)) return undefined;
  const delay = visibleNodes(view).find((node) => node.retryAfter !== undefined)?.retryAfter;
  if (delay === undefined) return undefined;
  const milliseconds = Math.min(Math.ceil(delay), MAX_DELAY);
  return [delayHeader, `${delayHeader === "retry-after" ? Math.ceil(milliseconds / 1000) : milliseconds}`];
}

/** A value that the handler set itself wins, such as -1 for "do not retry". An earlier adapter's does not. */
export function withDelay(
  trailers: readonly Trailer[],
  delay: Trailer | undefined,
  earlier: readonly Answer[],
): readonly Trailer[] {
  if (delay === undefined) return trailers;
  const isDelay = ([name]: Trailer): boolean => name === delay[0];
  const own = trailers.find(isDelay)?.[1];
  if (own !== undefined && earlier.every((answer) => answer.delay?.[1] !== own)) return trailers;
  return [...trailers.filter((trailer) => !isDelay(trailer)), delay];
}
