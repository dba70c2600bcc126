import { itemAt } from "../base/safe.js";
import { composeMessage } from "../model/message.js";
import { messageBelow, type Node, type Tree } from "../model/tree.js";

/** What grpc-js, nice-grpc and Connect put before a call's message: "5 NOT_FOUND: ", "/pkg.Svc/Get NOT_FOUND: ", "[not_found] ". */
const PREFIX = /^(?:(?:\d+|\/\S+) [A-Z_]+|\[[a-z_]+\] )$/;

/** The tree without the code that a client library puts before the message at each hop. */
export function withoutCallPrefixes(tree: Tree): Tree {
  if (!tree.some((node) => isCallError(node, tree))) return tree;
  const bare = new Array<Node>(tree.length);
  for (let at = tree.length - 1; at >= 0; at--) {
    const node = { ...itemAt(tree, at) };
    if (isCallError(node, tree)) [node.text, node.mode, node.status] = ["", "prepend", "delivered"];
    node.message = composeMessage(node.text, node.mode, messageBelow(node, bare));
    bare[at] = node;
  }
  return bare;
}

/** A client's error around the one that it received. After a hop, only its text and its place show that. */
function isCallError(node: Node, tree: Tree): boolean {
  if (node.cause === 0) return false;
  if (node.status === "delivered") return true;
  const cause = itemAt(tree, node.cause);
  if (!node.origin || node.origin === cause.origin || node.trace?.frames().length) return false;
  if (node.mode === "prepend") return PREFIX.test(node.text);
  return (
    node.text.endsWith(cause.message) &&
    PREFIX.test(node.text.slice(0, node.text.length - cause.message.length))
  );
}
