// The facts (state, index, from, to) found so far. Memory follows the facts, never n².
//
// A row is the facts of one (state, index, from), and a hash table finds it from that key. A row is itself a small hash
// table of cells, each with 32 values of `to`: their known bits, and those of them not yet propagated. So the cells of a
// row lie together in memory, and once it has room for every word of the graph, cell i is simply word i.
import { RowTable } from "../../backends/row-table.js";
import { lowestBit } from "../../support/bits.js";
import { Uint32List, widened } from "../../support/collections.js";

/** The fields of a row: its key, the offset of its 2^ORDER cells, how many are in use, and the first with new bits. */
export const [STATE, INDEX, FROM] = [0, 1, 2];
const [CELLS, ORDER, USED, FIRST_FRESH, ROW] = [3, 4, 5, 6, 7];
/** The fields of a cell. FRESH is the delta: the known bits not yet propagated. A cell with no KNOWN bit is free. */
const [WORD, KNOWN, FRESH, NEXT_FRESH, CELL] = [0, 1, 2, 3, 4];

/** The first capacity, which doubles as needed. It is not tuned. */
const FIRST_ROWS = 1024;
/** A row, its two slots of the table, and its places in this round's queue and the next. */
const BYTES_PER_ROW = (ROW + 4) * Int32Array.BYTES_PER_ELEMENT;
const GOLDEN = 0x9e3779b1;

const hasKey = (rows: Int32Array, row: number, state: number, index: number, from: number): boolean =>
  rows[row + FROM] === from && rows[row + STATE] === state && rows[row + INDEX] === index;

/** Rows and cells are known by their offsets, which are never 0. */
export class Facts {
  /** Replaced when it grows. */
  rows = new Int32Array(ROW * FIRST_ROWS);
  #rowsEnd = ROW;
  /** The row last looked up. It starts as the unused row 0, whose key is never asked for. */
  #last = 0;
  #table = new Int32Array(2 * FIRST_ROWS);
  #cells = new Int32Array(2 * CELL * FIRST_ROWS);
  #cellsEnd = CELL;
  /** Free lists of cleared cell tables that rows have outgrown, by the logarithm of their size. */
  readonly #spare: number[][] = Array.from({ length: 32 }, () => []);
  #queue = new Uint32List();
  #taken = new Uint32List();
  readonly #size: number;
  readonly #reserve: (bytes: number) => void;

  /** `reserve` is called before each allocation, and throws if it would pass the memory limit. */
  constructor(size: number, reserve: (bytes: number) => void) {
    this.#size = size;
    this.#reserve = reserve;
  }

