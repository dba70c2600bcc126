import { blankError, brand } from "../declare/brand.js";
import {
  DECLARATION,
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
} from "../declare/declaration.js";
import { type Fields, isComplete, pickFields } from "../declare/fields.js";
import type { Link } from "../declare/link.js";
import { messageOf } from "../declare/message.js";
import { attempt, define } from "../declare/safe.js";
import { claimsOn } from "../decode/contents.js";
import { fieldFromString } from "../decode/field-strings.js";
import { causeOf } from "../decode/link-of.js";
import { claimMatches, isInstance } from "./is.js";
import { visit } from "./visit.js";

/**
 * The first link that matches the class and has its required fields, as an instance of it. For a
 * received error the instance is made without running the constructor.
 */
export function as<T extends object>(err: unknown, Class: ErrorConstructorLike<T>): T | undefined {
  const declaration = typeof Class === "function" ? declarationOf(Class) : undefined;
  return visit(err, (link, value) => {
    if (declaration === undefined) return isInstance(value, Class) ? (value as T) : undefined;
    const fields = fieldsFor(link, declaration);
    if (fields === undefined) return undefined;
    if (isInstance(value, Class)) return value as T;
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
  const cause = causeOf(value, link);
  if (cause != null) define(error, "cause", cause);
  brand(error, link);
  return error;
}
