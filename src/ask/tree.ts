import type { Builtin } from "../../gen/errwire/v1/envelope_pb.js";
import { type Content, NONE, type Trace } from "../declare/link.js";
import { walkOrder } from "../decode/walk-order.js";

/** A link, with indexes in place of the errors that it points to. */
export interface Node extends Omit<Content, "message" | "trace"> {
  /** Undefined for the one that its identity or class gives. */
  name: string | undefined;
  /** The whole message. Reading a long chain's inner ones would take quadratic time: prefer `text`. */
  message: string;
  trace: Omit<Trace, "text"> | undefined;
  builtin: Builtin;
  foreignCode: string | number | undefined;
  /** 0 for none. */
  cause: number;
  members: readonly number[];
  secondary: readonly number[];
  passed: readonly number[] | undefined;
}

/** An error laid flat, for encoding and printing. The root is first, and every node precedes its children. */
export type Tree = readonly Node[];

export function visibleChildren({ passed, cause, members }: Node): readonly number[] {
  if (passed) return passed;
  if (cause === 0) return members;
  return members === NONE ? [cause] : [cause, ...members];
}

/** The visible nodes, in walk order. */
export function visibleNodes(tree: Tree): Tree {
  return tree.length === 1 ? tree : walkOrder(tree, visibleChildren).map((at) => tree[at] as Node);
}
