// A graph that takes insertions and deletions, each in constant time. An edit is first planned, which changes nothing
// that can be seen, and then committed, which cannot fail.
//
// Names are never taken back, so vertices keep their numbers. One that has lost its last edge is *absent*: a fresh query
// would not know it. `compacted` leaves such things out.
import { checkSize } from "../../graph/assemble.js";
import { firstVertices } from "../../graph/edges.js";
import type { Graph } from "../../graph/graph.js";
import { SEED } from "../../graph/name-bytes.js";
import { Names } from "../../graph/names.js";
import { Chains, roomy } from "./chains.js";
import {
  type Dictionary,
  FROM,
  graphOf,
  hasSeparateIndex,
  INDEX,
  labelOf,
  RECORD,
  recordsOf,
  SPELLING,
  TO,
  UNINDEXED,
} from "./records.js";

/** The fields of a record. */
export interface Edge {
  readonly spelling: number;
  readonly from: number;
  readonly to: number;
  readonly index: number;
}

/** What a batch really changes. An edge that it deletes and inserts again is in neither part. */
export interface Edit {
  /** By the number of its record. An edge that the graph repeats has several. */
  readonly deleted: ReadonlyMap<number, Edge>;
  readonly inserted: readonly Edge[];
  /** The positions, among the edges to delete, of those that the graph lacks. */
  readonly missing: readonly number[];
}

const MIN_BUCKETS = 1024;

/** A copy that is ready for look-ups, so that no edit has to wait for its hash tables. */
function editable(names: Names): Names {
  const copy = names.copy();
  if (copy.count > 0) copy.add(copy.nameOf(0));
  return copy;
}

/** The id of a name from another dictionary. */
function adopt(names: Names, from: Names, id: number): number {
  const number = from.numberOf(id);
  return number === undefined ? names.add(from.nameOf(id)) : names.addNumber(number);
}

export class EditedGraph implements Dictionary {
  readonly vertices: Names;
  readonly indices: Names;
  readonly labels: Names;
  readonly prefixes: Dictionary["prefixes"];
  #records: Int32Array<ArrayBuffer>;
  #recordCount = 0;
  #degrees: Int32Array<ArrayBuffer> = new Int32Array(0);
  /** The records, by a hash of their two vertices that ignores which is first. */
  readonly #buckets = new Chains();
  readonly #bucketMask: number;

