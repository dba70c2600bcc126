// Subclasses of one declared class share its identity. This process can tell them apart; the wire cannot.

import { attempt } from "../base/safe.js";
import {
  DECLARATION,
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
} from "../model/declaration.js";

/** Whether the value is of another branch of the declared class's subclasses than `Class`. */
export function isSiblingInstance(value: unknown, Class: unknown, declaration: Declaration): boolean {
  if (typeof Class !== "function") return false;
  const isSibling = (prototype: object): boolean =>
    prototype !== Class.prototype &&
    DECLARATION in prototype.constructor &&
    declarationOf(prototype.constructor) === declaration &&
    !isAbove(prototype, Class.prototype) &&
    !isAbove(Class.prototype, prototype);
  return attempt(() => isSibling(Object.getPrototypeOf(value))) === true;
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
