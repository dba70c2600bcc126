import { brand } from "./brand.js";
import { checkOptions } from "./check.js";
import type { Declaration } from "./declaration.js";
import { type Link, ownLink } from "./link.js";
import { ANNOTATION_RULES, addKind, annotate, type CreateOptions, inherit } from "./options.js";
import { shared } from "./process-state.js";
import { define, read, runHook } from "./safe.js";
import { type Entry, limitStacks, planTrace } from "./trace.js";

interface Making {
  readonly link: Link;
  readonly entry: Entry;
  readonly options: CreateOptions | undefined;
  readonly declaration?: Declaration;
  /** The error that a wrap, mask or join stands on. Where it has a stack, the call site is enough. */
  readonly wrapped?: unknown;
  /** Frames to capture beyond those that are kept, where Node's own may come first. */
  readonly spare?: number;
}

let inHook = false;

/** Turns a blank error into one made in this process: options, stack and the process's hook. */
export function establish(error: Error, { link, entry, options, declaration, wrapped, spare }: Making): void {
  if (options) annotate(link, options);
  if (declaration) inherit(link, declaration);
  if (options?.kind) addKind(link, options.kind);
  if (options?.cause !== undefined) define(error, "cause", options.cause);

  const earlier = madeHere(wrapped ?? options?.cause);
  const full = wrapped === undefined || !earlier?.stacked;
  const trace = planTrace(options?.stack, full);
  if (trace) {
    const limit = limitStacks(trace.depth + trace.skip + (spare ?? 0));
    try {
      Error.captureStackTrace(trace, entry);
    } catch {
      // An engine without captureStackTrace. Its first two frames are this function and the entry.
      define(trace, "stack", new Error().stack?.split("\n").slice(2).join("\n"));
    }
    limitStacks(limit);
  }
  link.trace = trace;
  link.stacked = trace !== undefined || earlier?.stacked === true;
  brand(error, link);
  if (!earlier && shared.settings.onCreate && !inHook) runOnCreate(error, link);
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
