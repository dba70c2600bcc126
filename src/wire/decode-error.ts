import { define } from "../base/safe.js";

/** What `decode` throws for bytes that are not an encoded error, or are past its limits. */
export class DecodeError extends Error {
  static {
    define(DecodeError.prototype, "name", "DecodeError");
  }
}

export function refuse(why: string): never {
  throw new DecodeError(`errwire: cannot decode an error: ${why}`);
}
