import { attempt, define } from "../base/safe.js";
import type { ErrorConstructorLike } from "../declare/parse-declaration.js";
import { causeOf } from "../foreign/link-of.js";
import { DECLARATION, type Declaration, declarationOf } from "../model/declaration.js";
import { attachLink, blankError } from "../model/error-object.js";
import { type Fields, isComplete, pickFields } from "../model/fields.js";
import type { Link } from "../model/link.js";
import { messageOf } from "../model/message.js";
import { realError, StandIn } from "../model/stand-in.js";
import { fieldFromString } from "../wire/field-strings.js";
import { claimsOn } from "../wire/link-contents.js";
import { claimMatches, isInstance } from "./is.js";
import { visit } from "./visit.js";

/**
 * The first link that matches the class and has its required fields, as an instance of it. For a
 * received error the instance is made without running the constructor.
 */
export function as<T extends object>(err: unknown, Class: ErrorConstructorLike<T>): T | undefined {
  const declaration = typeof Class === "function" ? declarationOf(Class) : undefined;
  return visit(err, (link, value) => {
    if (declaration === undefined)
      return isInstance(realError(value), Class) ? (realError(value) as T) : undefined;
    const fields = fieldsFor(link, declaration);
    if (fields === undefined) return undefined;
    if (!StandIn.is(value) && isInstance(value, Class)) return value as T;
    const { revive } = declaration;
    return attempt(() => (revive ? revive(fields as never) : instantiate(Class, fields, link, value)) as T);
  });
}

function fieldsFor(link: Link, declaration: Declaration): Fields | undefined {
  for (const claim of claimsOn(link)) {
    if (!claimMatches(claim, declaration)) continue;
    const fields = pickFields(
      declaration.specs,
      claim.fields,
      claim.untyped ? fieldFromString : (value: unknown): unknown => value,
    );
    if (isComplete(declaration.specs, fields)) return fields;
  }
  return undefined;
}

/** It shares the link, so it answers every question as the link does and can be thrown on. */
function instantiate(Class: ErrorConstructorLike, fields: Fields, link: Link, value: unknown): Error {
  const error = blankError(Class, messageOf(value));
  if (Class.name) define(error, "name", Class.name);
  if (DECLARATION in Class) define(error, "fields", fields, true);
  else for (const [name, field] of Object.entries(fields)) define(error, name, field, true);
  // Whoever reads the link next must find real errors below it.
  if (link.passed || link.members.length + link.secondary.length > 0) realError(value);
  const cause = realError(causeOf(value, link));
  if (cause != null) define(error, "cause", cause);
  attachLink(error, link);
  return error;
}
