import type { UnknownField } from "@bufbuild/protobuf";
import type { Code } from "./code.js";
import type { Fields, FieldTypes } from "./fields.js";
import type { Mode } from "./message.js";
import type { Frame } from "./parse-stack.js";

/** What an error is, as in `google.rpc.ErrorInfo`. */
export interface Identity {
  /** Who defines the error, such as "users.example.com". */
  readonly domain: string;
  /** Which of that domain's errors it is, such as "USER_NOT_FOUND". */
  readonly reason: string;
}

/** A packed protobuf message, as in `google.protobuf.Any`. */
export interface Detail {
  readonly typeUrl: string;
  readonly value: Uint8Array;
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

/** A stack that is formatted and parsed only on demand. */
export interface Trace {
  /** Its paths came over the wire. */
  readonly remote?: true;
  frames(): readonly Frame[];
  /** What follows the first line of `.stack`. */
  text(): string;
}

/** Another process. Links made in the same one share the object. */
export interface Origin {
  readonly service: string;
  readonly unknownFields?: UnknownField[] | undefined;
}

/** An error that is decoded when somebody first needs it. */
export interface Remote {
  /** Its first identity, where that is known without decoding it. */
  readonly first?: Claim | undefined;
  /** Its link, where there is only one and so nothing to decode. */
  readonly lone?: Link | undefined;
  error(): Error;
}

/** What a link says, apart from where it stands in the tree. */
export interface Content {
  /** Its own part of `message`. */
  text: string;
  mode: Mode;
  message: string;
  /** What a public caller may read. */
  publicText: string | undefined;
  claims: readonly Claim[];
  code: Code | undefined;
  httpStatus: number | undefined;
  /** An abort's or a timeout's code, which counts only where none was set. */
  fallbackCode: Code | undefined;
  fields: Fields | undefined;
  details: readonly Detail[];
  hints: readonly string[];
  trace: Trace | undefined;
  /** Undefined for this process. */
  origin: Origin | undefined;
  /** Set on a transport's own error: one that a handler wrote, or one that a client delivered. */
  status: "plain" | "delivered" | undefined;
  truncated: boolean;
  unknownFields: UnknownField[] | undefined;
}

/**
 * All that errwire knows of one error in a chain. Its own errors carry theirs; for other values one
 * is derived. Every installed copy reads the others' links, so members are only ever added.
 */
export interface Link extends Content {
  readonly format: 1;
  /** The message that `text` was composed with. */
  below: string | undefined;
  userMessage: { readonly locale: string; readonly message: string } | undefined;
  /** What a transport's error holds. It takes the place of `.cause`. */
  remote: Remote | undefined;
  members: readonly unknown[];
  secondary: readonly unknown[];
  /** Set on a mask: the errors that stay visible. */
  passed: readonly unknown[] | undefined;
  /** On an error made here: whether it, or one below it, holds a full stack. */
  stacked: boolean | undefined;
}

export const LINK: unique symbol = Symbol.for("errwire.link");

export const NONE: readonly never[] = [];

export function newLink(text: string): Link {
  return {
    format: 1,
    text,
    mode: "replace",
    message: text,
    below: undefined,
    publicText: undefined,
    claims: NONE,
    code: undefined,
    httpStatus: undefined,
    fallbackCode: undefined,
    fields: undefined,
    details: NONE,
    userMessage: undefined,
    hints: NONE,
    trace: undefined,
    origin: undefined,
    status: undefined,
    truncated: false,
    unknownFields: undefined,
    remote: undefined,
    members: NONE,
    secondary: NONE,
    passed: undefined,
    stacked: undefined,
  };
}

/** The link of an error that some copy of errwire made. */
export function ownLink(value: unknown): Link | undefined {
  try {
    const link = (value as { [LINK]?: Link } | undefined)?.[LINK];
    return link?.format === 1 ? link : undefined;
  } catch {
    return undefined;
  }
}
