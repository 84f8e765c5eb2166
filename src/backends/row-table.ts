// A Boolean matrix as compressed, shared rows in two typed arrays. It is how matrices leave and enter a backend.
//
// `handles[v]` describes row v. Its two low bits are a tag, and the rest is a column or an offset into `words`:
//   0       the empty row
//   SINGLE  one column, in the handle itself
//   LIST    count, then 2 to LIST_LIMIT ascending columns
//   BLOCKS  block count, population, the ascending block numbers, then 128 bits for each block
//   PATCH   a LIST of one column or more, then the handle of a BLOCKS row that has none of them: their union
// Equal rows may share their words. wasm/row.ts uses the same layout.

import type { Edges } from "../graph/edges.js";
import { lowestBit } from "../support/bits.js";
import { Uint32List } from "../support/collections.js";
import type { Relation } from "./relation.js";

export const BLOCKS = 0;
export const SINGLE = 1;
export const LIST = 2;
export const PATCH = 3;
export const LIST_LIMIT = 8;
export const BLOCKS_HEADER = 2;
const NO_COLUMNS = new Uint32Array(0);

/** The number of columns in a row. */
export function populationOf(words: Uint32Array, handle: number): number {
  const at = handle >>> 2;
  const tag = handle & 3;
  if (tag === BLOCKS) return handle === 0 ? 0 : words[at + 1];
  if (tag === SINGLE) return 1;
  return words[at] + (tag === PATCH ? populationOf(words, words[at + 1 + words[at]]) : 0);
}

/** Takes the 128 columns from 128·`number` on, as four words that start at `bits[at]`. */
export type BlockVisitor = (number: number, bits: Uint32Array, at: number) => void;

const loneBlock = new Uint32Array(4);

function visitColumn(column: number, visit: BlockVisitor): void {
  loneBlock.fill(0);
  loneBlock[(column >>> 5) & 3] = 1 << column;
  visit(column >>> 7, loneBlock, 0);
}

export class RowTable implements Relation {
  readonly size: number;

  constructor(
    readonly handles: Uint32Array,
    readonly words: Uint32Array,
    readonly count: number,
  ) {
    this.size = handles.length;
  }

  /** `columnsOf` gives each row's distinct columns, ascending. Rows that it gives as the same array are stored once. */
  static of(size: number, columnsOf: (from: number) => Uint32Array): RowTable {
    const handles = new Uint32Array(size);
    const words = new Uint32List();
    const stored = new WeakMap<Uint32Array, number>();
    words.push(0); // No row may have the empty row's handle.
    let count = 0;
    for (let from = 0; from < size; from++) {
      const columns = columnsOf(from);
      count += columns.length;
      handles[from] = stored.get(columns) ?? store(columns, words);
      if (columns.length > LIST_LIMIT) stored.set(columns, handles[from]);
    }
    return new RowTable(handles, words.view().slice(), count);
  }

  /** The table of these rows, counted. */
  static counted(handles: Uint32Array, words: Uint32Array): RowTable {
    return new RowTable(
      handles,
      words,
      handles.reduce((sum, handle) => sum + populationOf(words, handle), 0),
    );
  }

  has(from: number, to: number): boolean {
    const { words } = this;
    const handle = this.handles[from];
    const at = handle >>> 2;
    if (handle === 0) return false;
    if ((handle & 3) === SINGLE) return at === to;
    if ((handle & 3) === BLOCKS) return this.#blocksHave(at, to);
    const end = at + 1 + words[at];
    for (let item = at + 1; item < end; item++) if (words[item] === to) return true;
    return (handle & 3) === PATCH && this.#blocksHave(words[end] >>> 2, to);
  }

