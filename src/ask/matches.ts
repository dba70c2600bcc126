// Asks a declaration's `matches` about an error from a server that sends no identity.

import { runHook } from "../base/run-hook.js";
import { define, isObject, NONE } from "../base/safe.js";
import { addClaim, inherit } from "../declare/annotate.js";
import { causeOf } from "../foreign/link-of.js";
import type { Declaration, Matcher } from "../model/declaration.js";
import { ownCode } from "../model/error-object.js";
import { LINK, type Link, type LinkContent, newLink } from "../model/link.js";
import { claimsOn } from "../wire/link-contents.js";

type Leaf = Pick<LinkContent, "text" | "code" | "httpStatus" | "fallbackCode" | "details" | "origin"> &
  Partial<Pick<Link, "unpacked">>;

/** Those whose `matches` is being called. It may itself ask a question about its argument. */
const running: Matcher[] = [];

/** The declared errors that a link stands for: the target or its children. */
export function matchesOn(link: Link, value: unknown, target: Declaration): readonly Link[] {
  if (target.matchers === undefined || link.origin === undefined) return NONE;
  const isLeaf = !link.passed && link.members.length === 0 && causeOf(value, link) == null;
  return isLeaf && claimsOn(link).length === 0 ? matchesOf(link, target) : NONE;
}

/** As above, for a received leaf without an identity. Each is a new local link, with nothing of the leaf but fields. */
export function matchesOf(leaf: Leaf, target: Declaration): Link[] {
  return (target.matchers ?? NONE).flatMap((matcher) => {
    // Children that each ask about their parent would otherwise call one another in every order.
    if (running.length > 0 && (matcher.declaration !== target || running.includes(matcher))) return NONE;
    const result = ask(matcher, leaf);
    if (!result) return NONE;
    const link = newLink("");
    const fields = addClaim(link, matcher.declaration, isObject(result) ? result : undefined);
    link.publicText = link.message = link.text = matcher.textFor(fields);
    inherit(link, matcher.declaration);
    return link;
  });
}

function ask(matcher: Matcher, leaf: Leaf): unknown {
  const code = ownCode(leaf);
  const { text, details, unpacked, origin } = leaf;
  const status = { code, message: text, details: [...details] };
  // With a link of its own it answers every question, and stays a received error if it is kept.
  define(status, LINK, { ...newLink(text), code, details, unpacked, origin });
  running.push(matcher);
  try {
    return runHook(() => matcher.matches(status));
  } finally {
    running.pop();
  }
}
