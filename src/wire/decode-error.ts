import { nameClass } from "../model/error-object.js";

/** What `decode` throws for bytes that are not an encoded error, or are past its limits. */
export class DecodeError extends Error {
  static {
    nameClass(DecodeError, "DecodeError");
  }
}

export function refuse(why: string): never {
  throw new DecodeError(`errwire: cannot decode an error: ${why}`);
}
