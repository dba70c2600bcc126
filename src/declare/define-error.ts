import { checkOptions, checkValue, type Rule } from "./check.js";
import { CLASS_RULES, claim, DECLARATION, type DeclarationOptions, declare } from "./declaration.js";
import { type Draft, establish, prepare } from "./establish.js";
import type { Fields, FieldTypes, FieldValues } from "./fields.js";
import { limitStacks } from "./limit-stacks.js";
import { type Identity, type Link, newLink } from "./link.js";
import { nameForReason } from "./message.js";
import { CREATE_RULES, type CreateOptions } from "./options.js";
import { attempt, define } from "./safe.js";
import type { Entry } from "./trace.js";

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
  const declaration = declare("defineError", options, { message: MESSAGE, ...CLASS_RULES });
  const { domain, reason, message } = options;
  checkValue("defineError", "message", message, MESSAGE);
  const name = nameForReason(reason);

  function linkFor(given: unknown, createOptions: CreateOptions | undefined): Link {
    checkOptions(name, createOptions, CREATE_RULES, createOptions?.cause);
    const link = newLink("");
    const fields = claim(link, declaration, given);
    const text = typeof message === "string" ? message : attempt(() => `${message(fields as never)}`);
    link.publicText = link.message = link.text = text ?? reason;
    return link;
  }

  function draftOf(error: Declared, Class: Entry, link: Link, createOptions?: CreateOptions): Draft<Error> {
    error.fields = link.claims[0]?.fields as Fields;
    if (Class.name !== name && error.name === name) define(error, "name", Class.name || name);
    return prepare(error, { link, options: createOptions, declaration });
  }

  class Declared extends Error {
    declare fields: Fields;

    constructor(given?: unknown, createOptions?: CreateOptions) {
      const link = linkFor(given, createOptions);
      const { owner, before } = limitStacks(undefined);
      try {
        super(link.text);
      } finally {
        owner.stackTraceLimit = before;
      }
      establish(draftOf(this, new.target, link, createOptions), new.target);
    }
  }

  Object.defineProperty(Declared, "name", { value: name });
  define(Declared.prototype, "name", name);
  define(Declared, DECLARATION, declaration);
  return Object.assign(Declared, { domain, reason }) as unknown as ErrorClass<FieldValues<T>>;
}
