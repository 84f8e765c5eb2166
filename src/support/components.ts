/**
 * The strongly connected components that `roots` reach, each after all that it reaches (Tarjan, without recursion).
 * Inside a component, nodes come in the order that the search left them: successors first, but for back edges.
 */
export function components<Node>(roots: Iterable<Node>, successorsOf: (node: Node) => Iterable<Node>): Node[][] {
  const found: Node[][] = [];
  const order = new Map<Node, number>();
  const left: Node[] = [];
  const path: { node: Node; low: number; firstLeft: number; successors: Iterator<Node> }[] = [];
  const enter = (node: Node): void => {
    path.push({ node, low: order.size, firstLeft: left.length, successors: successorsOf(node)[Symbol.iterator]() });
    order.set(node, order.size);
  };

  for (const root of roots) {
    if (!order.has(root)) enter(root);
    while (path.length > 0) {
      const top = path[path.length - 1];
      const next = top.successors.next();
      if (!next.done) {
        const seen = order.get(next.value);
        if (seen === undefined) enter(next.value);
        else top.low = Math.min(top.low, seen);
        continue;
      }
      path.pop();
      left.push(top.node);
      if (top.low === order.get(top.node)) {
        const component = left.splice(top.firstLeft);
        for (const node of component) order.set(node, Infinity);
        found.push(component);
      } else path[path.length - 1].low = Math.min(path[path.length - 1].low, top.low);
    }
  }
  return found;
}
