// Each public function that makes an error calls `prepare` and then `establish` itself. That keeps the
// frames above the capture few and small: V8 charges as much for one that it skips as for one that it keeps.

import { brand } from "./brand.js";
import { checkOptions } from "./check.js";
import type { Declaration } from "./declaration.js";
import { limitStacks } from "./limit-stacks.js";
import { type Link, ownLink } from "./link.js";
import { ANNOTATION_RULES, addKind, annotate, type CreateOptions, inherit } from "./options.js";
import { shared } from "./process-state.js";
import { define, read, runHook } from "./safe.js";
import { captureStack, type Entry, planTrace } from "./trace.js";

interface Making {
  readonly link: Link;
  readonly options: CreateOptions | undefined;
  readonly declaration?: Declaration;
  /** The error that a wrap, mask or join stands on. Where it has a stack, the call site is enough. */
  readonly wrapped?: unknown;
  /** Frames to capture beyond those that are kept, where Node's own may come first. */
  readonly spare?: number;
}

/** An error that lacks only its stack. */
export interface Draft<E> {
  readonly error: E;
  /** What to capture the stack on, if the error keeps one. */
  readonly holder: object | undefined;
  readonly limit: number;
  /** The link, if it is its chain's first in this process. */
  readonly first: Link | undefined;
}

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
    holder: trace?.holder,
    first: earlier ? undefined : link,
    limit: trace ? trace.depth + trace.skip + (spare ?? 0) : 0,
  };
}

/** The finished error, with its stack, after the process's hook has seen it. */
export function establish<E extends Error>({ error, holder, limit, first }: Draft<E>, entry: Entry): E {
  if (holder) {
    const { owner, before } = limitStacks(limit);
    try {
      captureStack(holder, entry);
    } finally {
      owner.stackTraceLimit = before;
    }
  }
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
  try {
    runHook(() => {
      const added = runHook(() => shared.settings.onCreate?.(error));
      if (!added) return;
      checkOptions("onCreate", added, ANNOTATION_RULES);
      annotate(link, added);
      if (added.kind) addKind(link, added.kind);
    });
  } finally {
    inHook = false;
  }
}
