import { checkOptions, checkValue, FUNCTION, STRING } from "../base/check.js";
import { define } from "../base/safe.js";
import type { Code } from "../model/code.js";
import { DECLARATION, type Declaration, type Identity, type ReceivedStatus } from "../model/declaration.js";
import { attachLink, blankError, showIdentity } from "../model/error-object.js";
import { type Link, newLink } from "../model/link.js";
import { nameForReason } from "../model/message.js";
import { inherit } from "./annotate.js";
import { addMatcher } from "./children.js";
import type { Occurrence, ReasonKey } from "./identified.js";
import { finishError, initError } from "./init-error.js";
import { CREATE_RULES, type CreateOptions } from "./options.js";
import { type DeclarationOptions, parseDeclaration } from "./parse-declaration.js";

/** An error without frames that every request shares, to throw, wrap and compare. Leave `Key` to its default. */
export interface Sentinel<Reason extends string = string, Key = ReasonKey<Reason>>
  extends Readonly<Error>,
    Identity {
  readonly reason: keyof Key & string;
  /** UNKNOWN if it was declared without one. */
  readonly code: Code;
  /** A new error of this identity, with a stack. Public callers read its message. */
  create(message?: string, options?: CreateOptions): Occurrence<keyof Key & string>;
}

/** What `sentinel` takes. */
export interface SentinelOptions<Reason extends string = string> extends DeclarationOptions {
  readonly reason: Reason;
  readonly message: string;
  /** Recognises this error where a server sends it without an identity. A truthy result is a match, and a throw none. */
  readonly matches?: ((status: ReceivedStatus) => unknown) | undefined;
}

/** Declares an error that has no fields. Throws a TypeError if the declaration is wrong. */
export function sentinel<const Reason extends string = string>(
  options: SentinelOptions<Reason>,
): Sentinel<Reason> {
  const declaration = parseDeclaration("sentinel", options, { message: STRING, matches: FUNCTION });
  const { reason, message, matches } = options;
  checkValue("sentinel", "message", message, STRING);
  declaration.message = message;
  if (matches) addMatcher(declaration, { declaration, matches, textFor: () => message });
  const name = nameForReason(reason);

  function create(text: string = message, createOptions?: CreateOptions): Error {
    checkValue("create", "message", text, STRING, createOptions?.cause);
    checkOptions("create", createOptions, CREATE_RULES, createOptions?.cause);
    const error = newOccurrence(declaration, text, createOptions);
    finishError(error, create);
    return error;
  }

  // It is not frozen, since loggers and frameworks write to errors. errwire reads nothing but its link.
  const error = blankError<Sentinel<Reason>>(Error, message);
  const link = linkFor(declaration, message);
  link.sentinelName = name;
  inherit(link, declaration);
  attachLink(error, link);
  showIdentity(error, link);
  define(error, "name", name);
  define(error, "create", create);
  Object.defineProperty(error, DECLARATION, { value: declaration });
  // Sentry skips an error that has its mark, and would report a sentinel only once.
  Object.defineProperty(error, "__sentry_captured__", { get: () => undefined, set: () => {} });
  return error;
}

/** A new error of a sentinel's identity, which lacks only its stack. */
export function newOccurrence(declaration: Declaration, text: string, options?: CreateOptions): Error {
  const error = blankError(Error, text);
  define(error, "name", nameForReason(declaration.reason));
  initError(error, linkFor(declaration, text), options, declaration);
  return error;
}

function linkFor(declaration: Declaration, text: string): Link {
  const link = newLink(text);
  link.publicText = text;
  link.claims = [declaration.claim];
  return link;
}
