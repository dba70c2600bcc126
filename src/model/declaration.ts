import type { UnknownField } from "@bufbuild/protobuf";
import { processState } from "../base/process-state.js";
import type { Code } from "./code.js";
import type { Detail } from "./detail.js";
import type { FieldSpec, Fields, FieldTypes } from "./fields.js";

/** What an error is, as in `google.rpc.ErrorInfo`. */
export interface Identity {
  /** Who defines the error, such as "users.example.com". */
  readonly domain: string;
  /** Which of that domain's errors it is, such as "USER_NOT_FOUND". */
  readonly reason: string;
}

/** An identity that a link carries, with what comes along. */
export interface Claim extends Identity {
  /** Aliases and ancestors. */
  readonly also: readonly Identity[];
  readonly fields: Fields | undefined;
  /** The fields' declared types, in the process that declared them. */
  readonly types?: FieldTypes | undefined;
  /** The fields are a bare ErrorInfo's strings. */
  readonly untyped?: boolean;
  readonly unknownFields?: UnknownField[] | undefined;
}

/** Text that is fit for an end user. A bare string is taken to be "en-US". */
export type UserMessage = string | { readonly locale: string; readonly message: string };

/** Any class. */
export type ErrorConstructorLike<T = object> = abstract new (...args: never[]) => T;

/** A checked declaration. Like a link, it is shared between copies of errwire. */
export interface Declaration extends Identity {
  /** What it matches as a target: its identity, its aliases, and the children that were added. */
  readonly names: Identity[];
  /** What its errors carry, before any fields. */
  readonly claim: Claim;
  readonly specs: readonly FieldSpec[];
  readonly code: Code | undefined;
  readonly httpStatus: number | undefined;
  readonly userMessage: UserMessage | undefined;
  /** Comes before `userMessage`, which other copies expect to be text. Never throws. */
  userMessageFor?: ((fields: Fields | undefined) => UserMessage | undefined) | undefined;
  readonly retryAfter: number | undefined;
  readonly revive: ((fields: never) => object) | undefined;
  /** A sentinel's text. */
  message?: string;
  /** What a public caller reads of a portable class's instance. Never throws. */
  publicMessageOf?: (instance: object) => string | undefined;
  /** As a target, it also matches any link that has its code. */
  matchesCode?: boolean;
  /** The lowest subclass that has had an instance, until two siblings have been warned of. */
  subclass?: ErrorConstructorLike | "warned";
  readonly parent?: Declaration | undefined;
  /** Its own `matches`, and those of its children. */
  matchers?: Matcher[];
}

/** What `matches` gets: a received error that has no identity and nothing below it. The questions read it too. */
export interface ReceivedStatus {
  readonly code: Code;
  readonly message: string;
  readonly details: readonly Detail[];
}

/** A declaration's `matches`. */
export interface Matcher {
  readonly declaration: Declaration;
  readonly matches: (status: ReceivedStatus) => unknown;
  /** The declared message. Never throws. */
  readonly textFor: (fields: Fields) => string;
}

export const BUILT_IN_DOMAIN = "errwire";

export const DECLARATION: unique symbol = /* @__PURE__ */ Symbol.for("errwire.declaration");

/** What `portable` has declared, by the class's prototype, so that the class stays as its author wrote it. */
export const portables: WeakMap<object, Declaration> = /* @__PURE__ */ sharedPortables();

function sharedPortables(): WeakMap<object, Declaration> {
  return processState<{ portables: WeakMap<object, Declaration> }>().portables;
}

/** The declaration behind a sentinel or a declared class. */
export function declarationOf(target: unknown): Declaration | undefined {
  try {
    const own = (target as { [DECLARATION]?: Declaration } | undefined)?.[DECLARATION];
    if (typeof own?.reason === "string") return own;
    return typeof target === "function" ? portables.get(target.prototype) : undefined;
  } catch {
    return undefined;
  }
}

export function claimMatches(claim: Claim, { names }: Declaration): boolean {
  for (const name of names) {
    if (isSameIdentity(name, claim)) return true;
    for (const other of claim.also) if (isSameIdentity(name, other)) return true;
  }
  return false;
}

export function isSameIdentity(a: Identity, b: Identity): boolean {
  return a.reason === b.reason && a.domain === b.domain;
}
