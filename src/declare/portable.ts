import { checkValue, orFunction, type Rule, STRING } from "../base/check.js";
import { runHook } from "../base/run-hook.js";
import { isObject } from "../base/safe.js";
import { DECLARATION, type ErrorConstructorLike, portables } from "../model/declaration.js";
import type { FieldTypes, FieldValues } from "../model/fields.js";
import { CLASS_RULES, type DeclarationOptions, parseDeclaration } from "./parse-declaration.js";
import { RichError } from "./rich-error.js";

/** What `portable` takes. */
export interface PortableOptions<E, T extends FieldTypes> extends DeclarationOptions {
  /** The instance's properties that travel, and their types. Public callers read them. */
  readonly fields?: T | undefined;
  /** The text that public callers get in place of the instance's own message. Default: the code's fixed text. */
  readonly message?: string | ((instance: E) => string) | undefined;
  /** Makes the instance that `as` gives for a received error. A class with `#private` state needs it. */
  readonly revive?: ((fields: FieldValues<T>) => E) | undefined;
}

const MESSAGE: Rule = /* @__PURE__ */ orFunction(STRING, "a string or a function of the instance");

const FOREIGN_CLASS: Rule = [isForeignClass, "another library's; use defineError for your own"];

/**
 * Gives an identity to a class that somebody else wrote, and returns the class unchanged. Call it in
 * each process that throws or matches the class. Public callers do not get its own messages.
 */
export function portable<C extends ErrorConstructorLike, const T extends FieldTypes = Record<never, never>>(
  Class: C,
  options: PortableOptions<InstanceType<C>, T>,
): C {
  checkValue("portable", "the class", Class, FOREIGN_CLASS);
  const declaration = parseDeclaration("portable", options, { ...CLASS_RULES, message: MESSAGE });
  const { message } = options;
  declaration.publicMessageOf = (instance): string | undefined => {
    const text =
      typeof message === "function" ? runHook(() => message(instance as InstanceType<C>)) : message;
    return typeof text === "string" ? text : undefined;
  };
  portables.set(Class.prototype, declaration);
  return Class;
}

function isForeignClass(Class: unknown): boolean {
  if (typeof Class !== "function" || !isObject(Class.prototype)) return false;
  return !(DECLARATION in Class) && Class !== RichError && !(Class.prototype instanceof RichError);
}
