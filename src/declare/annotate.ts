import { attempt } from "../base/safe.js";
import { type Declaration, declarationOf } from "../model/declaration.js";
import { type Fields, pickFields } from "../model/fields.js";
import type { Link } from "../model/link.js";
import { ValueCopier } from "../model/value-copier.js";
import type { Annotations } from "./options.js";

/** Adds checked annotations to a link. What the link already says wins. */
export function annotate(link: Link, options: Annotations): void {
  inherit(link, options);
  const given = options.fields;
  if (given) {
    const copier = new ValueCopier();
    const fields = attempt(() => copier.fields(given));
    link.fields = link.fields ? { ...fields, ...link.fields } : fields;
    link.truncated ||= copier.truncated;
  }
  if (options.details) {
    link.details = [...link.details, ...options.details.map(({ typeUrl, value }) => ({ typeUrl, value }))];
  }
  if (options.hint) link.hints = [...link.hints, options.hint];
  if (options.secondary) link.secondary = [...link.secondary, ...options.secondary.filter((e) => e != null)];
}

/** Makes the link match a sentinel too. */
export function addKind(link: Link, kind: unknown): void {
  const declaration = declarationOf(kind);
  if (declaration === undefined) return;
  link.claims = [...link.claims, declaration.claim];
  link.publicText ??= declaration.message;
  inherit(link, declaration);
}

/** Fills in the status, delay and user message that the link lacks. A declaration's claim is the link's last. */
export function inherit(
  link: Link,
  from: Pick<Annotations, "code" | "httpStatus" | "userMessage" | "retryAfter"> &
    Pick<Declaration, "userMessageFor">,
): void {
  // An HTTP status that went with another code would contradict this one.
  if (link.code === undefined) link.httpStatus ??= from.httpStatus;
  link.code ??= from.code;
  link.retryAfter ??= from.retryAfter;
  if (link.userMessage) return;
  const text = from.userMessageFor?.(link.claims.at(-1)?.fields) ?? from.userMessage;
  if (text === undefined) return;
  link.userMessage = typeof text === "string" ? { locale: "en-US", message: text } : { ...text };
}

/** Gives the link the declared identity, with the declared fields that `source` has. */
export function addClaim(link: Link, declaration: Declaration, source: unknown): Fields {
  const copier = new ValueCopier();
  const fields = pickFields(declaration.specs, source, (value, { name }) => copier.copy(value, name));
  const { domain, reason, also, types } = declaration.claim;
  link.claims = [{ domain, reason, also, fields, types }];
  link.truncated = copier.truncated;
  return fields;
}
