// How the host stores rows. Only this file knows it, and wasm/rows/ on the kernels' side, whose layout it follows.
//
// A row is a few inline columns, and a base that has none of them and that other rows may share. It is known by a handle,
// whose two low bits are a tag. Handle 0 is the empty row, and the upper bits of the others are:
//   SINGLE   the row's one column
//   INLINE   an offset into `lists`, to a count and 2 to INLINE_LIMIT columns
//   OVERLAY  the same, to a count, one column or more, and the handle of a base
//   BASE     the base's number, from 1 up
// A base lies in one of the `pages`, so all of them together can pass the length of one array. It is a count of blocks, a
// count of columns, and then either
//   a list    with no blocks: the columns
//   a bitmap  the blocks' numbers, then 128 bits for each
// Columns and block numbers ascend.
import { countBits, lowestBit } from "../support/bits.js";
import { Uint32List } from "../support/collections.js";

const BASE = 0;
const SINGLE = 1;
const INLINE = 2;
const OVERLAY = 3;
const INLINE_LIMIT = 8;
const BASE_HEADER = 2;
/** With this many columns to a block, a base is a bitmap. */
const COLUMNS_PER_BLOCK = 3;
const PAGE_WORDS = 2 ** 22;
const NO_COLUMNS = new Uint32Array(0);

/** What handles point into. It is plain data, so that it can be sent to another thread. */
export interface StoredRows {
  readonly lists: Uint32Array;
  /** By base, its page's number and its offset there. */
  readonly places: Uint32Array;
  readonly pages: readonly Uint32Array[];
}

/** Takes the 128 columns from 128·`number` on, as four words that start at `bits[at]`. */
export type BlockVisitor = (number: number, bits: Uint32Array, at: number) => void;

/** The row's base, as a handle, or 0. */
export function baseOf({ lists }: StoredRows, handle: number): number {
  if ((handle & 3) === OVERLAY) return lists[(handle >>> 2) + 1 + lists[handle >>> 2]];
  return (handle & 3) === BASE ? handle : 0;
}

/** The row's columns outside its base. */
export function inlineColumnsOf({ lists }: StoredRows, handle: number): Uint32Array {
  const at = handle >>> 2;
  if (handle & INLINE) return lists.subarray(at + 1, at + 1 + lists[at]);
  return handle & SINGLE ? Uint32Array.of(at) : NO_COLUMNS;
}

const pageOf = ({ pages, places }: StoredRows, base: number): Uint32Array => pages[places[base >>> 1]];
const offsetOf = ({ places }: StoredRows, base: number): number => places[(base >>> 1) + 1];

export function lengthOf(rows: StoredRows, handle: number): number {
  const base = baseOf(rows, handle);
  const inline = handle & INLINE ? rows.lists[handle >>> 2] : handle & SINGLE;
  return inline + (base === 0 ? 0 : pageOf(rows, base)[offsetOf(rows, base) + 1]);
}

function baseHas(page: Uint32Array, at: number, column: number): boolean {
  const items = at + BASE_HEADER;
  const blocks = page[at];
  const wanted = blocks === 0 ? column : column >>> 7;
  const last = (blocks || page[at + 1]) - 1;
  // Items are distinct, which bounds the position from both ends: a row with no gaps needs no search.
  let low = Math.min(last, Math.max(0, last - page[items + last] + wanted));
  for (let high = Math.min(last, wanted); low < high; ) {
    const middle = (low + high) >>> 1;
    if (page[items + middle] < wanted) low = middle + 1;
    else high = middle;
  }
  if (page[items + low] !== wanted) return false;
  return blocks === 0 || ((page[items + blocks + 4 * low + ((column >>> 5) & 3)] >>> column) & 1) === 1;
}

export function hasColumn(rows: StoredRows, handle: number, column: number): boolean {
  const { lists } = rows;
  const at = handle >>> 2;
  if ((handle & 3) === SINGLE) return at === column;
  if (handle & INLINE) for (let item = at + lists[at]; item > at; item--) if (lists[item] === column) return true;
  const base = baseOf(rows, handle);
  return base !== 0 && baseHas(pageOf(rows, base), offsetOf(rows, base), column);
}

