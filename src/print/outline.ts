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
export function* outline(tree: Tree, visible: Tree): Generator<Row> {
  const isVisible = new Set(visible);
  const seen = new Uint8Array(tree.length);
  /** The rows that have children left to list, and how many of those have been. */
  const open: { readonly row: Row; listed: number }[] = [];

  function rowAt(at: number, parent?: Row, relation?: Relation): Row {
    const node = itemAt(tree, at);
    const depth = (parent?.depth ?? 0) + (relation === "member" || relation === "secondary" ? 1 : 0);
    const row = { node, parent, relation, depth, hidden: !isVisible.has(node), repeated: seen[at] === 1 };
    seen[at] = 1;
    if (!row.repeated) open.push({ row, listed: 0 });
    return row;
  }

  yield rowAt(0);
  for (let top = open.at(-1); top !== undefined; top = open.at(-1)) {
    const { members, secondary, cause } = top.row.node;
    const next = top.listed++;
    const branch = members[next] ?? secondary[next - members.length];
    if (branch === undefined) open.pop();
    if (branch !== undefined) yield rowAt(branch, top.row, next < members.length ? "member" : "secondary");
    else if (cause !== 0) yield rowAt(cause, top.row, "cause");
  }
}
