import type { Trailer } from "../../foreign/trailers.js";
import { type Tree, visibleNodes } from "../../model/tree.js";
import type { Exit } from "./answer.js";

/** JavaScript's timers fire at once for a longer delay. */
const MAX_DELAY = 0x7fff_ffff;

/** The `retryAfter` that this process set. A gRPC client with a retry policy waits that long. */
export function delayTrailer(view: Tree, { delayHeader }: Exit): Trailer | undefined {
  if (delayHeader === undefined || view.every((node) => node.retryAfter === undefined)) return undefined;
  const delay = visibleNodes(view).find((node) => node.retryAfter !== undefined)?.retryAfter;
  if (delay === undefined) return undefined;
  const milliseconds = Math.min(Math.ceil(delay), MAX_DELAY);
  return [delayHeader, `${delayHeader === "retry-after" ? Math.ceil(milliseconds / 1000) : milliseconds}`];
}

/** It takes the place of the handler's own, since a client ignores two. A pushback such as -1 forbids a retry, and stays. */
export function withDelay(trailers: readonly Trailer[], delay: Trailer | undefined): readonly Trailer[] {
  if (delay === undefined) return trailers;
  const forbids = ([name, value]: Trailer): boolean =>
    name === "grpc-retry-pushback-ms" && !/^\d+$/.test(`${value}`);
  return trailers.some(forbids) ? trailers : [...trailers.filter(([name]) => name !== delay[0]), delay];
}
