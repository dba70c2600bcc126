import { checkValue, listOf, type Rule } from "../base/check.js";
import {
  claimMatches,
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
  type Identity,
  isSameIdentity,
  type Matcher,
} from "../model/declaration.js";

export const DECLARED: Rule = [declarationOf, "a sentinel or a declared class"];

export const IDENTITIES: Rule = /* @__PURE__ */ listOf(
  ({ domain, reason }: Identity) => typeof domain === "string" && typeof reason === "string",
  "a list of { domain, reason }",
);

/**
 * Makes `parent`, as a target, match these children also where only their own identity arrives, as from
 * a Go or Python server. Generated catalogs call it.
 */
export function addChildren(parent: Error | ErrorConstructorLike, children: readonly Identity[]): void {
  checkValue("addChildren", "the parent", parent, DECLARED);
  checkValue("addChildren", "the children", children, IDENTITIES);
  const names = declarationOf(parent)?.names ?? [];
  for (const child of children.map(identityOf)) {
    if (!names.some((name) => isSameIdentity(name, child))) names.push(child);
  }
  for (const matcher of children.flatMap((child) => declarationOf(child)?.matchers ?? [])) {
    addMatcher(declarationOf(parent), matcher);
  }
}

/** Makes the declaration and its ancestors, as targets, ask the matcher. A child is asked before its parent. */
export function addMatcher(declaration: Declaration | undefined, matcher: Matcher): void {
  for (let target = declaration; target !== undefined; target = target.parent) {
    target.matchers ??= [];
    const { matchers } = target;
    if (matchers.includes(matcher)) continue;
    const above = matchers.findIndex((other) => claimMatches(matcher.declaration.claim, other.declaration));
    matchers.splice(above < 0 ? matchers.length : above, 0, matcher);
  }
}

/** A sentinel's is read from its declaration, since a logger may have written to it. */
export function identityOf(item: Identity): Identity {
  const { domain, reason } = declarationOf(item) ?? item;
  return { domain, reason };
}
