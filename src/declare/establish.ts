// Each public function that makes an error calls `prepare`, `captureStack` and `establish`, in that
// order. It captures in its own frame, and keeps that frame small, because V8 charges as much for a
// frame that it skips as for one that it keeps.

import { brand } from "./brand.js";
import { checkOptions } from "./check.js";
import type { Declaration } from "./declaration.js";
import { type Link, ownLink } from "./link.js";
import { ANNOTATION_RULES, addKind, annotate, type CreateOptions, inherit } from "./options.js";
import { shared } from "./process-state.js";
import { define, read, runHook } from "./safe.js";
import { limitStacks, planTrace } from "./trace.js";

interface Making {
  readonly link: Link;
  readonly options: CreateOptions | undefined;
  readonly declaration?: Declaration;
  /** The error that a wrap, mask or join stands on. Where it has a stack, the call site is enough. */
  readonly wrapped?: unknown;
  /** Frames to capture beyond those that are kept, where Node's own may come first. */
  readonly spare?: number;
}

/** An error that lacks only its stack. While there is one, `Error.stackTraceLimit` is set for it. */
export interface Draft<E> {
  readonly error: E;
  /** What to capture the stack on. */
  readonly holder: object;
  readonly limit: number | undefined;
  /** The link, if it is its chain's first in this process. */
  readonly first: Link | undefined;
}

/** Takes the captures of errors that keep no stack. */
const NOWHERE = {};

let inHook = false;

/** Gives a blank error its link and its options. */
export function prepare<E extends Error>(
  error: E,
  { link, options, declaration, wrapped, spare }: Making,
): Draft<E> {
  if (options) annotate(link, options);
  if (declaration) inherit(link, declaration);
  if (options?.kind) addKind(link, options.kind);
  if (options?.cause !== undefined) define(error, "cause", options.cause);

  const earlier = madeHere(wrapped ?? options?.cause);
  const trace = planTrace(options?.stack, wrapped === undefined || !earlier?.stacked);
  link.trace = trace;
  link.stacked = trace !== undefined || earlier?.stacked === true;
  brand(error, link);
  return {
    error,
    holder: trace?.holder ?? NOWHERE,
    first: earlier ? undefined : link,
    limit: limitStacks(trace && trace.depth + trace.skip + (spare ?? 0)),
  };
}

/** The finished error, after the process's hook has seen it. */
export function establish<E extends Error>({ error, limit, first }: Draft<E>): E {
  limitStacks(limit);
  if (first && shared.settings.onCreate && !inHook) runOnCreate(error, first);
  return error;
}

/** The nearest link that this process made, looking through a few errors of other libraries. */
function madeHere(error: unknown): Link | undefined {
  for (let i = 0, at = error; at != null && i < 8; i++, at = read(at, "cause")) {
    const link = ownLink(at);
    if (link) return link.stacked === undefined ? undefined : link;
  }
  return undefined;
}

function runOnCreate(error: Error, link: Link): void {
  inHook = true;
  runHook(() => {
    const added = runHook(() => shared.settings.onCreate?.(error));
    if (!added) return;
    checkOptions("onCreate", added, ANNOTATION_RULES);
    annotate(link, added);
    if (added.kind) addKind(link, added.kind);
  });
  inHook = false;
}
