import type { Code } from "../model/code.js";

/**
 * What can be read on every declared error. Each member takes its type from a pair of accessors whose
 * setter accepts anything, which lets a subclass declare its own member of that name, of any type.
 */
export interface Identified<Reason extends string = string> {
  readonly domain: this["~domain"];
  readonly reason: this["~reason"];
  /** The error's own gRPC code; UNKNOWN if it has none. `codeOf` also looks below it. */
  readonly code: this["~code"];

  /** @deprecated Only a type. Use `domain`. */
  get "~domain"(): string;
  set "~domain"(value: unknown);
  /** @deprecated Only a type. Use `reason`. */
  get "~reason"(): Reason;
  set "~reason"(value: unknown);
  /** @deprecated Only a type. Use `code`. */
  get "~code"(): Code;
  set "~code"(value: unknown);
}

/**
 * Holds a reason as a key. Two of these are assignable to each other, but neither is a subtype of the other.
 * So `let kind = ErrA; kind = ErrB` compiles, and `[ErrA, ErrB]` still has both reasons.
 */
export type ReasonKey<Reason extends string> = { [Key in Reason | 0]?: 0 };

/**
 * An error from a sentinel's `create`. A variable of this type can hold a plain error or another occurrence too.
 * Leave `Key` to its default.
 */
export interface Occurrence<Reason extends string = string, Key = ReasonKey<Reason>>
  extends Error,
    OptionalIdentity<keyof Key & string> {}

/** Members that are marked optional, so that any error fits, but are always there and read without `undefined`. */
export type OptionalIdentity<Reason> = {
  // TypeScript adds no `undefined` to an optional member that may be `void`. No value is of this `void`.
  readonly [Key in keyof { domain?: 0; reason?: 0; code?: 0 }]:
    | { domain: string; reason: Reason; code: Code }[Key]
    // biome-ignore lint/suspicious/noConfusingVoidType: `undefined` would vanish from the intersection too early
    | (void & { none: 0 } & { none: 1 });
};
