import { checkOptions, checkValue, STRING } from "../base/check.js";
import { define } from "../base/safe.js";
import { DECLARATION, type Declaration, type Identity } from "../model/declaration.js";
import { attachLink, blankError } from "../model/error-object.js";
import { type Link, newLink } from "../model/link.js";
import { nameForReason } from "../model/message.js";
import { inherit } from "./annotate.js";
import { finishError, initError } from "./init-error.js";
import { CREATE_RULES, type CreateOptions } from "./options.js";
import { type DeclarationOptions, parseDeclaration } from "./parse-declaration.js";

/** A frozen error without frames, to throw, wrap and compare. */
export interface Sentinel extends Readonly<Error>, Identity {
  /** A new error of this identity, with a stack. Public callers read its message. */
  create(message?: string, options?: CreateOptions): Error;
}

/** What `sentinel` takes. */
export interface SentinelOptions extends DeclarationOptions {
  readonly message: string;
}

/**
 * pino tags each error that it logs with a symbol, which throws on a frozen object. An assignment
 * reaches the prototype before it fails, so this one accepts symbols and stores nothing.
 */
const PROTOTYPE: object = new Proxy(Object.create(Error.prototype), {
  set: (_target, key) => typeof key === "symbol",
});

/** Declares an error that has no fields. Throws a TypeError if the declaration is wrong. */
export function sentinel(options: SentinelOptions): Sentinel {
  const declaration = parseDeclaration("sentinel", options, { message: STRING });
  const { domain, reason, message } = options;
  checkValue("sentinel", "message", message, STRING);
  declaration.message = message;
  const name = nameForReason(reason);

  function create(text: string = message, createOptions?: CreateOptions): Error {
    checkValue("create", "message", text, STRING, createOptions?.cause);
    checkOptions("create", createOptions, CREATE_RULES, createOptions?.cause);
    const error = blankError(Error, text);
    define(error, "name", name);
    initError(error, linkFor(declaration, text), createOptions, declaration);
    finishError(error, create);
    return error;
  }

  const link = linkFor(declaration, message);
  inherit(link, declaration);
  const error = Object.assign(blankError(Error, message), { domain, reason });
  attachLink(error, link);
  define(error, "name", name);
  define(error, "create", create);
  define(error, DECLARATION, declaration);
  return Object.freeze(Object.setPrototypeOf(error, PROTOTYPE));
}

function linkFor(declaration: Declaration, text: string): Link {
  const link = newLink(text);
  link.publicText = text;
  link.claims = [declaration.claim];
  return link;
}
