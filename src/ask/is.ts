import { type Declaration, declarationOf } from "../declare/declaration.js";
import { codeIn } from "../declare/http-status.js";
import { type Claim, type Identity, LINK, type Link } from "../declare/link.js";
import { claimsOn } from "../decode/contents.js";
import { visit } from "./visit.js";

/**
 * Whether any link of the error matches the target. A sentinel or a declared class matches by
 * identity, in any process. Any other class matches by `instanceof`, and any other value by `===`.
 */
export function is(err: unknown, target: unknown): boolean {
  const declaration = declarationOf(target);
  let rest = err;
  try {
    // Most errors are a short chain of errwire's own, which needs none of a walk's bookkeeping.
    for (let i = 0; i < 8 && rest != null; i++) {
      const link = (rest as { [LINK]?: Link })[LINK];
      if (link?.format !== 1 || link.passed || link.members.length > 0) break;
      if (matches(link, rest, target, declaration)) return true;
      rest = (rest as Error).cause;
    }
  } catch {
    // The walk copes with whatever threw.
  }
  return rest != null && walkMatches(rest, target, declaration);
}

function walkMatches(err: unknown, target: unknown, declaration: Declaration | undefined): boolean {
  const ask = (link: Link, value: unknown): true | undefined => {
    // Where a call's ErrorInfo matches, its envelope need not be decoded.
    const first = link.remote?.first;
    return (
      (first && declaration && claimMatches(first, declaration)) ||
      matches(link, value, target, declaration) ||
      undefined
    );
  };
  return visit(err, ask) === true;
}

/** Whether this one link matches. `declaration` is the target's. */
export function matches(link: Link, value: unknown, target: unknown, declaration?: Declaration): boolean {
  if (declaration === undefined) return value === target || isInstance(value, target);
  if (declaration.matchesCode && (codeIn(link) ?? link.fallbackCode) === declaration.code) return true;
  const claims = claimsOn(link);
  for (let i = 0; i < claims.length; i++) if (claimMatches(claims[i] as Claim, declaration)) return true;
  return false;
}

export function claimMatches(claim: Claim, { names }: Declaration): boolean {
  for (let i = 0; i < names.length; i++) {
    const name = names[i] as Identity;
    if (same(name, claim)) return true;
    for (const other of claim.also) if (same(name, other)) return true;
  }
  return false;
}

export function isInstance(value: unknown, target: unknown): boolean {
  try {
    return typeof target === "function" && value instanceof target;
  } catch {
    return false;
  }
}

function same(a: Identity, b: Identity): boolean {
  return a.reason === b.reason && a.domain === b.domain;
}
