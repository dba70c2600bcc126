import { MAX_EDGES, MAX_LINKS } from "../base/limits.js";
import { causeOf, linkOf } from "../foreign/link-of.js";
import type { Link } from "../model/link.js";

/** The values that a walk has been to. Most errors have three links or fewer, which need no set. */
class Seen {
  #first: unknown;
  #second: unknown;
  #third: unknown;
  #others: Set<unknown> | undefined;
  size = 0;

  /** False if the value was there already. */
  add(value: unknown): boolean {
    if (value === this.#first || value === this.#second || value === this.#third || this.#others?.has(value))
      return false;
    if (this.size === 0) this.#first = value;
    else if (this.size === 1) this.#second = value;
    else if (this.size === 2) this.#third = value;
    else this.#others = (this.#others ?? new Set()).add(value);
    this.size++;
    return true;
  }
}

/** Returned by a visitor to pass over what is below the link. */
export const SKIP: unique symbol = /* @__PURE__ */ Symbol();

/**
 * Calls `ask` on each link in walk order, once, until it gives an answer other than `undefined`.
 * Masks hide what is below them unless `unmask` is set. A value may be a stand-in: only what
 * `realError` gives for it may be handed to a user.
 */
export function visit<T>(
  err: unknown,
  ask: (link: Link, value: unknown) => T | typeof SKIP | undefined,
  unmask = false,
): T | undefined {
  const seen = new Seen();
  let pending: unknown[] | undefined;
  let edges = 0;

  for (let next = err; next != null; next ??= pending?.pop()) {
    const value = next;
    next = undefined;
    if (!seen.add(value)) continue;
    if (seen.size > MAX_LINKS + 1) break;

    const link = linkOf(value);
    const answer = ask(link, value);
    if (answer === SKIP) continue;
    if (answer !== undefined) return answer;
    const passed = unmask ? undefined : link.passed;
    const others = passed ?? link.members;
    for (let i = others.length - 1; i >= 0 && edges++ < MAX_EDGES; i--) {
      pending ??= [];
      pending.push(others[i]);
    }
    if (!passed) next = causeOf(value, link);
  }
  return undefined;
}

/** What `take` gives for every link, in walk order. */
export function gather<T>(
  err: unknown,
  take: (link: Link, value: unknown) => readonly T[],
  unmask = false,
): T[] {
  const all: T[] = [];
  function add(link: Link, value: unknown): void {
    for (const item of take(link, value)) all.push(item);
  }
  visit(err, add, unmask);
  return all;
}
