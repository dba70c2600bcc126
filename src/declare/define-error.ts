import {
  checkOptions,
  checkValue,
  FUNCTION,
  isRecord,
  orFunction,
  type Rule,
  STRING,
} from "../base/check.js";
import { define } from "../base/safe.js";
import { DECLARATION, type Identity, type ReceivedStatus, type UserMessage } from "../model/declaration.js";
import { nameClass } from "../model/error-object.js";
import type { Fields, FieldTypes, FieldValues, Flat } from "../model/fields.js";
import { newLink } from "../model/link.js";
import { nameForReason } from "../model/message.js";
import { ErrorTrace } from "../stack/error-trace.js";
import { limitStacks } from "../stack/limit-stacks.js";
import { isOwnStackEnough } from "../stack/local-trace.js";
import { addClaim } from "./annotate.js";
import { addMatcher } from "./children.js";
import type { Identified } from "./identified.js";
import { finishError, initError } from "./init-error.js";
import { CREATE_RULES, type CreateOptions, USER_MESSAGE } from "./options.js";
import { CLASS_RULES, type DeclarationOptions, parseDeclaration, setDefaults } from "./parse-declaration.js";
import { noteSubclass } from "./subclasses.js";
import { writeMessage, writeUserMessage } from "./write-text.js";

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

/**
 * What `defineError` gives: an `ErrorClass` that knows its reason. `Init` is what the constructor takes,
 * and `OptionalInit` what it takes if no field is required.
 */
export interface DeclaredClass<F, Reason extends string = string, Init = F, OptionalInit = Init>
  extends Identity {
  readonly reason: Reason;
  new (
    ...args: Record<never, never> extends Init
      ? [fields?: OptionalInit, options?: CreateOptions]
      : [fields: Init, options?: CreateOptions]
  ): DeclaredError<F> & Identified<Reason>;
}

/** The first argument of a class without fields. Options go second: `new Busy({}, { retryAfter: 300 })`. */
export interface NoFields extends Partial<Record<keyof CreateOptions, undefined>> {
  // biome-ignore lint/suspicious/noExplicitAny: with `unknown`, a value whose type is an interface would not fit
  readonly [other: string]: any;
}

/** The fields, of which those with a default may be left out. */
export type WithDefaults<F, Defaulted extends keyof F> = [Defaulted] extends [never]
  ? F
  : Flat<Omit<F, Defaulted> & { readonly [K in Defaulted]?: F[K] | undefined }>;

/** The declaration of a class whose `userMessage` is fixed. */
export interface DefineErrorOptions<
  T extends FieldTypes,
  Reason extends string = string,
  Defaulted extends keyof FieldValues<T> = never,
> extends DeclarationOptions {
  readonly reason: Reason;
  /** Values for fields that the constructor is not given, or that an older sender lacks. */
  readonly defaults?: Pick<FieldValues<T>, Defaulted> | undefined;
  /** Each field's type. Public callers read the fields. */
  readonly fields?: T | undefined;
  /** Public callers read it. */
  readonly message: string | ((fields: FieldValues<T>) => string);
  /** Makes the instance that `as` gives for a received error. A class with `#private` state needs it. */
  readonly revive?: ((fields: FieldValues<T>) => Error) | undefined;
  /**
   * Recognises this error where a server sends it without an identity. A truthy result is a match,
   * an object supplies the fields by name, and a throw is no match.
   */
  readonly matches?: ((status: ReceivedStatus) => unknown) | undefined;
}

/** What `defineError` takes. */
export interface ErrorClassOptions<
  T extends FieldTypes,
  Reason extends string = string,
  Defaulted extends keyof FieldValues<T> = never,
> extends Omit<DefineErrorOptions<T, Reason, Defaulted>, "userMessage"> {
  /** Text for an end user. Default, and where the function gives none or throws: the parent's. */
  readonly userMessage?: UserMessage | ((fields: FieldValues<T>) => UserMessage | undefined) | undefined;
}

const MESSAGE: Rule = /* @__PURE__ */ orFunction(STRING, "a string or a function of the fields");

/**
 * Declares a class of errors with typed fields, to use as it is or to extend. Throws a TypeError if
 * the declaration is wrong. The constructor converts or drops a field of the wrong type rather than throw.
 */
export function defineError<
  const T extends FieldTypes = Record<never, never>,
  const Reason extends string = string,
  Defaulted extends keyof FieldValues<T> = never,
>(
  options: ErrorClassOptions<T, Reason, Defaulted>,
): DeclaredClass<
  FieldValues<T>,
  Reason,
  WithDefaults<FieldValues<T>, Defaulted>,
  [keyof T] extends [never] ? NoFields : WithDefaults<FieldValues<T>, Defaulted>
> {
  const declaration = parseDeclaration("defineError", options, {
    message: MESSAGE,
    userMessage: orFunction(USER_MESSAGE, `${USER_MESSAGE[1]}, or a function of the fields that gives one`),
    matches: FUNCTION,
    ...CLASS_RULES,
    defaults: [isRecord, "an object such as { limit: 0 }"],
  });
  setDefaults(declaration.specs, options.defaults ?? {});
  const { domain, reason, message, userMessage, matches } = options;
  checkValue("defineError", "message", message, MESSAGE);
  if (typeof userMessage === "function") {
    const inherited = declaration.userMessageFor;
    declaration.userMessageFor = (fields): UserMessage | undefined =>
      writeUserMessage(fields, declaration.specs, userMessage) ?? inherited?.(fields);
  }
  const textFor = (fields: Fields): string =>
    typeof message === "string" ? message : (writeMessage(fields, declaration.specs, message) ?? reason);
  if (matches) addMatcher(declaration, { declaration, matches, textFor });
  const name = nameForReason(reason);

  class Declared extends Error {
    declare fields: Fields;

    constructor(given?: unknown, createOptions?: CreateOptions) {
      checkOptions(name, createOptions, CREATE_RULES, createOptions?.cause);
      const link = newLink("");
      const fields = addClaim(link, declaration, given);
      link.publicText = link.message = link.text = textFor(fields);

      const keepsStack = isOwnStackEnough(createOptions);
      const { owner, before } = limitStacks(keepsStack ? Error.stackTraceLimit : undefined);
      try {
        super(link.text);
      } finally {
        owner.stackTraceLimit = before;
      }
      if (new.target !== Declared && new.target.name !== name && this.name === name)
        define(this, "name", new.target.name || name);
      if (keepsStack) link.trace = new ErrorTrace(this);
      initError(this, link, createOptions, declaration);
      this.fields = fields;
      noteSubclass(declaration, new.target);
      finishError(this, new.target);
    }
  }

  nameClass(Declared, name);
  define(Declared, DECLARATION, declaration);
  return Object.assign(Declared, { domain, reason }) as never;
}
