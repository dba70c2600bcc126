import { itemAt, NONE } from "../base/safe.js";
import { type Node, type Tree, visibleChildren } from "../model/tree.js";

/** How many of a node's visible children are gone. */
export type Lost = "none" | "some" | "all";

/** Only joins that share members need more branches than there are nodes kept. Past so many, one keeps its first child. */
const SPARE_BRANCHES = 10_000;

/**
 * The visible nodes that `keep` picks, in their old walk order. What is below a node that goes moves
 * up to its parent, and a node where the tree branches stays. Hidden nodes go, and a mask stays one only as a leaf.
 * `rewrite` gives a fresh copy of a node that stays.
 */
export function prune(
  tree: Tree,
  keep: (at: number) => boolean,
  rewrite: (at: number, lost: Lost) => Node,
): Tree {
  // For each node, the one that takes its place; -1 if none does.
  const heir = new Int32Array(tree.length);
  const below = new Map<number, readonly number[]>();
  let branches = SPARE_BRANCHES;
  for (let at = tree.length - 1; at >= 0; at--) {
    const children = heirsOf(visibleChildren(itemAt(tree, at)), heir);
    const isKept = keep(at);
    const stays = isKept || (children.length > 1 && branches > 0);
    if (stays) branches += isKept ? 1 : -1;
    heir[at] = stays ? at : (children[0] ?? -1);
    if (stays) below.set(at, children);
  }

  // Every child comes after its parent, so one pass finds and numbers all that the root leads to.
  const root = Math.max(heir[0] as number, 0);
  const reached = new Set([root]);
  const renumbered = new Map<number, number>();
  for (const at of [...below.keys()].reverse()) {
    if (!reached.has(at)) continue;
    renumbered.set(at, renumbered.size);
    for (const child of below.get(at) ?? NONE) reached.add(child);
  }
  if (renumbered.size === 0) renumbered.set(root, 0);

  return Array.from(renumbered.keys(), (at) => {
    const old = itemAt(tree, at);
    const before = visibleChildren(old);
    const after = below.get(at) ?? NONE;
    const same = before.length === after.length && before.every((child, i) => child === after[i]);
    const node = rewrite(at, after.length === 0 && before.length > 0 ? "all" : same ? "none" : "some");
    const children = after.map((child) => renumbered.get(child) as number);
    const hasCause = old.passed ? children.length === 1 : old.cause !== 0 && heir[old.cause] !== -1;
    node.cause = hasCause ? (children.shift() as number) : 0;
    node.members = children.length === 0 ? NONE : children;
    node.secondary = NONE;
    node.passed = children.length > 0 || node.cause !== 0 ? undefined : node.passed && NONE;
    return node;
  });
}

function heirsOf(children: readonly number[], heir: Int32Array): readonly number[] {
  const heirs = children.map((child) => heir[child] as number).filter((at) => at !== -1);
  return heirs.length < 2 ? heirs : [...new Set(heirs)];
}
