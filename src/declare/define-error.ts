import { checkOptions, checkValue, type Rule } from "../base/check.js";
import { attempt, define } from "../base/safe.js";
import { DECLARATION, type Identity } from "../model/declaration.js";
import type { Fields, FieldTypes, FieldValues } from "../model/fields.js";
import { newLink } from "../model/link.js";
import { nameForReason } from "../model/message.js";
import { limitStacks } from "../stack/limit-stacks.js";
import { addClaim } from "./annotate.js";
import { finishError, initError } from "./init-error.js";
import { CREATE_RULES, type CreateOptions } from "./options.js";
import { CLASS_RULES, type DeclarationOptions, parseDeclaration } from "./parse-declaration.js";

/** An instance of a class from `defineError`. */
export interface DeclaredError<F> extends Error {
  readonly fields: F;
}

/** A class from `defineError`. */
export interface ErrorClass<F> extends Identity {
  new (
    ...args: Record<never, never> extends F
      ? [fields?: F, options?: CreateOptions]
      : [fields: F, options?: CreateOptions]
  ): DeclaredError<F>;
}

/** What `defineError` takes. */
export interface DefineErrorOptions<T extends FieldTypes> extends DeclarationOptions {
  /** Each field's type. Public callers read the fields. */
  readonly fields?: T | undefined;
  /** Public callers read it. */
  readonly message: string | ((fields: FieldValues<T>) => string);
  /** Makes the instance that `as` gives for a received error. A class with `#private` state needs it. */
  readonly revive?: ((fields: FieldValues<T>) => Error) | undefined;
}

const MESSAGE: Rule = [
  (value: unknown): boolean => typeof value === "string" || typeof value === "function",
  "a string or a function of the fields",
];

/**
 * Declares a class of errors with typed fields, to use as it is or to extend. Throws a TypeError if
 * the declaration is wrong. The constructor drops a field of the wrong type rather than throw.
 */
export function defineError<const T extends FieldTypes = Record<never, never>>(
  options: DefineErrorOptions<T>,
): ErrorClass<FieldValues<T>> {
  const declaration = parseDeclaration("defineError", options, { message: MESSAGE, ...CLASS_RULES });
  const { domain, reason, message } = options;
  checkValue("defineError", "message", message, MESSAGE);
  const name = nameForReason(reason);

  class Declared extends Error {
    declare fields: Fields;

    constructor(given?: unknown, createOptions?: CreateOptions) {
      checkOptions(name, createOptions, CREATE_RULES, createOptions?.cause);
      const link = newLink("");
      const fields = addClaim(link, declaration, given);
      const text = typeof message === "string" ? message : attempt(() => `${message(fields as never)}`);
      link.publicText = link.message = link.text = text ?? reason;

      const { owner, before } = limitStacks(undefined);
      try {
        super(link.text);
      } finally {
        owner.stackTraceLimit = before;
      }
      this.fields = fields;
      if (new.target.name !== name && this.name === name) define(this, "name", new.target.name || name);
      initError(this, link, createOptions, declaration);
      finishError(this, new.target);
    }
  }

  Object.defineProperty(Declared, "name", { value: name });
  define(Declared.prototype, "name", name);
  define(Declared, DECLARATION, declaration);
  return Object.assign(Declared, { domain, reason }) as unknown as ErrorClass<FieldValues<T>>;
}