/** The row's columns, ascending. The caller must not write to the array. */
export function columnsOf(rows: StoredRows, handle: number): Uint32Array {
  const inline = inlineColumnsOf(rows, handle);
  const base = baseOf(rows, handle);
  if (base === 0) return inline;
  const page = pageOf(rows, base);
  const items = offsetOf(rows, base) + BASE_HEADER;
  const blocks = page[items - 2];
  const count = page[items - 1];
  if (blocks === 0 && inline.length === 0) return page.subarray(items, items + count);
  const columns = new Uint32Array(count + inline.length);
  if (blocks === 0) columns.set(page.subarray(items, items + count), inline.length);
  for (let word = 0, filled = inline.length; word < 4 * blocks; word++) {
    const first = page[items + (word >>> 2)] * 128 + (word & 3) * 32;
    for (let bits = page[items + blocks + word]; bits !== 0; bits &= bits - 1)
      columns[filled++] = first + lowestBit(bits);
  }
  // The base's columns lie at the end, so the inline ones can be merged in from the front.
  for (let next = 0, filled = 0, read = inline.length; next < inline.length; filled++)
    columns[filled] = read < columns.length && columns[read] < inline[next] ? columns[read++] : inline[next++];
  return columns;
}

const loneBlock = new Uint32Array(4);

function visitColumns(columns: Uint32Array, visit: BlockVisitor): void {
  for (let at = 0; at < columns.length; ) {
    const number = columns[at] >>> 7;
    loneBlock.fill(0);
    for (; at < columns.length && columns[at] >>> 7 === number; at++)
      loneBlock[(columns[at] >>> 5) & 3] |= 1 << columns[at];
    visit(number, loneBlock, 0);
  }
}

/** Visits blocks whose union is the row, in no order. A number may come twice. */
export function forEachBlock(rows: StoredRows, handle: number, visit: BlockVisitor): void {
  visitColumns(inlineColumnsOf(rows, handle), visit);
  const base = baseOf(rows, handle);
  if (base === 0) return;
  const page = pageOf(rows, base);
  const items = offsetOf(rows, base) + BASE_HEADER;
  const blocks = page[items - 2];
  if (blocks === 0) visitColumns(columnsOf(rows, base), visit);
  for (let block = 0; block < blocks; block++) visit(page[items + block], page, items + blocks + 4 * block);
}

/** Stores rows one after another. */
export class RowStore {
  readonly #lists = new Uint32List();
  readonly #places = new Uint32List();
  readonly #pages: Uint32Array[] = [];
  #page = new Uint32List();

  constructor() {
    // There is no base 0.
    this.#places.extend(2);
  }

