import { attempt } from "../base/safe.js";
import { isSiblingInstance } from "../declare/subclasses.js";
import { UnreadStatus } from "../foreign/unread-status.js";
import { claimMatches, type Declaration, declarationOf } from "../model/declaration.js";
import { codeIn } from "../model/http-status.js";
import type { Link } from "../model/link.js";
import { realError } from "../model/stand-in.js";
import { claimsOn } from "../wire/link-contents.js";
import { matchesOn } from "./matches.js";
import { codeOf } from "./status-of.js";
import { visit } from "./visit.js";
import { warnOfWrongTarget } from "./wrong-target.js";

/**
 * Whether any link of the error matches the target, or any of a list of targets. A sentinel or a declared
 * class matches by identity, in any process, or by its `matches`. A `Code` matches `codeOf(err)`, any other
 * class matches by `instanceof`, and any other value by `===`.
 */
export function is(err: unknown, target: unknown): boolean {
  const declaration = declarationOf(target);
  if (declaration === undefined && isCodeOrAnyOf(err, target)) return true;
  const matches = (link: Link, value: unknown): true | undefined =>
    linkMatches(link, value, target, declaration) ||
    // Most questions about a call's error end here, before its envelope is read.
    (declaration && UnreadStatus.is(link.carried) && link.carried.firstMatches(declaration)) ||
    undefined;
  const found = visit(err, matches) === true;
  if (!found && declaration === undefined) warnOfWrongTarget("is", err, target);
  return found;
}

function isCodeOrAnyOf(err: unknown, target: unknown): boolean {
  if (typeof target === "number") return codeOf(err) === target;
  return attempt(() => Array.isArray(target) && target.some((item) => is(err, item))) === true;
}

/** Whether this one link matches. `declaration` is the target's. */
export function linkMatches(link: Link, value: unknown, target: unknown, declaration?: Declaration): boolean {
  if (declaration === undefined) return realError(value) === target || isInstance(realError(value), target);
  if (declaration.matchesCode && (codeIn(link) ?? link.fallbackCode) === declaration.code) return true;
  if (!claimsOn(link).some((claim) => claimMatches(claim, declaration))) {
    return declaration.matchers !== undefined && matchesOn(link, value, declaration).length > 0;
  }
  // Where the target is the lowest subclass that has had an instance, no sibling has had one.
  return declaration.subclass === target || !isSiblingInstance(value, target, declaration);
}

export function isInstance(value: unknown, target: unknown): boolean {
  return typeof target === "function" && attempt(() => value instanceof target) === true;
}
