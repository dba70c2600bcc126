import { checkOptions, checkValue, STRING } from "../base/check.js";
import { define } from "../base/safe.js";
import { Code, codeText, isFault } from "../model/code.js";
import { nameClass } from "../model/error-object.js";
import { codeIn, httpText } from "../model/http-status.js";
import { newLink } from "../model/link.js";
import { limitStacks } from "../stack/limit-stacks.js";
import { finishError, initError } from "./init-error.js";
import { CREATE_RULES, type CreateOptions, isOptions } from "./options.js";

/**
 * An error with no identity. Public callers read its message only if it is given a status other
 * than UNKNOWN, INTERNAL and DATA_LOSS.
 */
export class RichError extends Error {
  constructor(message: string, options?: CreateOptions);
  /** An error from a status alone, with the standard text: `new RichError({ httpStatus: 404 })`. */
  constructor(options: CreateOptions);
  constructor(first: string | CreateOptions, second?: CreateOptions) {
    const bare = isOptions(first);
    const options = bare ? first : second;
    checkOptions("RichError", options, CREATE_RULES, options?.cause);
    if (!bare) checkValue("RichError", "message", first, STRING, options?.cause);
    const code = codeIn(options ?? {}) ?? Code.UNKNOWN;
    const standard = options?.httpStatus === undefined ? codeText(code) : httpText(options.httpStatus);
    const link = newLink(bare ? standard : first);
    if (bare || !isFault(code)) link.publicText = link.text;

    const { owner, before } = limitStacks(undefined);
    try {
      super(link.text);
    } finally {
      owner.stackTraceLimit = before;
    }
    if (new.target !== RichError && this.name === "RichError") define(this, "name", new.target.name);
    initError(this, link, options);
    finishError(this, new.target);
  }

  static {
    nameClass(RichError, "RichError");
  }
}
