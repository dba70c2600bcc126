import { Builtin } from "../../gen/errwire/v1/envelope_pb.js";
import { fromPrototypes, isObject, readString } from "../declare/safe.js";
import type { Entry } from "../declare/trace.js";

/** In the order of the envelope's `Builtin`. */
const NAMES = ["", "Type", "Range", "Syntax", "Reference", "Eval", "URI", "Aggregate", "Suppressed"].map(
  (kind) => `${kind}Error`,
);

export function builtinName(builtin: Builtin): string {
  return NAMES[builtin] ?? "Error";
}

/** `Error` stands in for a class that this engine lacks. */
export function builtinClass(builtin: Builtin): Entry {
  return (globalThis as unknown as Record<string, Entry | undefined>)[builtinName(builtin)] ?? Error;
}

/** Goes by the names on the prototypes, which are the same in every realm. */
export function builtinOf(value: unknown): Builtin {
  if (!isObject(value)) return Builtin.UNSPECIFIED;
  // TypeScript's and Babel's stand-in for the class is a plain Error of that name.
  if (readString(value, "name") === "SuppressedError") return Builtin.SUPPRESSED_ERROR;
  const found = fromPrototypes(value, (prototype) => {
    const index = NAMES.indexOf(readString(prototype, "name") as string);
    return index < 0 ? undefined : index;
  });
  return found ?? Builtin.UNSPECIFIED;
}
