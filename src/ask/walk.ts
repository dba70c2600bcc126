import { attempt } from "../base/safe.js";
import { causeOf } from "../foreign/link-of.js";
import type { Link } from "../model/link.js";
import { realError } from "../model/stand-in.js";
import { gather, visit } from "./visit.js";

/** What `walk` and `rootCause` take. */
export interface WalkOptions {
  /** Look behind masks. For debugging: what a mask hides is not part of any contract. */
  readonly unmask?: boolean | undefined;
}

/** Every link of the error once: outermost first, depth first. */
export function walk(err: unknown, options?: WalkOptions): unknown[] {
  return gather(err, (_link, value) => [realError(value)], options?.unmask);
}

/** The first link for which the predicate is true. A predicate that throws counts as false. */
export function find<T>(err: unknown, predicate: (link: unknown) => link is T): T | undefined;
export function find(err: unknown, predicate: (link: unknown) => boolean): unknown;
export function find(err: unknown, predicate: (link: unknown) => boolean): unknown {
  return visit(err, (_link, value) =>
    attempt(() => predicate(realError(value))) ? realError(value) : undefined,
  );
}

/** The first link that has nothing below it. For a join, that is its first member's root cause. */
export function rootCause(err: unknown, options?: WalkOptions): unknown {
  let last = err;
  function stopAtLeaf(link: Link, value: unknown): true | undefined {
    last = value;
    const passed = options?.unmask ? undefined : link.passed;
    const isLeaf = passed ? passed.length === 0 : link.members.length === 0 && causeOf(value, link) == null;
    return isLeaf || undefined;
  }
  visit(err, stopAtLeaf, options?.unmask);
  return realError(last);
}
