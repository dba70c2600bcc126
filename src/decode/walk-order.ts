/** The indexes of the nodes that the first leads to, outermost first and depth first, each once. */
export function walkOrder<N>(nodes: readonly N[], childrenOf: (node: N) => readonly number[]): number[] {
  const order: number[] = [];
  const seen = new Uint8Array(nodes.length);
  const pending = [0];
  for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
    if (seen[at]) continue;
    seen[at] = 1;
    order.push(at);
    const children = childrenOf(nodes[at] as N);
    for (let i = children.length - 1; i >= 0; i--) pending.push(children[i] as number);
  }
  return order;
}
