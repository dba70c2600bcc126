import { itemAt, NONE } from "../base/safe.js";
import type { Trace } from "../stack/frame.js";
import type { LinkContent } from "./link.js";
import { composeMessage, joinMessages } from "./message.js";

/** Where a link points, as positions in a list in which every link precedes its children. */
export interface Edges {
  /** 0 for none. */
  cause: number;
  members: readonly number[];
  secondary: readonly number[];
  /** Set on a mask: the children that stay visible. */
  passed: readonly number[] | undefined;
}

/** A link, with positions in place of the errors that it points to. */
export interface Node extends Omit<LinkContent, "message" | "trace">, Edges {
  /** Undefined for the one that its identity or class gives. */
  name: string | undefined;
  /** The whole message. Reading a long chain's inner ones would take quadratic time: prefer `text`. */
  message: string;
  trace: Omit<Trace, "text"> | undefined;
  builtin: number;
  foreignCode: string | number | undefined;
}

/** An error laid flat, for encoding and printing. The root is first, and every node precedes its children. */
export type Tree = readonly Node[];

/** A node that says nothing but its text. */
export function newNode(text: string): Node {
  return {
    text,
    mode: "replace",
    message: text,
    name: undefined,
    builtin: 0,
    foreignCode: undefined,
    publicText: undefined,
    claims: NONE,
    code: undefined,
    httpStatus: undefined,
    fallbackCode: undefined,
    fields: undefined,
    details: NONE,
    hints: NONE,
    retryAfter: undefined,
    trace: undefined,
    origin: undefined,
    status: undefined,
    truncated: false,
    unknownFields: undefined,
    cause: 0,
    members: NONE,
    secondary: NONE,
    passed: undefined,
  };
}

export function rootOf(tree: Tree): Node {
  return itemAt(tree, 0);
}

export function visibleChildren({ passed, cause, members }: Omit<Edges, "secondary">): readonly number[] {
  if (passed) return passed;
  if (cause === 0) return members;
  return members.length === 0 ? [cause] : [cause, ...members];
}

/** The positions of the visible nodes: outermost first and depth first, each once. */
export function walkOrder(nodes: readonly Omit<Edges, "secondary">[]): number[] {
  const order: number[] = [];
  const seen = new Uint8Array(nodes.length);
  const pending = [0];
  for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
    if (seen[at]) continue;
    seen[at] = 1;
    order.push(at);
    const children = visibleChildren(itemAt(nodes, at));
    for (let i = children.length - 1; i >= 0; i--) pending.push(itemAt(children, i));
  }
  return order;
}

/** The visible nodes, in walk order. */
export function visibleNodes(tree: Tree): Tree {
  return tree.length === 1 ? tree : walkOrder(tree).map((at) => itemAt(tree, at));
}

/** The message that a link's own text is added to: its cause's, or else its members'. */
export function messageBelow(
  { cause, members }: Pick<Edges, "cause" | "members">,
  links: readonly { readonly message: string }[],
): string | undefined {
  if (cause !== 0) return itemAt(links, cause).message;
  return joinMessages(members.map((at) => itemAt(links, at).message));
}

/** The root's whole message, composed anew from each node's text, as a reader does. */
export function rootMessage(tree: Tree): string {
  const links = new Array<{ message: string }>(tree.length);
  for (let at = tree.length - 1; at >= 0; at--) {
    const node = itemAt(tree, at);
    links[at] = { message: composeMessage(node.text, node.mode, messageBelow(node, links)) };
  }
  return itemAt(links, 0).message;
}
