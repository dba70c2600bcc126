// Subclasses of one declared class share its identity. This process can tell them apart; the wire cannot.

import { checkValue } from "../base/check.js";
import { attempt } from "../base/safe.js";
import {
  DECLARATION,
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
  type Identity,
  isSameIdentity,
} from "../model/declaration.js";
import { addMatcher } from "./matchers.js";
import { DECLARED, IDENTITIES, identityOf } from "./parse-declaration.js";

/** Whether the value is of another branch of the declared class's subclasses than `Class`. */
export function isSiblingInstance(value: unknown, Class: unknown, declaration: Declaration): boolean {
  if (typeof Class !== "function") return false;
  try {
    const prototype: object = Object.getPrototypeOf(value);
    return (
      prototype !== Class.prototype &&
      DECLARATION in prototype.constructor &&
      declarationOf(prototype.constructor) === declaration &&
      !isAbove(prototype, Class.prototype) &&
      !isAbove(Class.prototype, prototype)
    );
  } catch {
    return false;
  }
}

/** Warns, once for a declaration, when instances of two sibling subclasses have been made. */
export function noteSubclass(declaration: Declaration, Class: ErrorConstructorLike): void {
  const { subclass } = declaration;
  if (subclass === Class || subclass === "warned") return;
  if (subclass === undefined || isAbove(subclass.prototype, Class.prototype)) {
    declaration.subclass = Class;
  } else if (!isAbove(Class.prototype, subclass.prototype)) {
    declaration.subclass = "warned";
    const text =
      `errwire: ${subclass.name} and ${Class.name} are both ${declaration.domain}/${declaration.reason}, so another ` +
      "process cannot tell them apart; declare each with defineError, and give them a common `parent`";
    attempt(() => console.warn("%s", text));
  }
}

function isAbove(ancestor: object, prototype: object): boolean {
  return Object.prototype.isPrototypeOf.call(ancestor, prototype);
}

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