  #blocksHave(at: number, to: number): boolean {
    const { words } = this;
    const numbers = at + BLOCKS_HEADER;
    const block = to >>> 7;
    const last = words[at] - 1;
    // Block numbers are distinct, which bounds the position from both ends: a row with no gaps needs no search.
    let low = Math.min(last, Math.max(0, last - words[numbers + last] + block));
    for (let high = Math.min(last, block); low < high; ) {
      const middle = (low + high) >>> 1;
      if (words[numbers + middle] < block) low = middle + 1;
      else high = middle;
    }
    return (
      words[numbers + low] === block && ((words[numbers + words[at] + 4 * low + ((to >>> 5) & 3)] >>> to) & 1) === 1
    );
  }

  row(from: number): Uint32Array {
    const { words } = this;
    const handle = this.handles[from];
    const at = handle >>> 2;
    if (handle === 0) return NO_COLUMNS;
    if ((handle & 3) === SINGLE) return Uint32Array.of(at);
    if ((handle & 3) === BLOCKS) return this.#merge(at, NO_COLUMNS);
    const end = at + 1 + words[at];
    const listed = words.subarray(at + 1, end);
    return (handle & 3) === LIST ? listed : this.#merge(words[end] >>> 2, listed);
  }

  /** The length of `row(from)`, without listing it. */
  lengthOf(from: number): number {
    return populationOf(this.words, this.handles[from]);
  }

  /** The columns of a BLOCKS row and of a list, ascending. */
  #merge(at: number, listed: Uint32Array): Uint32Array {
    const { words } = this;
    const numbers = at + BLOCKS_HEADER;
    const blocks = words[at];
    const columns = new Uint32Array(words[at + 1] + listed.length);
    let filled = 0;
    let next = 0;
    for (let word = 0; word < 4 * blocks; word++) {
      const first = words[numbers + (word >>> 2)] * 128 + (word & 3) * 32;
      for (let bits = words[numbers + blocks + word]; bits !== 0; bits &= bits - 1) {
        const column = first + lowestBit(bits);
        while (next < listed.length && listed[next] < column) columns[filled++] = listed[next++];
        columns[filled++] = column;
      }
    }
    while (next < listed.length) columns[filled++] = listed[next++];
    return columns;
  }

  /** The length of the row that one of `handles` stands for. */
  lengthOfHandle(handle: number): number {
    return populationOf(this.words, handle);
  }

  /** Visits blocks whose union is the row that one of `handles` stands for, in no order. A number may come twice. */
  forEachBlock(handle: number, visit: BlockVisitor): void {
    const { words } = this;
    const at = handle >>> 2;
    const tag = handle & 3;
    if (handle === 0) return;
    if (tag === SINGLE) visitColumn(at, visit);
    else if (tag === BLOCKS) {
      const [count, numbers] = [words[at], at + BLOCKS_HEADER];
      for (let block = 0; block < count; block++) visit(words[numbers + block], words, numbers + count + 4 * block);
    } else {
      const end = at + 1 + words[at];
      for (let item = at + 1; item < end; item++) visitColumn(words[item], visit);
      if (tag === PATCH) this.forEachBlock(words[end], visit);
    }
  }

  /** A table of the same rows at other vertices. Each handle is one of this table's, or 0. */
  withHandles(handles: Uint32Array): RowTable {
    return RowTable.counted(handles, this.words);
  }

  /** The same pairs among more vertices, or among fewer that still hold them all. */
  resized(size: number): RowTable {
    if (size <= this.size) return new RowTable(this.handles.subarray(0, size), this.words, this.count);
    const handles = new Uint32Array(size);
    handles.set(this.handles);
    return new RowTable(handles, this.words, this.count);
  }

  /** For each column, the number of rows that have it. Each shared row is read once. */
  columnCounts(): Uint32Array {
    const counts = new Uint32Array(this.size);
    const firstWith = new Map<number, { from: number; times: number }>();
    this.handles.forEach((handle, from) => {
      if (handle !== 0) firstWith.set(handle, { from, times: 1 + (firstWith.get(handle)?.times ?? 0) });
    });
    for (const { from, times } of firstWith.values()) for (const to of this.row(from)) counts[to] += times;
    return counts;
  }

  /** What the rows take in memory. */
  get bytes(): number {
    return this.handles.byteLength + this.words.byteLength;
  }

  /** The vertices whose rows are not empty. */
  occupied(): Uint32Array {
    const { handles } = this;
    const vertices = new Uint32List();
    for (let from = 0; from < handles.length; from++) if (handles[from] !== 0) vertices.push(from);
    return vertices.view();
  }

  /** Every pair, listed. */
  edges(): Edges {
    const edges = { from: new Uint32Array(this.count), to: new Uint32Array(this.count) };
    for (let from = 0, at = 0; from < this.size; from++) {
      if (this.handles[from] === 0) continue;
      const columns = this.row(from);
      edges.to.set(columns, at);
      edges.from.fill(from, at, at + columns.length);
      at += columns.length;
    }
    return edges;
  }
}

function store(columns: Uint32Array, words: Uint32List): number {
  if (columns.length === 0) return 0;
  if (columns.length === 1) return columns[0] * 4 + SINGLE;
  const at = words.length;
  if (columns.length <= LIST_LIMIT) {
    words.push(columns.length);
    for (const column of columns) words.push(column);
    return at * 4 + LIST;
  }
  const numbers: number[] = [];
  const bits: number[] = [];
  for (const column of columns) {
    if (numbers[numbers.length - 1] !== column >>> 7) {
      numbers.push(column >>> 7);
      bits.push(0, 0, 0, 0);
    }
    bits[bits.length - 4 + ((column >>> 5) & 3)] |= 1 << column;
  }
  for (const word of [numbers.length, columns.length].concat(numbers, bits)) words.push(word);
  return at * 4 + BLOCKS;
}
