import type { Node } from "../../gen/errwire/v1/envelope_pb.js";
import type { Detail } from "../declare/link.js";
import { hashDetail } from "./hash.js";
import type { Strings } from "./read-fields.js";

/**
 * By node, the details that it holds or points to. The first also gets those that none points to.
 * `order` is the nodes' walk order.
 */
export function readDetails(
  nodes: readonly Node[],
  order: readonly number[],
  onTop: readonly Detail[],
  string: Strings,
): (readonly Detail[])[] {
  if (nodes.every((node) => node.details.length === 0)) return [onTop];
  const byHash = new Map<number, Detail[]>();
  for (const detail of onTop) {
    const hash = hashDetail(detail);
    const same = byHash.get(hash) ?? [];
    same.push(detail);
    byHash.set(hash, same);
  }

  // Details that share a hash can still differ, in their URL's host say. They were written in walk
  // order, and the root's come first without pointers, so they are handed out from the last back.
  const left = new Set(onTop);
  const byNode = new Array<readonly Detail[]>(nodes.length);
  for (const at of [...order.toReversed(), ...nodes.keys()]) {
    byNode[at] ??= (nodes[at] as Node).details
      .toReversed()
      .flatMap(({ typeUrl, value, hash }) =>
        typeUrl === 0 ? (byHash.get(hash)?.pop() ?? []) : { typeUrl: string(typeUrl), value },
      )
      .reverse();
    for (const detail of byNode[at]) left.delete(detail);
  }
  return byNode.with(0, [...(byNode[0] as Detail[]), ...left]);
}