  /** How many words of lists it has, and the number of its next base. */
  get extent(): [lists: number, bases: number] {
    return [this.#lists.length, this.#places.length >>> 1];
  }

  #closePage(): void {
    if (this.#page.length === 0) return;
    this.#pages.push(this.#page.view().slice());
    this.#page = new Uint32List();
  }

  /** The handle of a new base, and its items, which are zero. */
  #addBase(blocks: number, columns: number): [handle: number, items: Uint32Array] {
    if (this.#page.length >= PAGE_WORDS) this.#closePage();
    const handle = 2 * this.#places.length;
    this.#places.push(this.#pages.length);
    this.#places.push(this.#page.length);
    this.#page.push(blocks);
    this.#page.push(columns);
    return [handle, this.#page.extend(blocks > 0 ? 5 * blocks : columns)];
  }

  /** Takes distinct ascending columns, and returns their row's handle. */
  addColumns(columns: Uint32Array): number {
    const { length } = columns;
    if (length <= 1) return length === 0 ? 0 : columns[0] * 4 + SINGLE;
    if (length <= INLINE_LIMIT) {
      const handle = this.#lists.length * 4 + INLINE;
      this.#lists.push(length);
      for (const column of columns) this.#lists.push(column);
      return handle;
    }
    let blocks = 1;
    for (let at = 1; at < length; at++) if (columns[at] >>> 7 !== columns[at - 1] >>> 7) blocks++;
    const isList = length < COLUMNS_PER_BLOCK * blocks;
    const [handle, items] = this.#addBase(isList ? 0 : blocks, length);
    if (isList) items.set(columns);
    else
      for (let at = 0, block = -1; at < length; at++) {
        if (block < 0 || items[block] !== columns[at] >>> 7) items[++block] = columns[at] >>> 7;
        items[blocks + 4 * block + ((columns[at] >>> 5) & 3)] |= 1 << columns[at];
      }
    return handle;
  }

  /** The handle of a stored row with these ascending columns more, or undefined if the two cannot share their words. */
  addOverlay(columns: Uint32Array, base: number): number | undefined {
    if (columns.length === 0 || columns.length > INLINE_LIMIT || base === 0 || (base & 3) !== BASE) return undefined;
    const handle = this.#lists.length * 4 + OVERLAY;
    this.#lists.push(columns.length);
    for (const column of columns) this.#lists.push(column);
    this.#lists.push(base);
    return handle;
  }

  /** Takes ascending block numbers and four words for each, which may be zero, and returns their row's handle. */
  addBlocks(numbers: ArrayLike<number>, bits: Uint32Array): number {
    const isUsed = (at: number): boolean => (bits[at] | bits[at + 1] | bits[at + 2] | bits[at + 3]) !== 0;
    let count = 0;
    let blocks = 0;
    for (let word = 0; word < bits.length; word += 4) {
      if (!isUsed(word)) continue;
      blocks++;
      for (let part = 0; part < 4; part++) count += countBits(bits[word + part]);
    }
    if (count <= INLINE_LIMIT || count < COLUMNS_PER_BLOCK * blocks) {
      const columns = new Uint32Array(count);
      for (let word = 0, filled = 0; filled < count; word++)
        for (let left = bits[word]; left !== 0; left &= left - 1)
          columns[filled++] = 128 * numbers[word >>> 2] + 32 * (word & 3) + lowestBit(left);
      return this.addColumns(columns);
    }
    const [handle, items] = this.#addBase(blocks, count);
    for (let word = 0, block = 0; block < blocks; word += 4) {
      if (!isUsed(word)) continue;
      for (let part = 0; part < 4; part++) items[blocks + 4 * block + part] = bits[word + part];
      items[block++] = numbers[word >>> 2];
    }
    return handle;
  }

  /** Copies what the kernels wrote for a store of this `extent`: lists, and a page with its bases' offsets. */
  addPiece(lists: Uint32Array, page: Uint32Array, offsets: Uint32Array): void {
    this.#lists.extend(lists.length).set(lists);
    if (offsets.length === 0) return;
    this.#closePage();
    const places = this.#places.extend(2 * offsets.length).fill(this.#pages.length);
    for (let base = 0; base < offsets.length; base++) places[2 * base + 1] = offsets[base];
    this.#pages.push(page.slice());
  }

  finish(): StoredRows {
    this.#closePage();
    return { lists: this.#lists.view().slice(), places: this.#places.view().slice(), pages: this.#pages };
  }
}

/** Each page, with the number of its first base and the offsets of all of them. */
export function* pagesOf({
  places,
  pages,
}: StoredRows): Generator<[page: Uint32Array, first: number, offsets: Uint32Array]> {
  for (let first = 1, end = 1; 2 * first < places.length; first = end) {
    while (places[2 * end] === places[2 * first]) end++;
    yield [pages[places[2 * first]], first, new Uint32Array(end - first).map((_, at) => places[2 * (first + at) + 1])];
  }
}

export const bytesOf = ({ lists, places, pages }: StoredRows): number =>
  pages.reduce((bytes, page) => bytes + page.byteLength, lists.byteLength + places.byteLength);