  /** The first `keptVertices` vertices are present even if they are in no edge. */
  constructor(
    graph: Graph,
    private readonly keptVertices: number,
  ) {
    this.vertices = editable(graph.parts.vertices);
    this.indices = editable(graph.parts.indices);
    this.prefixes = graph.parts.prefixes;
    ({ records: this.#records, labels: this.labels } = recordsOf(graph));
    this.#bucketMask = -1 >>> Math.clz32(graph.edgeCount + MIN_BUCKETS);
    this.#reserve(graph.edgeCount + 1);
    while (this.#recordCount < graph.edgeCount) this.#link();
  }

  /** The number of names and records, those that are no longer used included. */
  get footprint(): number {
    return this.#recordCount + this.vertices.count + this.indices.count + this.labels.count;
  }

  isPresent(vertex: number): boolean {
    return vertex < this.keptVertices || (vertex < this.#degrees.length && this.#degrees[vertex] > 0);
  }

  /** The edges between two vertices, in either direction, by the numbers of their records. */
  between(from: number, to: number): Map<number, Edge> {
    const edges = new Map<number, Edge>();
    const buckets = this.#buckets;
    for (let record = buckets.first(this.#bucketOf(from, to)); record >= 0; record = buckets.next(record)) {
      const edge = read(this.#records, record);
      const joins = (edge.from === from && edge.to === to) || (edge.from === to && edge.to === from);
      if (joins && edge.spelling >= 0) edges.set(record, edge);
    }
    return edges;
  }

  /** Deletions come first. */
  plan(deletions: Graph | undefined, insertions: Graph | undefined): Edit {
    const deleted = new Map<number, Edge>();
    const inserted: Edge[] = [];
    const missing: number[] = [];
    this.#forEachEdge(deletions, (edge, position) => {
      const records = this.#recordsOf(edge);
      if (records.length === 0) missing.push(position);
      for (const record of records) deleted.set(record, edge);
    });
    this.#forEachEdge(insertions, (edge) => {
      const records = this.#recordsOf(edge);
      if (records.length === 0) inserted.push(edge);
      for (const record of records) deleted.delete(record);
    });
    checkSize(this.#recordCount + inserted.length, this.labels.count);
    this.#reserve(this.#recordCount + inserted.length);
    return { deleted, inserted, missing };
  }

  /** The edit must be the last that was planned. */
  commit({ deleted, inserted }: Edit): void {
    for (const record of deleted.keys()) this.#toggle(record);
    for (const edge of inserted) {
      const [earlier] = this.#recordsOf({ ...edge, spelling: ~edge.spelling });
      if (earlier !== undefined) this.#toggle(earlier);
      else {
        write(this.#records, this.#recordCount, edge);
        this.#link();
      }
    }
  }

  /** The graph as an edit would leave it, with its absent vertices. It shares the names, so it holds until the next plan. */
  after({ deleted, inserted }: Edit): Graph {
    const records = this.#records.slice(0, RECORD * (this.#recordCount + inserted.length));
    for (const [record, { spelling }] of deleted) records[RECORD * record + SPELLING] = ~spelling;
    for (const [at, edge] of inserted.entries()) write(records, this.#recordCount + at, edge);
    return graphOf(records, this);
  }

  /** A graph of its own, among the first `size` vertices. If some are absent, `kept` lists the others, which it renumbers. */
  compacted(size: number): { graph: Graph; kept?: Uint32Array } {
    const kept = firstVertices(size).filter((vertex) => this.isPresent(vertex));
    const [vertices, indices, labels] = [new Names(), new Names(), new Names()];
    const numbers = new Int32Array(size);
    for (const vertex of kept) numbers[vertex] = adopt(vertices, this.vertices, vertex);
    const [labelIds, indexIds] = [this.labels, this.indices].map(({ count }) => new Int32Array(count).fill(-1));
    const records = this.#records.slice(0, RECORD * this.#recordCount);
    for (let at = 0; at < records.length; at += RECORD) {
      const spelling = records[at + SPELLING];
      if (spelling < 0) continue;
      const label = labelOf(spelling);
      const index = records[at + INDEX];
      if (labelIds[label] < 0) labelIds[label] = adopt(labels, this.labels, label);
      if (hasSeparateIndex(spelling) && indexIds[index] < 0) indexIds[index] = adopt(indices, this.indices, index);
      records[at + SPELLING] = 2 * labelIds[label] + (spelling & 1);
      records[at + FROM] = numbers[records[at + FROM]];
      records[at + TO] = numbers[records[at + TO]];
      if (hasSeparateIndex(spelling)) records[at + INDEX] = indexIds[index];
    }
    const graph = graphOf(records, { vertices, indices, labels, prefixes: this.prefixes });
    return { graph, kept: kept.length < size ? kept : undefined };
  }

  /** Visits another graph's edges in this one's numbers. A name that is new here is given a number. */
  #forEachEdge(other: Graph | undefined, visit: (edge: Edge, position: number) => void): void {
    if (!other) return;
    const { records, labels } = recordsOf(other);
    const { vertices, indices } = other.parts;
    const numbers = Array.from({ length: vertices.count }, (_, id) => adopt(this.vertices, vertices, id));
    const labelIds = Array.from({ length: labels.count }, (_, id) => adopt(this.labels, labels, id));
    for (let record = 0; RECORD * record < records.length; record++) {
      const { spelling, from, to, index } = read(records, record);
      const edge = {
        spelling: 2 * labelIds[labelOf(spelling)] + (spelling & 1),
        from: numbers[from],
        to: numbers[to],
        index: index === UNINDEXED ? index : adopt(this.indices, indices, index),
      };
      visit(edge, record);
    }
  }

  #bucketOf(from: number, to: number): number {
    const mixed = Math.imul(Math.imul(Math.min(from, to) ^ SEED, 0x9e3779b1) ^ Math.max(from, to), 0x85ebca6b);
    return (mixed ^ (mixed >>> 15)) & this.#bucketMask;
  }

  #recordsOf({ spelling, from, to, index }: Edge): number[] {
    const found: number[] = [];
    const buckets = this.#buckets;
    for (let record = buckets.first(this.#bucketOf(from, to)); record >= 0; record = buckets.next(record)) {
      const edge = read(this.#records, record);
      if (edge.spelling === spelling && edge.from === from && edge.to === to && edge.index === index)
        found.push(record);
    }
    return found;
  }

  #reserve(recordCount: number): void {
    this.#records = roomy(this.#records, RECORD * recordCount);
    this.#degrees = roomy(this.#degrees, this.vertices.count);
    this.#buckets.reserve(this.#bucketMask + 1, recordCount);
  }

  /** Takes in the record that follows the last. */
  #link(): void {
    const at = RECORD * this.#recordCount++;
    this.#buckets.add(this.#bucketOf(this.#records[at + FROM], this.#records[at + TO]));
    this.#addToDegrees(at, 1);
  }

  /** Deletes an edge, or brings a deleted one back. */
  #toggle(record: number): void {
    const at = RECORD * record;
    this.#records[at + SPELLING] = ~this.#records[at + SPELLING];
    this.#addToDegrees(at, this.#records[at + SPELLING] < 0 ? -1 : 1);
  }

  #addToDegrees(at: number, step: number): void {
    this.#degrees[this.#records[at + FROM]] += step;
    this.#degrees[this.#records[at + TO]] += step;
  }
}

function read(records: Int32Array, record: number): Edge {
  const at = RECORD * record;
  return {
    spelling: records[at + SPELLING],
    from: records[at + FROM],
    to: records[at + TO],
    index: records[at + INDEX],
  };
}

function write(records: Int32Array, record: number, { spelling, from, to, index }: Edge): void {
  const at = RECORD * record;
  records[at + SPELLING] = spelling;
  records[at + FROM] = from;
  records[at + TO] = to;
  records[at + INDEX] = index;
}
