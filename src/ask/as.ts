import { attempt, define, isObject, NONE } from "../base/safe.js";
import type { Sentinel } from "../declare/sentinel.js";
import { isSiblingInstance, noteSubclass } from "../declare/subclasses.js";
import { causeOf, linkOf } from "../foreign/link-of.js";
import type { Code } from "../model/code.js";
import {
  claimMatches,
  DECLARATION,
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
  isSameIdentity,
} from "../model/declaration.js";
import { attachLink, blankError, ownCode, showIdentity } from "../model/error-object.js";
import { type Fields, pickFields } from "../model/fields.js";
import { jsonOf } from "../model/json.js";
import { LINK, type Link, ownLink } from "../model/link.js";
import { messageOf, nameForReason } from "../model/message.js";
import { realError, StandIn } from "../model/stand-in.js";
import { fieldFromString } from "../wire/field-strings.js";
import { claimsOn } from "../wire/link-contents.js";
import { isInstance, linkMatches } from "./is.js";
import { matchesOn } from "./matches.js";
import { visit } from "./visit.js";
import { warnOfWrongTarget } from "./wrong-target.js";

/** What `as` gives for one target of a list. */
export type Match<Target> =
  Target extends ErrorConstructorLike<infer Instance>
    ? Instance
    : Target extends Sentinel
      ? Error & { readonly domain: string; readonly reason: Target["reason"]; readonly code: Code }
      : never;

/**
 * The first link that matches the class and has its required fields, as an instance of it. For a
 * received error the instance is made without running the constructor.
 */
export function as<T extends object>(err: unknown, Class: ErrorConstructorLike<T>): T | undefined;
/**
 * The first link that matches any of the sentinels and classes, for a `switch` on its `reason`. That is
 * the target's reason, also where the link is a child of it. On one link, the earlier target wins.
 */
export function as<const Targets extends readonly (Sentinel | ErrorConstructorLike)[]>(
  err: unknown,
  targets: Targets,
): Match<Targets[number]> | undefined;
export function as(err: unknown, target: unknown): unknown {
  const listed = attempt((): unknown[] | undefined => (Array.isArray(target) ? [...target] : undefined));
  const targets = listed ?? (isClass(target) ? [target] : NONE);
  const found = visit(err, (link, value) => {
    for (const item of targets) {
      const match = attempt(() =>
        isClass(item) ? asInstance(link, value, item) : asSentinel(link, value, item),
      );
      if (match !== undefined) return match;
    }
    return undefined;
  });
  if (found === undefined) for (const item of listed ?? [target]) warnOfWrongTarget("as", err, item);
  return found;
}

function isClass(target: unknown): target is ErrorConstructorLike {
  return typeof target === "function";
}

function asSentinel(link: Link, value: unknown, target: unknown): unknown {
  const declaration = declarationOf(target);
  if (declaration === undefined || !linkMatches(link, value, target, declaration)) return undefined;
  if (ownLink(value) && showsAs(declaration, link, Object(value))) return value;
  const error = errorSharing(link, value, Error, nameForReason(declaration.reason));
  showIdentity(error, link, declaration);
  return error;
}

/** Whether the error reads as the target. A child does not, nor does a sentinel that a logger has changed. */
function showsAs(declaration: Declaration, link: Link, error: Sentinel): boolean {
  return (
    isSameIdentity(declaration, error) && error.code === ownCode(link) && error.message === messageOf(error)
  );
}

function asInstance(link: Link, value: unknown, Class: ErrorConstructorLike): unknown {
  const declaration = declarationOf(Class);
  if (declaration === undefined) return isInstance(realError(value), Class) ? realError(value) : undefined;
  const fields = fieldsFor(link, value, declaration);
  if (fields === undefined || isSiblingInstance(value, Class, declaration)) return undefined;
  if (!StandIn.is(value) && isInstance(value, Class)) return value;
  if (declaration.revive) return asReceived(declaration.revive(fields as never), link);

  const error = errorSharing(link, value, Class, Class.name);
  if (DECLARATION in Class) {
    noteSubclass(declaration, Class);
    showIdentity(error, link, declaration);
    define(error, "fields", fields, true);
  } else {
    for (const [name, field] of Object.entries(fields)) define(error, name, field, true);
    // The fields have a `toJSON` where they hold a bigint.
    if ("toJSON" in fields && !("toJSON" in error)) define(error, "toJSON", () => jsonOf(fields));
  }
  return error;
}

/** What `revive` makes of a received error is still the upstream's when it is thrown on. */
function asReceived(revived: unknown, { origin, trace }: Link): unknown {
  if (origin && isObject(revived))
    attempt(() => define(revived, LINK, { ...linkOf(revived), origin, trace }));
  return revived;
}

function fieldsFor(link: Link, value: unknown, declaration: Declaration): Fields | undefined {
  const claims = claimsOn(link).filter((claim) => claimMatches(claim, declaration));
  for (const match of matchesOn(link, value, declaration)) claims.push(...match.claims);
  for (const claim of claims) {
    const fields = pickFields(declaration.specs, claim.fields, claim.untyped ? fieldFromString : undefined);
    if (declaration.specs.every(({ name, optional }) => optional || Object.hasOwn(fields, name)))
      return fields;
  }
  return undefined;
}

/** A new error with the same link, so that it answers every question as the link does and can be thrown on. */
function errorSharing(link: Link, value: unknown, Class: ErrorConstructorLike, name: string): Error {
  // Whoever reads the link next must find real errors below it.
  if (link.passed || link.members.length + link.secondary.length > 0) realError(value);
  const cause = realError(causeOf(value, link));
  const error = blankError(Class, messageOf(value), cause == null ? undefined : { cause });
  if (name) define(error, "name", name);
  attachLink(error, link);
  return error;
}