  /** The row with this key, which is made if there is none. */
  rowOf(state: number, index: number, from: number): number {
    // Neighbouring edges often lead to one row, which is then not looked up again.
    if (!hasKey(this.rows, this.#last, state, index, from)) this.#last = this.#findOrMake(state, index, from);
    return this.#last;
  }

  #findOrMake(state: number, index: number, from: number): number {
    if (this.#rowsEnd === this.rows.length) this.#growRows();
    const slot = this.#slotOf(state, index, from);
    if (this.#table[slot] !== 0) return this.#table[slot];
    const { rows } = this;
    const row = this.#rowsEnd;
    this.#rowsEnd += ROW;
    this.#table[slot] = row;
    rows[row + STATE] = state;
    rows[row + INDEX] = index;
    rows[row + FROM] = from;
    this.#giveCells(row, 1);
    return row;
  }

  /** Adds 32·word + b to a row for each bit b. There must be one. */
  add(row: number, word: number, bits: number): void {
    const { rows } = this;
    const cells = this.#cells;
    const cell = this.#cellOf(row, word);
    const known = cells[cell + KNOWN];
    if ((bits & ~known) === 0) return;
    if (rows[row + FIRST_FRESH] === 0) this.#queue.push(row);
    this.#write(row, cell, word, bits, bits & ~known);
    if (known !== 0) return;
    const room = 1 << rows[row + ORDER];
    if (4 * ++rows[row + USED] > 3 * room && 32 * room < this.#size) this.#growCells(row);
  }

  /** The rows that have gained fresh bits since the last call. The next call writes over them. */
  takeQueue(): Uint32Array {
    [this.#taken, this.#queue] = [this.#queue, this.#taken];
    this.#queue.length = 0;
    return this.#taken.view();
  }

  /** Moves a row's fresh bits to two arrays, and returns how many words they are in. */
  takeFresh(row: number, words: Int32Array, bits: Int32Array): number {
    const cells = this.#cells;
    let count = 0;
    for (let cell = this.rows[row + FIRST_FRESH]; cell !== 0; cell = cells[cell + NEXT_FRESH]) {
      words[count] = cells[cell + WORD];
      bits[count++] = cells[cell + FRESH];
      cells[cell + FRESH] = 0;
    }
    this.rows[row + FIRST_FRESH] = 0;
    return count;
  }

  /** The pairs of a state that has this one index. */
  pairsOf(state: number, index: number): RowTable {
    const cells = this.#cells;
    const [words, columns] = [new Uint32Array(Math.ceil(this.#size / 32)), new Uint32Array(this.#size)];
    return RowTable.of(this.#size, (from) => {
      const row = this.#table[this.#slotOf(state, index, from)];
      let used = 0;
      for (let cell = this.rows[row + CELLS]; used < this.rows[row + USED]; cell += CELL)
        if (cells[cell + KNOWN] !== 0) words[used++] = cells[cell + WORD];
      if (used > 1) words.subarray(0, used).sort();
      let filled = 0;
      for (let at = 0; at < used; at++)
        for (let bits = cells[this.#cellOf(row, words[at]) + KNOWN]; bits !== 0; bits &= bits - 1)
          columns[filled++] = 32 * words[at] + lowestBit(bits);
      return columns.subarray(0, filled);
    });
  }

  /** The slot of the row with this key, or the free one where it belongs. */
  #slotOf(state: number, index: number, from: number): number {
    const { rows } = this;
    const table = this.#table;
    const hash = Math.imul(from + Math.imul(state, 0xc2b2ae3d) + Math.imul(index, 0x27d4eb2f), GOLDEN);
    for (let slot = (hash ^ (hash >>> 15)) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      const row = table[slot];
      if (row === 0 || hasKey(rows, row, state, index, from)) return slot;
    }
  }

  /** A row's cell for this word, or the free one where it belongs. */
  #cellOf(row: number, word: number): number {
    const cells = this.#cells;
    const order = this.rows[row + ORDER];
    for (let probe = word + (Math.imul(word >>> order, GOLDEN) >>> (32 - order)); ; probe++) {
      const cell = this.rows[row + CELLS] + CELL * (probe & ((1 << order) - 1));
      if (cells[cell + WORD] === word || cells[cell + KNOWN] === 0) return cell;
    }
  }

  #write(row: number, cell: number, word: number, known: number, fresh: number): void {
    const cells = this.#cells;
    if (fresh !== 0 && cells[cell + FRESH] === 0) {
      cells[cell + NEXT_FRESH] = this.rows[row + FIRST_FRESH];
      this.rows[row + FIRST_FRESH] = cell;
    }
    cells[cell + WORD] = word;
    cells[cell + KNOWN] |= known;
    cells[cell + FRESH] |= fresh;
  }

  #giveCells(row: number, order: number): void {
    const spare = this.#spare[order].pop();
    this.rows[row + CELLS] = spare ?? this.#cellsEnd;
    this.rows[row + ORDER] = order;
    if (spare === undefined) this.#cellsEnd += CELL << order;
    while (this.#cellsEnd > this.#cells.length) {
      this.#reserve(this.#cells.byteLength);
      this.#cells = widened(this.#cells, 2 * this.#cells.length);
    }
  }

  #growCells(row: number): void {
    const order = this.rows[row + ORDER];
    const first = this.rows[row + CELLS];
    const end = first + (CELL << order);
    this.#giveCells(row, order + 1);
    this.rows[row + FIRST_FRESH] = 0;
    const cells = this.#cells;
    for (let old = first; old < end; old += CELL) {
      const word = cells[old + WORD];
      if (cells[old + KNOWN] !== 0)
        this.#write(row, this.#cellOf(row, word), word, cells[old + KNOWN], cells[old + FRESH]);
    }
    cells.fill(0, first, end);
    this.#spare[order].push(first);
  }

  #growRows(): void {
    this.#reserve((this.#rowsEnd / ROW) * BYTES_PER_ROW);
    const rows = widened(this.rows, 2 * this.rows.length);
    this.rows = rows;
    this.#table = new Int32Array(2 * this.#table.length);
    for (let row = ROW; row < this.#rowsEnd; row += ROW)
      this.#table[this.#slotOf(rows[row + STATE], rows[row + INDEX], rows[row + FROM])] = row;
  }
}
