// The paper's Inₐ(v) and Outₐ(v), for all the rules of one side at once. A step is a rule with one of its edges.
// Steps are sorted by the vertex where they touch a fact, then by the fact's state, then by index, so that a fact finds
// its own by binary search, however many rules and indices there are.
import type { AnchoredGrammar, Side } from "../../grammar/classes/linear.js";
import type { Graph } from "../../graph/graph.js";
import { edgesOf } from "../../graph/match.js";
import { gather, runStarts, sortedBy } from "../../support/sort.js";

/** The index of a fact that holds for every index, and of a step that takes any. The graph's index i is i + 1 here. */
export const ANY = 0;

export class Steps {
  /** For each step: the new fact's state, its new end, and the index that the step joins on. */
  readonly head: Uint32Array;
  readonly far: Uint32Array;
  readonly index: Uint32Array;
  /** A bit for each vertex that has any step. */
  readonly touched: Int32Array;
  readonly #inner: Uint32Array;
  readonly #starts: Uint32Array;

  /** `reserve` is called before allocating, and throws if that would pass the memory limit. */
  constructor(graph: Graph, { rules, indexed }: AnchoredGrammar, side: Side, reserve?: (bytes: number) => void) {
    const uses = rules.flatMap((rule) =>
      rule.terminal && rule.side === side ? [{ rule, edges: edgesOf(graph, rule.terminal) }] : [],
    );
    const count = uses.reduce((sum, { edges }) => sum + edges.from.length, 0);
    const COLUMNS = 5;
    reserve?.(2 * COLUMNS * count * Uint32Array.BYTES_PER_ELEMENT);
    const [near, far, head, inner, index] = Array.from({ length: COLUMNS }, () => new Uint32Array(count));
    let at = 0;
    for (const { rule, edges } of uses) {
      const end = at + edges.from.length;
      near.set(side === "left" ? edges.to : edges.from, at);
      far.set(side === "left" ? edges.from : edges.to, at);
      head.fill(rule.head, at, end);
      inner.fill(rule.inner, at, end);
      if (rule.joins) for (let step = at; step < end; step++) index[step] = edges.index[step - at] + 1;
      at = end;
    }
    const byIndex = sortedBy(index, graph.parts.indices.count + 1);
    const order = sortedBy(near, graph.vertexCount, sortedBy(inner, indexed.length, byIndex));
    [this.head, this.far, this.index, this.#inner] = [head, far, index, inner].map((column) => gather(column, order));
    this.touched = new Int32Array((graph.vertexCount >>> 5) + 1);
    for (let step = 0; step < count; step++) this.touched[near[step] >>> 5] |= 1 << near[step];
    this.#starts = runStarts(near, graph.vertexCount);
  }

  /** The first step at `vertex` that does not sort before this state and index. */
  seek(vertex: number, state: number, index: number): number {
    let low = this.#starts[vertex];
    for (let high = this.#starts[vertex + 1]; low < high; ) {
      const middle = (low + high) >>> 1;
      const inner = this.#inner[middle];
      if (inner < state || (inner === state && this.index[middle] < index)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
