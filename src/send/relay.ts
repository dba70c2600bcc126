import { matchesOf } from "../ask/matches.js";
import { itemAt, NONE } from "../base/safe.js";
import type { Sentinel } from "../declare/sentinel.js";
import { Code, isOutage } from "../model/code.js";
import {
  BUILT_IN_DOMAIN,
  type Claim,
  claimMatches,
  type Declaration,
  declarationOf,
  type ErrorConstructorLike,
} from "../model/declaration.js";
import { codeIn } from "../model/http-status.js";
import { COCKROACH_NAME } from "../model/message.js";
import { type Node, newNode, type Tree, visibleChildren, walkOrder } from "../model/tree.js";
import { detailsOn } from "../wire/link-contents.js";

/**
 * Which received errors a public caller may see: all, none, or those that a list names by their domain,
 * sentinel or declared class.
 */
export type Relay = boolean | readonly (string | Sentinel | ErrorConstructorLike)[];

/**
 * Replaces each received error that is not relayed with a bare code. An error goes by its first identity,
 * and inside a relayed one a link with an identity that is not listed is withheld in its turn.
 */
export function withhold(whole: Tree, relay: Relay): Tree {
  if (whole.every((node) => node.origin === undefined)) return whole;
  const tree = withoutCockroachLinks(whole);
  if (relay === true) return tree;
  const listed = relay || NONE;
  const targets = targetsIn(relay);
  const isTarget = (claim: Claim): boolean => targets.some((target) => claimMatches(claim, target));
  const isListed = (claim: Claim): boolean => listed.includes(claim.domain) || isTarget(claim);
  const firstOwn = firstBelow(tree, (node) => ownClaims(node)[0]);
  const firstOfAny = firstBelow(tree, (node) => node.claims[0]);
  const codes = firstBelow(tree, codeIn);
  const fallbacks = firstBelow(tree, (node) => node.fallbackCode);

  const tops = new Set([0]);
  for (const node of tree) if (!node.origin) for (const child of visibleChildren(node)) tops.add(child);

  function isRelayed(node: Node, at: number, code: Code): boolean {
    if (targets.some((target) => target.matchesCode && target.code === code)) return true;
    if (listed.length === 0 || !ownClaims(node).every(isListed)) return false;
    const first = firstOwn[at] ?? firstOfAny[at];
    return !tops.has(at) || (first ? isListed(first) : listed.includes(BUILT_IN_DOMAIN));
  }

  return tree.map((node, at) => {
    const code = codes[at] ?? fallbacks[at] ?? Code.UNKNOWN;
    if (node.origin === undefined || isRelayed(node, at, code)) return node;
    // An error that is listed by name does not stay behind for a `kind` that is not.
    const [first] = node.claims;
    if (first && !isBuiltIn(first) && isTarget(first)) {
      return { ...node, claims: node.claims.filter((claim) => isBuiltIn(claim) || isListed(claim)) };
    }
    return { ...newNode(""), code: isOutage(code) ? code : Code.INTERNAL, passed: NONE };
  });
}

/**
 * Puts the declared error, as this process's own, in the place of each leaf that a listed `matches` recognises.
 * The received links above it that have no identity then only lead to it. Without a match, it gives `whole`.
 */
export function declareMatches(whole: Tree, relay: Relay): Tree {
  const matching = targetsIn(relay).filter((target) => target.matchers);
  if (matching.length === 0) return whole;
  const tree = [...whole];
  for (const at of walkOrder(whole)) tree[at] = declaredFor(itemAt(whole, at), matching) ?? itemAt(whole, at);
  const declared = new Set(tree.filter((node, at) => node !== whole[at]));
  if (declared.size === 0) return whole;

  const identified = firstBelow(tree, (node) => (ownClaims(node).length > 0 ? node : undefined));
  return tree.map((node, at) => {
    const first = identified[at];
    if (!(node.origin || node.status === "delivered") || !first || !declared.has(first)) return node;
    const passed = visibleChildren(node).filter((child) => identified[child]);
    return { ...newNode(""), mode: "prepend", passed };
  });
}

function targetsIn(relay: Relay): readonly Declaration[] {
  return typeof relay === "boolean" ? NONE : relay.flatMap((item) => declarationOf(item) ?? NONE);
}

function declaredFor(node: Node, targets: readonly Declaration[]): Node | undefined {
  if (!node.origin || node.passed || node.claims.length + visibleChildren(node).length > 0) return undefined;
  for (const target of targets) {
    const [link] = matchesOf(node, target);
    if (link === undefined) continue;
    const { text, publicText, claims, code, httpStatus, retryAfter } = link;
    return { ...newNode(text), publicText, claims, code, httpStatus, retryAfter, details: detailsOn(link) };
  }
  return undefined;
}

/** Their server sent them to be read by programs that it trusts, hints included. */
function withoutCockroachLinks(tree: Tree): Tree {
  const isRead = ({ origin, name }: Node): boolean => origin !== undefined && name === COCKROACH_NAME;
  return tree.some(isRead)
    ? tree.map((node) => (isRead(node) ? { ...newNode(""), passed: NONE } : node))
    : tree;
}

/** Any service can use the built-in sentinels, so they say nothing of whose error it is. */
function isBuiltIn({ domain }: Claim): boolean {
  return domain === BUILT_IN_DOMAIN;
}

function ownClaims({ claims }: Node): Claim[] {
  return claims.filter((claim) => !isBuiltIn(claim));
}

/** For each node, the first answer in the walk that starts there. */
function firstBelow<T>(tree: Tree, ask: (node: Node) => T | undefined): (T | undefined)[] {
  const answers = new Array<T | undefined>(tree.length);
  for (let at = tree.length - 1; at >= 0; at--) {
    const node = itemAt(tree, at);
    let answer = ask(node);
    for (const child of visibleChildren(node)) answer ??= answers[child];
    answers[at] = answer;
  }
  return answers;
}
