import { type Graph, NO_INDEX } from "../graph/graph.js";
import { remember } from "../support/collections.js";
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
    return remember(this.#byNumber, 2 * edge + Number(backwards), () => {
      const { vertices, indices, edges } = this.graph.parts;
      const [from, to] = [vertices.nameOf(edges.from[edge]), vertices.nameOf(edges.to[edge])];
      const label = this.#labels[lowerBound(this.#ends, edge + 1)];
      const index = (edges.index[edge] ?? NO_INDEX) === NO_INDEX ? undefined : indices.nameOf(edges.index[edge]);
      const plain: [string, string, string] = backwards ? [to, `^${label}`, from] : [from, label, to];
      const isShown = index === undefined || /_0*(\d+)$/.exec(label)?.[1] === index;
      const named: PathEdge = isShown ? plain : [...plain, index];
      return remember(this.#byText, JSON.stringify(named), () => named);
    });
  }
}
