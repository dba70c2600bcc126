import { Builtin } from "../../gen/codec.js";
import { itemAt, NONE } from "../base/safe.js";
import { BUILT_IN_DOMAIN } from "../declare/built-in-sentinels.js";
import { Code, isOutage } from "../model/code.js";
import { codeIn } from "../model/http-status.js";
import { type Node, type Tree, visibleChildren } from "../model/tree.js";

/** Which received errors a public caller may see: all, none, or those of some domains. */
export type Relay = boolean | readonly string[];

/**
 * Replaces each received error that is not relayed with a bare code. An error's domain is that of its
 * first identity, and inside a relayed one a link of an unlisted domain is withheld in its turn.
 */
export function withhold(tree: Tree, relay: Relay): Tree {
  if (relay === true || tree.every((node) => node.origin === undefined)) return tree;
  const listed = relay || NONE;
  // Any service can use the built-in sentinels, so they say nothing of whose error it is.
  const domainsOf = (node: Node): string[] =>
    node.claims.map((claim) => claim.domain).filter((domain) => domain !== BUILT_IN_DOMAIN);
  const domains = firstBelow(tree, (node) => domainsOf(node)[0]);
  const codes = firstBelow(tree, codeIn);
  const fallbacks = firstBelow(tree, (node) => node.fallbackCode);

  const tops = new Set([0]);
  for (const node of tree) if (!node.origin) for (const child of visibleChildren(node)) tops.add(child);

  return tree.map((node, at) => {
    if (node.origin === undefined) return node;
    const needed = tops.has(at) ? [domains[at] ?? BUILT_IN_DOMAIN, ...domainsOf(node)] : domainsOf(node);
    if (listed.length > 0 && needed.every((domain) => listed.includes(domain))) return node;
    const code = codes[at] ?? fallbacks[at] ?? Code.UNKNOWN;
    return {
      ...node,
      builtin: Builtin.UNSPECIFIED,
      code: isOutage(code) ? code : Code.INTERNAL,
      httpStatus: undefined,
      fallbackCode: undefined,
      publicText: undefined,
      claims: NONE,
      details: NONE,
      hints: NONE,
      truncated: false,
      passed: NONE,
    };
  });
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
