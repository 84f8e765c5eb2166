// A directed graph in typed arrays, and the searches of it that prepare a stratum for the device.
import type { Edges } from "../../graph/edges.js";
import { gather, runStarts, sortedBy } from "../../support/sort.js";

export interface Search {
  /** The vertices in the order that a depth-first search left them. */
  readonly postorder: Uint32Array;
  /** Each vertex's strongly connected component. A component's number is above those of all the others it reaches. */
  readonly components: Uint32Array;
}

const UNFINISHED = 2 ** 32 - 1;

/** Tarjan's search, without recursion. support/components.ts does it for any nodes, at many times the cost of each. */
export function search(size: number, { from, to }: Edges): Search {
  const starts = runStarts(from, size);
  const heads = gather(to, sortedBy(from, size));
  const next = starts.slice();
  const [entered, low, path, open, postorder] = Array.from({ length: 5 }, () => new Uint32Array(size));
  const components = new Uint32Array(size).fill(UNFINISHED);
  let [clock, depth, opened, left, found] = [0, 0, 0, 0, 0];
  const enter = (vertex: number): void => {
    entered[vertex] = low[vertex] = ++clock;
    path[depth++] = open[opened++] = vertex;
  };

  for (let root = 0; root < size; root++) {
    if (entered[root] === 0) enter(root);
    while (depth > 0) {
      const vertex = path[depth - 1];
      if (next[vertex] < starts[vertex + 1]) {
        const head = heads[next[vertex]++];
        if (entered[head] === 0) enter(head);
        else if (components[head] === UNFINISHED) low[vertex] = Math.min(low[vertex], entered[head]);
        continue;
      }
      depth--;
      postorder[left++] = vertex;
      if (low[vertex] < entered[vertex]) low[path[depth - 1]] = Math.min(low[path[depth - 1]], low[vertex]);
      else {
        while (components[vertex] === UNFINISHED) components[open[--opened]] = found;
        found++;
      }
    }
  }
  return { postorder, components };
}
