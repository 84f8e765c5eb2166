// Subgraphs, with their vertices renumbered. Finding the one that some vertices reach takes time in proportion to its
// size.
import { Uint32List } from "../support/collections.js";
import { lowerBound, positionOf } from "../support/sorted.js";
import { type EdgeRange, Graph } from "./graph.js";
import { Incidence, NO_EDGE } from "./incidence.js";
import type { Match } from "./match.js";
import { Names } from "./names.js";
import { withEdges } from "./subgraph.js";

export interface Part {
  /** It keeps the order of vertices and of edges, and every label, so that terminals match as they did. */
  readonly graph: Graph;
  /** The number that each of its vertices has in the whole graph. */
  readonly vertices: Uint32Array;
  /** Likewise for its edges. */
  readonly edges: Uint32Array;
}

class NamesOfPart extends Names {
  constructor(
    private readonly whole: Names,
    private readonly vertices: Uint32Array,
  ) {
    super();
  }

  override get count(): number {
    return this.vertices.length;
  }

  override idOf(name: string): number | undefined {
    const position = positionOf(this.vertices, this.whole.idOf(name) ?? -1);
    return position < 0 ? undefined : position;
  }

  override nameOf(id: number): string {
    return this.whole.nameOf(this.vertices[id]);
  }
}

/** The starts and ends of the ranges' union, ascending. An edge is inside if an odd number of them are at most it. */
function boundsOf(ranges: readonly EdgeRange[]): Uint32Array {
  const bounds: number[] = [];
  for (const { start, end } of ranges.toSorted((a, b) => a.start - b.start)) {
    const last = bounds.length - 1;
    if (last > 0 && start <= bounds[last]) bounds[last] = Math.max(bounds[last], end);
    else bounds.push(start, end);
  }
  return Uint32Array.from(bounds);
}

/** What `roots` reach by any mix of the `walks`, or undefined if that has more than about `most` edges. */
export function reachedPart(graph: Graph, roots: Uint32Array, walks: readonly Match[], most: number): Part | undefined {
  const { vertexCount } = graph;
  const { from, to } = graph.parts.edges;
  const isReached = new Int32Array((vertexCount >>> 5) + 1);
  const queue: number[] = [];
  const walked = new Uint32List();
  const reach = (vertex: number): void => {
    if ((isReached[vertex >>> 5] & (1 << vertex)) === 0) queue.push(vertex);
    isReached[vertex >>> 5] |= 1 << vertex;
  };
  const steps = [false, true].flatMap((backwards) => {
    const bounds = boundsOf(walks.filter((walk) => walk.backwards === backwards));
    if (bounds.length === 0) return [];
    return [{ bounds, heads: backwards ? from : to, lists: Incidence.of(backwards ? to : from, vertexCount) }];
  });

  // An edge may be walked once in each direction.
  const mostWalked = most * steps.length;
  roots.forEach(reach);
  for (let at = 0; at < queue.length; at++) {
    for (let step = 0; step < steps.length; step++) {
      const { bounds, heads, lists } = steps[step];
      for (let edge = lists.first(queue[at]); edge !== NO_EDGE; edge = lists.after(edge)) {
        if (lowerBound(bounds, edge + 1) % 2 === 0) continue;
        walked.push(edge);
        reach(heads[edge]);
      }
    }
    if (walked.length > mostWalked) return undefined;
  }
  const vertices = new Uint32Array(queue).sort();
  return partOf(graph, vertices, distinct(walked));
}

/** The graph without some vertices, which are ascending, and without their edges. */
export function partWithout(graph: Graph, removed: Uint32Array): Part {
  const { from, to } = graph.parts.edges;
  const positions = new Int32Array(graph.vertexCount);
  const vertices = new Uint32Array(graph.vertexCount - removed.length);
  for (let vertex = 0, skipped = 0; vertex < positions.length; vertex++) {
    const isRemoved = skipped < removed.length && removed[skipped] === vertex;
    positions[vertex] = isRemoved ? -1 : vertex - skipped;
    if (isRemoved) skipped++;
    else vertices[vertex - skipped] = vertex;
  }
  const kept = new Uint32List();
  for (let edge = 0; edge < from.length; edge++)
    if (positions[from[edge]] >= 0 && positions[to[edge]] >= 0) kept.push(edge);
  return partOf(graph, vertices, kept.view(), (vertex) => positions[vertex]);
}

function distinct(list: Uint32List): Uint32Array {
  const values = list.view().sort();
  let count = 0;
  for (let at = 0; at < values.length; at++)
    if (at === 0 || values[at] !== values[count - 1]) values[count++] = values[at];
  return values.subarray(0, count);
}

/** Those of the `wanted` vertices that are among `vertices`, by their positions there. */
export const positionsOf = (vertices: Uint32Array, wanted: Uint32Array): Uint32Array =>
  Uint32Array.from(Array.from(wanted, (vertex) => positionOf(vertices, vertex)).filter((position) => position >= 0));

function partOf(
  whole: Graph,
  vertices: Uint32Array,
  edges: Uint32Array,
  position = (vertex: number): number => lowerBound(vertices, vertex),
): Part {
  const { parts } = withEdges(whole, edges);
  const { from, to, index } = parts.edges;
  const graph = new Graph({
    ...parts,
    vertices: new NamesOfPart(parts.vertices, vertices),
    edges: { from: from.map(position), to: to.map(position), index },
    sets: parts.sets && new Map(Array.from(parts.sets, ([name, members]) => [name, positionsOf(vertices, members)])),
  });
  return { graph, vertices, edges };
}
