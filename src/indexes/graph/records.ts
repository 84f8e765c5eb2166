// A graph's edges as flat records, the form in which an index edits and stores them. A record is four numbers: the
// edge's spelling (graph/assemble.ts), its two vertices and its index. A deleted edge has the complement of its spelling.
import { assembleRecords } from "../../graph/builder.js";
import { type Graph, type GraphParts, isInFamily, NO_INDEX } from "../../graph/graph.js";
import { stemAndIndex } from "../../graph/indices.js";
import { Names } from "../../graph/names.js";

export const SPELLING = 0;
export const FROM = 1;
export const TO = 2;
export const INDEX = 3;
export const RECORD = 4;
/** In place of the index of an edge that has none. */
export const UNINDEXED = NO_INDEX | 0;

/** What the numbers in records stand for. */
export interface Dictionary extends Pick<GraphParts, "vertices" | "indices" | "prefixes"> {
  readonly labels: Names;
}

/** Whether the edge was given an index apart from its label. */
export const hasSeparateIndex = (spelling: number): boolean => (spelling & 1) === 1;

export const labelOf = (spelling: number): number => spelling >>> 1;

/**
 * The graph's edges in their order, and the names of their labels. An index is separate only if the label does not give
 * it, so `load_i` with the index 0 is the same record as `load_i` alone.
 */
export function recordsOf({ parts }: Graph): { records: Int32Array<ArrayBuffer>; labels: Names } {
  const { from, to, index } = parts.edges;
  const records = new Int32Array(RECORD * from.length);
  const labels = new Names();
  for (const [label, { start, end }] of parts.labels) {
    const spelling = 2 * labels.add(label);
    const held = stemAndIndex(label);
    const family = held && parts.families.get(held.stem);
    const heldIndex = held && parts.indices.idOf(held.index);
    for (let edge = start, at = RECORD * start; edge < end; edge++, at += RECORD) {
      const its = index.length > 0 ? index[edge] : NO_INDEX;
      const isHeld = its === heldIndex && family !== undefined && isInFamily(family, edge);
      records[at + SPELLING] = its === NO_INDEX || isHeld ? spelling : spelling + 1;
      records[at + FROM] = from[edge];
      records[at + TO] = to[edge];
      records[at + INDEX] = its;
    }
  }
  return { records, labels };
}

/** The graph of the records that are not deleted. Their indices are read only where they are separate. */
export const graphOf = (records: Int32Array, { vertices, indices, labels, prefixes }: Dictionary): Graph =>
  assembleRecords([records], true, { vertices, indices, labels, prefixes });

/** A graph of no edges, through which vertices can be found by name. */
export const namesOnly = ({ vertices, prefixes }: Pick<Dictionary, "vertices" | "prefixes">): Graph =>
  graphOf(new Int32Array(0), { vertices, prefixes, indices: new Names(), labels: new Names() });
