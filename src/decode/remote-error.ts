import { Builtin } from "../../gen/errwire/v1/envelope_pb.js";
import { blankError, brand, neutralise } from "../declare/brand.js";
import type { Claim, Link, Origin, Trace } from "../declare/link.js";
import { nameForReason } from "../declare/message.js";
import type { Frame } from "../declare/parse-stack.js";
import { define } from "../declare/safe.js";
import { builtinClass, builtinName } from "./built-in-classes.js";

/** The name that goes without saying. */
export function defaultName(claims: readonly Claim[], builtin: Builtin): string {
  return claims[0] ? nameForReason(claims[0].reason.slice(0, 128)) : builtinName(builtin);
}

/** A real error for a decoded link. */
export function remoteError(link: Link, builtin: Builtin, name: string, cause?: Error): Error {
  const error = blankError<Error & Record<string, unknown>>(
    builtinClass(builtin),
    link.message,
    cause && { cause },
  );
  if (error.name !== name) define(error, "name", name);
  const claim = link.claims[0];
  if (claim) {
    // For loggers, which show an error's own properties.
    error.domain = claim.domain;
    error.reason = claim.reason;
    if (claim.fields && Object.keys(claim.fields).length > 0) error.fields = claim.fields;
  }
  if (builtin === Builtin.SUPPRESSED_ERROR) {
    define(error, "error", link.members[0]);
    define(error, "suppressed", link.members[1]);
  } else if (link.members.length > 0 || builtin === Builtin.AGGREGATE_ERROR) {
    define(error, "errors", link.members);
  }
  brand(error, link);
  return error;
}

/** Frames from another process, which are unpacked when somebody asks. */
export class RemoteTrace implements Trace {
  readonly remote = true;

  constructor(
    readonly origin: Origin | undefined,
    readonly frames: () => readonly Frame[],
  ) {}

  text(): string {
    const service = this.origin?.service;
    const lines = this.frames().map((frame) => `at ${frameText(frame)}`);
    if (service || (this.origin && lines.length > 0))
      lines.unshift(`--- in ${service || "another process"} ---`);
    return lines.map((line) => `\n    ${neutralise(line)}`).join("");
  }
}

/** As V8 writes it. */
export function frameText(frame: Frame): string {
  const place = `${frame.file}:${frame.line}:${frame.column}`;
  return frame.function ? `${frame.function} (${place})` : place;
}
