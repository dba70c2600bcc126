import type { UnknownField } from "@bufbuild/protobuf";
import { NONE } from "../base/safe.js";
import type { Trace } from "../stack/frame.js";
import type { Code } from "./code.js";
import type { Claim } from "./declaration.js";
import type { Detail, UnpackedDetail } from "./detail.js";
import type { Fields } from "./fields.js";

/** Where a link's own text goes: before the message below it, after it, or in its place. */
export type Mode = "prepend" | "append" | "replace";

/** Another process. Links made in the same one share the object. */
export interface Origin {
  readonly service: string;
  readonly unknownFields?: UnknownField[] | undefined;
}

/** What a link says, apart from where it stands in the tree. */
export interface LinkContent {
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
  /** Milliseconds, as this process set them. A received RetryInfo is among the details. */
  retryAfter: number | undefined;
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
export interface Link extends LinkContent {
  readonly format: 1;
  /** The message that `text` was composed with. */
  below: string | undefined;
  userMessage: { readonly locale: string; readonly message: string } | undefined;
  /** Details that are packed only when somebody reads them, since that takes most of protobuf-es. */
  unpacked: readonly UnpackedDetail[] | undefined;
  /** The error inside a transport's error, its stand-in, or its unread status. `causeOf` gives it in place of `.cause`. */
  carried: unknown;
  members: readonly unknown[];
  secondary: readonly unknown[];
  /** Set on a mask: the errors that stay visible. */
  passed: readonly unknown[] | undefined;
  /** Set on a sentinel. Every request shares it and libraries write to it, so only its link counts. */
  sentinelName: string | undefined;
  /** On an error made here: whether it, or one below it, holds a full stack. */
  stacked: boolean | undefined;
}

export const LINK: unique symbol = /* @__PURE__ */ Symbol.for("errwire.link");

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
    retryAfter: undefined,
    trace: undefined,
    origin: undefined,
    status: undefined,
    truncated: false,
    unknownFields: undefined,
    unpacked: undefined,
    carried: undefined,
    members: NONE,
    secondary: NONE,
    passed: undefined,
    sentinelName: undefined,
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
