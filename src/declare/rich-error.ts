import { checkOptions, checkValue, isRecord, STRING } from "./check.js";
import { Code, codeText, isFault } from "./code.js";
import { establish, prepare } from "./establish.js";
import { codeIn, httpText } from "./http-status.js";
import { limitStacks } from "./limit-stacks.js";
import { newLink } from "./link.js";
import { CREATE_RULES, type CreateOptions } from "./options.js";
import { define } from "./safe.js";

/**
 * An error with no identity. Public callers read its message only if it is given a status other
 * than UNKNOWN, INTERNAL and DATA_LOSS.
 */
export class RichError extends Error {
  constructor(message: string, options?: CreateOptions);
  /** An error from a status alone, with the standard text: `new RichError({ httpStatus: 404 })`. */
  constructor(options: CreateOptions);
  constructor(first: string | CreateOptions, second?: CreateOptions) {
    const bare = isRecord(first) && !(first instanceof Error);
    const options = bare ? (first as CreateOptions) : second;
    checkOptions("RichError", options, CREATE_RULES, options?.cause);
    if (!bare) checkValue("RichError", "message", first, STRING, options?.cause);
    const code = codeIn(options ?? {}) ?? Code.UNKNOWN;
    const standard = options?.httpStatus === undefined ? codeText(code) : httpText(options.httpStatus);
    const link = newLink(bare ? standard : (first as string));
    if (bare || !isFault(code)) link.publicText = link.text;

    const { owner, before } = limitStacks(undefined);
    try {
      super(link.text);
    } finally {
      owner.stackTraceLimit = before;
    }
    if (new.target !== RichError && this.name === "RichError") define(this, "name", new.target.name);
    establish(prepare(this, { link, options }), new.target);
  }

  static {
    define(RichError.prototype, "name", "RichError");
  }
}
