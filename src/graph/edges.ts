// Edges between numbered vertices, as parallel arrays. The arrays are shared freely, and never written to.
import { concatenate } from "../support/collections.js";
import { gather } from "../support/sort.js";

export interface Edges {
  readonly from: Uint32Array;
  readonly to: Uint32Array;
}

/** Edges that each carry an index, numbered densely from 0. */
export interface IndexedEdges extends Edges {
  readonly index: Uint32Array;
}

const NONE = new Uint32Array(0);
export const NO_EDGES: IndexedEdges = { from: NONE, to: NONE, index: NONE };

export const reversed = <E extends Edges>(edges: E): E => ({ ...edges, from: edges.to, to: edges.from });

export const loopsAt = (vertices: Uint32Array): Edges => ({ from: vertices, to: vertices });

export function firstVertices(count: number): Uint32Array {
  const vertices = new Uint32Array(count);
  for (let vertex = 0; vertex < count; vertex++) vertices[vertex] = vertex;
  return vertices;
}

export const joinEdges = (parts: readonly Edges[]): Edges => ({
  from: concatenate(parts.map((part) => part.from)),
  to: concatenate(parts.map((part) => part.to)),
});

export const joinIndexedEdges = (parts: readonly IndexedEdges[]): IndexedEdges => ({
  ...joinEdges(parts),
  index: concatenate(parts.map((part) => part.index)),
});

/** The edges at these positions. An `index` that is empty, as that of a graph with no indices is, stays so. */
export const edgesAt = (
  { from, to, index = NONE }: Edges & Partial<IndexedEdges>,
  positions: Uint32Array,
): IndexedEdges => ({
  from: gather(from, positions),
  to: gather(to, positions),
  index: index.length === 0 ? index : gather(index, positions),
});
