import { Builtin } from "../../gen/codec.js";
import { findInPrototypes, isObject, readString } from "../base/safe.js";
import type { EntryPoint } from "../stack/local-trace.js";
import type { Claim } from "./declaration.js";
import { nameForReason } from "./message.js";

/** JavaScript's error classes, in the order of the envelope's `Builtin`. */
const NAMES = [
  "Error",
  "TypeError",
  "RangeError",
  "SyntaxError",
  "ReferenceError",
  "EvalError",
  "URIError",
  "AggregateError",
  "SuppressedError",
];

/** `Error` stands in for a class that this engine lacks. */
export function builtinClass(builtin: number): EntryPoint {
  return Reflect.get(globalThis, NAMES[builtin] ?? "Error") ?? Error;
}

/** Goes by the names on the prototypes, which are the same in every realm. */
export function builtinOf(value: unknown): number {
  if (!isObject(value)) return Builtin.UNSPECIFIED;
  // TypeScript's and Babel's stand-in for the class is a plain Error of that name.
  if (readString(value, "name") === "SuppressedError") return Builtin.SUPPRESSED_ERROR;
  const found = findInPrototypes(value, (prototype) => {
    const index = NAMES.indexOf(readString(prototype, "name") ?? "");
    return index < 0 ? undefined : index;
  });
  return found ?? Builtin.UNSPECIFIED;
}

/** The name that goes without saying. */
export function defaultName(claims: readonly Claim[], builtin: number): string {
  return claims[0] ? nameForReason(claims[0].reason.slice(0, 128)) : (NAMES[builtin] ?? "Error");
}
