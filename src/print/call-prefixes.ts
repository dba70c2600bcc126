import { itemAt } from "../base/safe.js";
import { type Node, rootMessage, rootOf, type Tree } from "../model/tree.js";

/** What grpc-js, nice-grpc and Connect put before a call's message: "5 NOT_FOUND: ", "/pkg.Svc/Get NOT_FOUND: ", "[not_found] ". */
const PREFIX = /^(?:(?:\d+|\/\S+) [A-Z_]+$|\[[a-z_]+\] )/;

/** The tree without the code that a client library puts before the message at each hop. */
export function withoutCallPrefixes(tree: Tree): Tree {
  if (!tree.some((node) => isCallError(node, tree))) return tree;
  const bare = tree.map(
    (node): Node =>
      isCallError(node, tree) ? { ...node, text: "", mode: "prepend", status: "delivered" } : node,
  );
  // Only the root's whole message is printed.
  return bare.with(0, { ...rootOf(bare), message: rootMessage(bare) });
}

/** A client's error around the one that it received. After a hop, only its text and its place show that. */
function isCallError(node: Node, tree: Tree): boolean {
  if (node.cause === 0) return false;
  if (node.status === "delivered") return true;
  if (!node.origin || node.name === "RichError" || node.trace?.frames().length) return false;
  const cause = itemAt(tree, node.cause);
  const prefix = PREFIX.exec(node.text)?.[0];
  // One that was passed on as it is has lost its text already, and the budget may have cut Connect's.
  if (node.origin !== cause.origin)
    return prefix !== undefined || (node.text === "" && node.mode === "prepend");
  // The client itself failed, so its cause is of the same process.
  return prefix !== undefined && node.text === (node.mode === "prepend" ? prefix : prefix + cause.message);
}
