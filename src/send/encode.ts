import { treeOf } from "../ask/tree-of.js";
import { MAX_BYTES } from "../base/limits.js";
import { rootOf, type Tree } from "../model/tree.js";
import { packStatus, statusBytes } from "../wire/status-writer.js";
import type { Budget } from "./budget.js";
import { fit } from "./fit.js";

/** The whole error as the bytes of a `google.rpc.Status`, for queues, workers and storage. */
export function encode(err: unknown): Uint8Array {
  const budget: Budget = { bytes: MAX_BYTES, sizeOf: ({ size }) => size };
  const options = { envelope: true, whole: true, service: "", pinned: undefined };
  return statusBytes(packStatus(fit(withoutCarriers(treeOf(err)), options, budget)));
}

/** A transport's error only carries another. Its frames are the client library's, and its text a prefix. */
export function withoutCarriers(tree: Tree): Tree {
  for (const node of tree) if (node.status === "delivered") node.trace = undefined;
  const root = rootOf(tree);
  if (root.status === "delivered" && root.cause !== 0) [root.text, root.mode] = ["", "prepend"];
  return tree;
}
