// Subgraphs that keep every vertex, and its number. Their edges are given by number, ascending.
import { lowerBound } from "../support/sorted.js";
import { edgesAt } from "./edges.js";
import { type Family, Graph } from "./graph.js";

/** The positions that do not hold 0. */
export function marked(marks: Uint8Array): Uint32Array {
  const positions = new Uint32Array(marks.length);
  let count = 0;
  for (let at = 0; at < marks.length; at++) if (marks[at] !== 0) positions[count++] = at;
  return positions.subarray(0, count);
}

/** Every label stays, even with no edge, so that terminals match as they did. */
export function withEdges({ parts }: Graph, kept: Uint32Array): Graph {
  const inKept = ({ start, end, runs }: Family): Family => ({
    start: lowerBound(kept, start),
    end: lowerBound(kept, end),
    ...(runs && { runs: runs.map(inKept) }),
  });
  const narrowed = (ranges: ReadonlyMap<string, Family>): Map<string, Family> =>
    new Map(Array.from(ranges, ([name, range]) => [name, inKept(range)]));
  return new Graph({
    ...parts,
    edges: edgesAt(parts.edges, kept),
    labels: narrowed(parts.labels),
    families: narrowed(parts.families),
  });
}

/** Leaves out each of `edges` that has the label, endpoints and index of an earlier one. */
export function withoutRepeats({ parts }: Graph, edges: Uint32Array): Uint32Array {
  const { from, to, index } = parts.edges;
  const hasIndices = index.length > 0;
  const labelEnds = new Uint32Array([...parts.labels.values()].map(({ end }) => end)).sort();
  // A hash table of edge numbers plus one, at most half full, with linear probing.
  const shift = Math.clz32(2 * edges.length + 1);
  const table = new Uint32Array(2 ** (32 - shift));
  const distinct = new Uint32Array(edges.length);
  let count = 0;
  for (let at = 0, label = 0, start = 0; at < edges.length; at++) {
    const edge = edges[at];
    while (labelEnds[label] <= edge) start = labelEnds[label++];
    const key = Math.imul(Math.imul(from[edge], 0x85ebca6b) + to[edge], 0xc2b2ae35) + (hasIndices ? index[edge] : 0);
    let slot = Math.imul(key + Math.imul(start, 0x27d4eb2f), 0x9e3779b1) >>> shift;
    for (; table[slot] !== 0; slot = (slot + 1) & (table.length - 1)) {
      const other = table[slot] - 1;
      const isParallel = other >= start && from[other] === from[edge] && to[other] === to[edge];
      if (isParallel && (!hasIndices || index[other] === index[edge])) break;
    }
    if (table[slot] !== 0) continue;
    table[slot] = edge + 1;
    distinct[count++] = edge;
  }
  return distinct.subarray(0, count);
}
