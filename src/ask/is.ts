import { type Claim, type Declaration, declarationOf, type Identity } from "../model/declaration.js";
import { codeIn } from "../model/http-status.js";
import type { Link } from "../model/link.js";
import { realError } from "../model/stand-in.js";
import { claimsOn } from "../wire/link-contents.js";
import { visit } from "./visit.js";

/**
 * Whether any link of the error matches the target. A sentinel or a declared class matches by
 * identity, in any process. Any other class matches by `instanceof`, and any other value by `===`.
 */
export function is(err: unknown, target: unknown): boolean {
  const declaration = declarationOf(target);
  return visit(err, (link, value) => linkMatches(link, value, target, declaration) || undefined) === true;
}

/** Whether this one link matches. `declaration` is the target's. */
export function linkMatches(link: Link, value: unknown, target: unknown, declaration?: Declaration): boolean {
  if (declaration === undefined) return realError(value) === target || isInstance(realError(value), target);
  if (declaration.matchesCode && (codeIn(link) ?? link.fallbackCode) === declaration.code) return true;
  for (const claim of claimsOn(link)) if (claimMatches(claim, declaration)) return true;
  return false;
}

export function claimMatches(claim: Claim, { names }: Declaration): boolean {
  for (const name of names) {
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
