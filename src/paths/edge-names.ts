import type { Graph } from "../graph/graph.js";
import { getOrInsert } from "../support/collections.js";
import { lowerBound } from "../support/sorted.js";

/**
 * An edge, with its index if it has one that its label does not show.
 * In a path, `^label` is an edge that is walked backwards: the graph has it from `to` to `from`.
 */
export type PathEdge = readonly [from: string, label: string, to: string, index?: string];

/** @internal Names a graph's edges. Edges that read the same are one object. */
export class EdgeNames {
  readonly #labels: string[];
  readonly #ends: number[];
  readonly #byNumber = new Map<number, PathEdge>();
  readonly #byText = new Map<string, PathEdge>();

  constructor(private readonly graph: Graph) {
    const ranges = [...graph.parts.labels].sort(([, a], [, b]) => a.end - b.end || a.start - b.start);
    this.#labels = ranges.map(([label]) => label);
    this.#ends = ranges.map(([, { end }]) => end);
  }

  of(edge: number, backwards: boolean): PathEdge {
    return getOrInsert(this.#byNumber, 2 * edge + Number(backwards), () => {
      const forwards = this.graph.namedEdge(edge, this.#labels[lowerBound(this.#ends, edge + 1)]);
      const [from, label, to, ...index] = forwards;
      const named: PathEdge = backwards ? [to, `^${label}`, from, ...index] : forwards;
      return getOrInsert(this.#byText, JSON.stringify(named), () => named);
    });
  }
}
