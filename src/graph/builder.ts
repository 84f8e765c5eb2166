// Edges arrive in any order and leave sorted by label. In between they wait in blocks that are never copied, each as
// (spelling, from, to), and then its index if it came with one.
import { getOrInsert } from "../support/collections.js";
import { assemble, type Collected, checkSize, type EdgeSink } from "./assemble.js";
import type { IndexedEdges } from "./edges.js";
import type { Graph, GraphParts } from "./graph.js";
import { plainIndex } from "./indices.js";
import { Names } from "./names.js";

/** The first block suits a tiny graph. The largest are big enough for the system to take back when they are freed. */
const FIRST_BLOCK = 16;
const LARGEST_BLOCK = 2 ** 23;
const LONGEST_RECORD = 4;

/** In place of an index's id, for an edge that is given none. */
export const WITHOUT_INDEX = -1;

/** Collects named edges into a `Graph`. */
export class GraphBuilder implements EdgeSink {
  readonly vertices = new Names();
  readonly labels = new Names();
  readonly indices = new Names();
  readonly #prefixes: Map<string, Set<string>>;
  readonly #full: Int32Array[] = [];
  #block = new Int32Array(FIRST_BLOCK);
  #filled = 0;
  #edgeCount = 0;

  constructor(prefixes?: GraphParts["prefixes"]) {
    this.#prefixes = new Map(Array.from(prefixes ?? [], ([prefix, namespaces]) => [prefix, new Set(namespaces)]));
  }

  get edgeCount(): number {
    return this.#edgeCount;
  }

  add(from: string, label: string, to: string, index?: string): void {
    const indexId = index === undefined ? WITHOUT_INDEX : this.indices.add(plainIndex(index));
    this.addIds(this.vertices.add(from), this.labels.add(label), this.vertices.add(to), indexId);
  }

  /** Adds an edge by the ids that `vertices`, `labels` and `indices` gave. */
  addIds(from: number, label: number, to: number, index: number): void {
    if (this.#filled + LONGEST_RECORD > this.#block.length) this.#startBlock();
    const block = this.#block;
    const at = this.#filled;
    const hasIndex = index === WITHOUT_INDEX ? 0 : 1;
    block[at] = 2 * label + hasIndex;
    block[at + 1] = from;
    block[at + 2] = to;
    block[at + 3] = index;
    this.#filled = at + 3 + hasIndex;
    this.#edgeCount++;
  }

  /** Lets grammars write `prefix:name` for a label that starts with the namespace. */
  addPrefix(prefix: string, namespace: string): void {
    getOrInsert(this.#prefixes, prefix, () => new Set()).add(namespace);
  }

  hasVertex(name: string): boolean {
    return this.vertices.idOf(name) !== undefined;
  }

  build(guessedFromGrammar = false): Graph {
    const { vertices, labels, indices } = this;
    const blocks = [...this.#full, this.#block.subarray(0, this.#filled)];
    return assembleRecords(blocks, false, { vertices, labels, indices, prefixes: this.#prefixes, guessedFromGrammar });
  }

  #startBlock(): void {
    checkSize(this.#edgeCount, this.labels.count);
    this.#full.push(this.#block.subarray(0, this.#filled));
    this.#block = new Int32Array(Math.min(4 * this.#block.length, LARGEST_BLOCK));
    this.#filled = 0;
  }
}

/** `padding` is 1 if every record has a fourth word, and 0 if only those with an index do. */
function countSpellings(block: Int32Array, padding: number, counts: Uint32Array): void {
  for (let at = 0; at < block.length; at += 3 + ((block[at] & 1) | padding)) if (block[at] >= 0) counts[block[at]]++;
}

function distribute(
  block: Int32Array,
  padding: number,
  next: Uint32Array,
  implied: Uint32Array | undefined,
  { from, to, index }: IndexedEdges,
): void {
  for (let at = 0; at < block.length; at += 3 + ((block[at] & 1) | padding)) {
    const spelling = block[at];
    if (spelling < 0) continue;
    const place = next[spelling]++;
    from[place] = block[at + 1];
    to[place] = block[at + 2];
    if (implied) index[place] = spelling & 1 ? block[at + 3] : implied[spelling];
  }
}

/**
 * The graph of some blocks of records. Those of an index (indexes/graph/records.ts) are padded to four words, and may
 * be deleted, which a negative spelling shows.
 */
export function assembleRecords(
  blocks: readonly Int32Array[],
  isPadded: boolean,
  names: Omit<Collected, "counts" | "sort">,
): Graph {
  const counts = new Uint32Array(2 * names.labels.count);
  for (const block of blocks) countSpellings(block, Number(isPadded), counts);
  const count = counts.reduce((sum, each) => sum + each, 0);
  function sort(starts: Uint32Array, implied: Uint32Array | undefined): IndexedEdges {
    const [from, to, index] = [count, count, implied ? count : 0].map((length) => new Uint32Array(length));
    for (const block of blocks) distribute(block, Number(isPadded), starts, implied, { from, to, index });
    return { from, to, index };
  }
  return assemble({ ...names, counts, sort });
}
