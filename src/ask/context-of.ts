import * as codec from "../../gen/codec.js";
import { NONE, put } from "../base/safe.js";
import type { Frame } from "../stack/frame.js";
import { claimsOn, detailsOn, retryDelayIn } from "../wire/link-contents.js";
import { firstOf } from "../wire/protobuf.js";
import { gather, visit } from "./visit.js";

/** The first text that is meant for an end user. It never falls back to the internal message. */
export function userMessageOf(err: unknown): string | undefined {
  return visit(err, (link) => firstOf(codec.LocalizedMessageReader, detailsOn(link)))?.message;
}

/** The milliseconds to wait before trying again, from `retryAfter` or any RetryInfo. */
export function retryAfterOf(err: unknown): number | undefined {
  return visit(err, (link) => retryDelayIn(detailsOn(link)));
}

/** Every distinct hint, outermost first. */
export function hintsOf(err: unknown): string[] {
  return [...new Set(gather(err, (link) => link.hints))];
}

/** The declared and context fields of every link in one object. The outermost value of a name wins. */
export function fieldsOf(err: unknown): Record<string, unknown> {
  const all: Record<string, unknown> = {};
  for (const fields of gather(err, (link) => [...claimsOn(link).map((claim) => claim.fields), link.fields])) {
    for (const name in fields) if (!Object.hasOwn(all, name)) put(all, name, fields[name]);
  }
  return all;
}

/**
 * The frames of every link, outermost link first and through masks. The first says where the
 * outermost error was made or wrapped; for a call's error, that is on the server.
 */
export function framesOf(err: unknown): Frame[] {
  return gather(err, (link) => (link.carried ? NONE : (link.trace?.frames() ?? NONE)), true);
}

/** Whether something was left out to keep the error within a budget or a limit. */
export function isTruncated(err: unknown): boolean {
  return visit(err, (link) => link.truncated || undefined) === true;
}
