import * as codec from "../../gen/codec.js";
import { NONE, put, read } from "../base/safe.js";
import type { Frame } from "../stack/frame.js";
import { claimsOn, detailsOn, retryDelayIn } from "../wire/link-contents.js";
import { firstOf, unpack } from "../wire/protobuf.js";
import { inBestLocale } from "./locales.js";
import { gather, visit } from "./visit.js";

/** The text for an end user that best fits `locales`, such as `navigator.languages`, or else the first. */
export function userMessageOf(
  err: unknown,
  options: { readonly locales?: readonly string[] | undefined } | undefined,
): string | undefined;
/** The first text that is meant for an end user. It never falls back to the internal message. */
export function userMessageOf(err: unknown): string | undefined;
export function userMessageOf(err: unknown, options?: unknown): string | undefined {
  // As the callback of `map`, it gets an index in place of options.
  const locales = read(options, "locales");
  if (!locales) return visit(err, (link) => firstOf(codec.LocalizedMessageReader, detailsOn(link)))?.message;
  const texts = gather(err, detailsOn).flatMap((item) => {
    const text = unpack(codec.LocalizedMessageReader, item);
    // Without its unknown fields, of which there may be millions in all.
    return text ? { locale: text.locale, message: text.message } : NONE;
  });
  const wanted = [locales].flat().filter((tag) => typeof tag === "string");
  return (inBestLocale(texts, wanted) ?? texts[0])?.message;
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
