import { checkOptions } from "../base/check.js";
import { processState } from "../base/process-state.js";
import { runHook } from "../base/run-hook.js";
import { define, read } from "../base/safe.js";
import type { Declaration } from "../model/declaration.js";
import { attachLink, showIdentity } from "../model/error-object.js";
import { type Link, ownLink } from "../model/link.js";
import { limitStacks } from "../stack/limit-stacks.js";
import { captureStack, type EntryPoint, LocalTrace, planTrace } from "../stack/local-trace.js";
import { addKind, annotate, inherit } from "./annotate.js";
import type { Settings } from "./configure.js";
import { ANNOTATION_RULES, type CreateOptions } from "./options.js";

const state = /* @__PURE__ */ processState<{ settings: Settings }>();

let inOnCreate = false;

/** Gives a blank error its link, with what the options and the declaration add. `finishError` must follow. */
export function initError(
  error: Error,
  link: Link,
  options?: CreateOptions,
  declaration?: Declaration,
): void {
  if (options) annotate(link, options);
  if (declaration) inherit(link, declaration);
  if (options?.kind) addKind(link, options.kind);
  if (options?.cause !== undefined) define(error, "cause", options.cause);

  // Where the error that is wrapped or joined has a stack, the call site is enough.
  const stacked = nearestLocalLink(error, link)?.stacked === true;
  const keepsStack = link.trace !== undefined;
  link.trace ??= planTrace(options?.stack, link.below === undefined || !stacked);
  link.stacked = stacked || link.trace !== undefined;
  showIdentity(error, link);
  attachLink(error, link, keepsStack);
}

/**
 * Captures the error's stack and lets `onCreate` see it. The entry point calls this itself, since V8
 * charges as much for a frame that it skips as for one that it keeps. `spare` frames are captured
 * beyond those that are kept, where Node's own may come first.
 */
export function finishError(error: Error, entry: EntryPoint, spare = 0): void {
  const trace = ownLink(error)?.trace;
  if (trace instanceof LocalTrace) {
    const { owner, before } = limitStacks(trace.depth + trace.skip + spare);
    try {
      captureStack(trace.holder, entry);
    } finally {
      owner.stackTraceLimit = before;
    }
  }
  if (state.settings.onCreate && !inOnCreate) runOnCreate(error);
}

/** The nearest link below the error if this process made it, looking through a few errors of other libraries. */
function nearestLocalLink(error: Error, { members }: Link): Link | undefined {
  let below = members[0] ?? read(error, "cause");
  for (let i = 0; below != null && i < 8; i++, below = read(below, "cause")) {
    const link = ownLink(below);
    if (link) return link.stacked === undefined ? undefined : link;
  }
  return undefined;
}

function runOnCreate(error: Error): void {
  const link = ownLink(error);
  if (link === undefined || nearestLocalLink(error, link)) return;
  inOnCreate = true;
  try {
    runHook(() => {
      const added = runHook(() => state.settings.onCreate?.(error));
      if (!added) return;
      checkOptions("onCreate", added, ANNOTATION_RULES);
      annotate(link, added);
      if (added.kind) addKind(link, added.kind);
      showIdentity(error, link);
    });
  } finally {
    inOnCreate = false;
  }
}
