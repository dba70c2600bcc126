import { claimMatches, type Declaration, type Matcher } from "../model/declaration.js";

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
