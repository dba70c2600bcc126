import { itemAt } from "../base/safe.js";
import type { Node, Tree } from "../model/tree.js";

/** How a link hangs on the one above it. */
export type Relation = "cause" | "member" | "secondary";

/** One place in the printed tree. */
export interface Row {
  readonly node: Node;
  /** The row above it; undefined for the first. */
  readonly parent: Row | undefined;
  readonly relation: Relation | undefined;
  /** How many branches lie between it and the root. */
  readonly depth: number;
  /** No question sees it. */
  readonly hidden: boolean;
  /** The node has been listed before, with all that is below it. */
  readonly repeated: boolean;
}

/** Every link, hidden ones too. Branches come before the cause, so that a chain needs no indentation. */
export function outline(tree: Tree, visible: ReadonlySet<Node>): Row[] {
  const rows: Row[] = [];
  const seen = new Set<Node>();
  const pending: [at: number, parent?: Row, relation?: Relation][] = [[0]];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const [at, parent, relation] = next;
    const node = itemAt(tree, at);
    const depth = (parent?.depth ?? 0) + (relation === "member" || relation === "secondary" ? 1 : 0);
    const repeated = seen.has(node);
    const row = { node, parent, relation, depth, hidden: !visible.has(node), repeated };
    rows.push(row);
    if (repeated) continue;
    seen.add(node);
    if (node.cause !== 0) pending.push([node.cause, row, "cause"]);
    for (const child of node.secondary.toReversed()) pending.push([child, row, "secondary"]);
    for (const child of node.members.toReversed()) pending.push([child, row, "member"]);
  }
  return rows;
}
