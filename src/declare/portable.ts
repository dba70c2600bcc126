import { checkValue } from "../base/check.js";
import { isObject } from "../base/safe.js";
import { DECLARATION, portables } from "../model/declaration.js";
import type { FieldTypes, FieldValues } from "../model/fields.js";
import {
  CLASS_RULES,
  type DeclarationOptions,
  type ErrorConstructorLike,
  parseDeclaration,
} from "./parse-declaration.js";
import { RichError } from "./rich-error.js";

/** What `portable` takes. */
export interface PortableOptions<E, T extends FieldTypes> extends DeclarationOptions {
  /** The instance's properties that travel, and their types. Public callers read them. */
  readonly fields?: T | undefined;
  /** Makes the instance that `as` gives for a received error. A class with `#private` state needs it. */
  readonly revive?: ((fields: FieldValues<T>) => E) | undefined;
}

/**
 * Gives an identity to a class that somebody else wrote, and returns the class unchanged. Call it in
 * each process that throws or matches the class. Public callers do not get its messages.
 */
export function portable<C extends ErrorConstructorLike, const T extends FieldTypes = Record<never, never>>(
  Class: C,
  options: PortableOptions<InstanceType<C>, T>,
): C {
  checkValue("portable", "the class", Class, [
    isForeignClass,
    "another library's; use defineError for your own",
  ]);
  portables.set(Class.prototype, parseDeclaration("portable", options, CLASS_RULES));
  return Class;
}

function isForeignClass(Class: unknown): boolean {
  if (typeof Class !== "function" || !isObject(Class.prototype)) return false;
  return !(DECLARATION in Class) && Class !== RichError && !(Class.prototype instanceof RichError);
}
