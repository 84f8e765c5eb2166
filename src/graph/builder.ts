// Edges arrive in any order and leave sorted by label. In between they wait in blocks that are never copied, each as
// (spelling, from, to), and then its index if it came with one.
import { groupBy, remember } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import type { IndexedEdges } from "./edges.js";
import { type EdgeRange, Graph, NO_INDEX } from "./graph.js";
import { Names } from "./names.js";

const MAX_EDGES = 2 ** 30;
/** A label, unlike a vertex, costs a few objects, and this many fit Node's default heap. */
const MAX_LABELS = 2 ** 21;
/** Blocks grow from a size that suits a graph of a few edges to one that the system takes back when it is freed. */
const FIRST_BLOCK = 16;
const LARGEST_BLOCK = 2 ** 23;
const LONGEST_RECORD = 4;
const INDEX_SUFFIX = /(?:_i|(?:_i)?_(\d+))$/;

/** In place of an index's id, for an edge that is given none. */
export const WITHOUT_INDEX = -1;

/** A label as written. Its number is twice the label's id, plus one where an index is given beside it. */
interface Spelling {
  readonly number: number;
  readonly label: string;
  readonly stem?: string;
}

/** Collects named edges into a `Graph`. */
export class GraphBuilder {
  readonly vertices = new Names();
  readonly labels = new Names();
  readonly indices = new Names();
  readonly #prefixes = new Map<string, Set<string>>();
  readonly #full: Int32Array[] = [];
  #block = new Int32Array(FIRST_BLOCK);
  #filled = 0;
  #edgeCount = 0;

  get edgeCount(): number {
    return this.#edgeCount;
  }

  add(from: string, label: string, to: string, index?: string): void {
    const indexId = index === undefined ? WITHOUT_INDEX : this.#indexId(index);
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
    remember(this.#prefixes, prefix, () => new Set()).add(namespace);
  }

  build(guessedFromGrammar = false): Graph {
    this.#checkLimits();
    const blocks = [...this.#full, this.#block.subarray(0, this.#filled)];
    const counts = new Int32Array(2 * this.labels.count);
    for (const block of blocks) countSpellings(block, counts);
    const implied = new Uint32Array(counts.length).fill(NO_INDEX);
    const spellings: Spelling[] = [];
    counts.forEach((count, number) => {
      if (count > 0) spellings.push(this.#spell(number, implied));
    });
    const next = new Int32Array(counts.length);
    const { labels, families } = arrange(spellings, counts, next);
    const edges = {
      from: new Uint32Array(this.#edgeCount),
      to: new Uint32Array(this.#edgeCount),
      index: new Uint32Array(families.size ? this.#edgeCount : 0),
    };
    for (const block of blocks) distribute(block, next, implied, edges);
    const { vertices, indices } = this;
    return new Graph({ vertices, indices, edges, labels, families, prefixes: this.#prefixes, guessedFromGrammar });
  }

  #startBlock(): void {
    this.#checkLimits();
    this.#full.push(this.#block.subarray(0, this.#filled));
    this.#block = new Int32Array(Math.min(4 * this.#block.length, LARGEST_BLOCK));
    this.#filled = 0;
  }

  #checkLimits(): void {
    if (this.#edgeCount > MAX_EDGES) throw new CfpqError("limit", `the graph exceeds the limit of ${MAX_EDGES} edges`);
    if (this.labels.count > MAX_LABELS)
      throw new CfpqError(
        "limit",
        `the graph exceeds the limit of ${MAX_LABELS} labels; check --columns, or give indices a column of their own`,
      );
  }

  #indexId(index: string): number {
    return this.indices.add(/^0\d+$/.test(index) ? index.replace(/^0+(?=\d)/, "") : index);
  }

  /** Also notes in `implied` the index that the label itself holds. */
  #spell(number: number, implied: Uint32Array): Spelling {
    const label = this.labels.nameOf(number >> 1);
    if (number & 1) return { number, label, stem: label.replace(/(?<=.)_i$/s, "") };
    const suffix = INDEX_SUFFIX.exec(label.slice(1));
    if (!suffix) return { number, label, stem: undefined };
    implied[number] = this.#indexId(suffix[1] ?? "0");
    return { number, label, stem: label.slice(0, 1 + suffix.index) };
  }
}

function countSpellings(block: Int32Array, counts: Int32Array): void {
  for (let at = 0; at < block.length; at += 3 + (block[at] & 1)) counts[block[at]]++;
}

/** Gives each label and family its range of edges, and each spelling its first place, in `next`. */
function arrange(spellings: readonly Spelling[], counts: Int32Array, next: Int32Array) {
  const labels = new Map<string, EdgeRange>();
  const families = new Map<string, EdgeRange>();
  let end = 0;
  for (const [stem, family] of groupBy(spellings, ({ stem, label }) => stem ?? label)) {
    // The bare stem comes first, so that it borders both the indexed edges and its own spelling with a column.
    const rank = (spelling: Spelling): number => (spelling.stem === undefined ? 0 : spelling.label === stem ? 1 : 2);
    for (const spelling of family.sort((a, b) => rank(a) - rank(b))) {
      const start = end;
      next[spelling.number] = start;
      end += counts[spelling.number];
      labels.set(spelling.label, { start: labels.get(spelling.label)?.start ?? start, end });
      if (spelling.stem !== undefined) families.set(stem, { start: families.get(stem)?.start ?? start, end });
    }
  }
  return { labels, families };
}

function distribute(block: Int32Array, next: Int32Array, implied: Uint32Array, edges: IndexedEdges): void {
  const { from, to, index } = edges;
  const hasIndices = index.length > 0;
  for (let at = 0; at < block.length; at += 3 + (block[at] & 1)) {
    const spelling = block[at];
    const place = next[spelling]++;
    from[place] = block[at + 1];
    to[place] = block[at + 2];
    if (hasIndices) index[place] = spelling & 1 ? block[at + 3] : implied[spelling];
  }
}
