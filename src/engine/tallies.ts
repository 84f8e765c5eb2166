// A relation's row sums, column sums and single columns, read from its compressed form without listing its pairs.
import { Partition } from "../algorithms/bidirected/partition.js";
import type { Relation } from "../backends/relation.js";
import { RowTable } from "../backends/row-table.js";
import { firstVertices } from "../graph/edges.js";
import type { End } from "./options.js";
import { Embedded, Restricted, rowLength } from "./views.js";

/** For each vertex, the number of pairs that have it at this end. */
export function countsBy(relation: Relation, end: End): Uint32Array {
  if (relation instanceof Embedded) return scattered(countsBy(relation.inner, end), relation.vertices, relation.size);
  if (end === "from") return rowCounts(relation);
  if (!(relation instanceof Restricted)) return columnCounts(relation);
  const { inner, sources, targets } = relation;
  const counts = columnCounts(inner, sources);
  return targets ? keptAt(targets, counts) : counts;
}

/** The vertices that are paired with `to`, ascending. */
export function columnOf(relation: Relation, to: number): Uint32Array {
  const sources = (relation instanceof Restricted && relation.sources) || firstVertices(relation.size);
  return sources.filter((from) => relation.has(from, to));
}

function scattered(values: Uint32Array, positions: Uint32Array, size: number): Uint32Array {
  const all = new Uint32Array(size);
  for (let at = 0; at < positions.length; at++) all[positions[at]] = values[at];
  return all;
}

/** A copy that is zero everywhere else. */
function keptAt(positions: Uint32Array, values: Uint32Array): Uint32Array {
  const kept = new Uint32Array(values.length);
  for (const at of positions) kept[at] = values[at];
  return kept;
}

function rowCounts(relation: Relation): Uint32Array {
  const counts = new Uint32Array(relation.size);
  if (relation instanceof Restricted)
    relation.forEachLength((from, length) => {
      counts[from] = length;
    });
  else for (let from = 0; from < counts.length; from++) counts[from] = rowLength(relation, from);
  return counts;
}

/** Over the rows of `sources`, or all. */
function columnCounts(relation: Relation, sources?: Uint32Array): Uint32Array {
  if (relation instanceof RowTable)
    return (sources ? relation.withHandles(keptAt(sources, relation.handles)) : relation).columnCounts();
  const { size } = relation;
  const counts = new Uint32Array(size + 1);
  if (relation instanceof Partition) {
    // Each vertex is paired with the sources of its class. The class named `size` is that of vertices with no pairs.
    const { classOf } = relation;
    for (const from of sources ?? firstVertices(size)) counts[classOf[from]]++;
    counts[size] = 0;
    return classOf.map((name) => counts[name]);
  }
  for (const from of sources ?? firstVertices(size)) for (const to of relation.row(from)) counts[to]++;
  return counts.subarray(0, size);
}
