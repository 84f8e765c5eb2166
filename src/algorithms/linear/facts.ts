// The facts (state, index, from, to) found so far, 32 values of `to` to a cell. Memory follows the cells, never n².
// A cell is six words: its key (state, index, from, to >>> 5), its known bits, and those of them not yet propagated.
// An open-addressing table, at most half full, finds a cell from its key.

import { RowTable } from "../../backends/row-table.js";
import { lowestBit } from "../../support/bits.js";
import { Uint32List } from "../../support/collections.js";
import { runStarts, sortedBy } from "../../support/sort.js";

export const STATE = 0;
export const INDEX = 1;
export const FROM = 2;
export const WORD = 3;
const KNOWN = 4;
const FRESH = 5;
const CELL = 6;

const FIRST_CAPACITY = 1024;
/** A cell, its two slots of the table, and its places in this round's queue and the next. */
const BYTES_PER_CELL = (CELL + 4) * Int32Array.BYTES_PER_ELEMENT;

const hasKey = (cells: Int32Array, cell: number, state: number, index: number, from: number, word: number): boolean =>
  cells[cell + FROM] === from &&
  cells[cell + WORD] === word &&
  cells[cell + STATE] === state &&
  cells[cell + INDEX] === index;

export class Facts {
  /** Replaced when it grows. A cell is known by its offset here, which is never 0. */
  cells = new Int32Array(CELL * FIRST_CAPACITY);
  #end = CELL;
  /** At first the unused cell 0, whose state is the empty word's and so never asked for. */
  #last = 0;
  #table = new Int32Array(2 * FIRST_CAPACITY);
  #queue = new Uint32List();
  readonly #reserve: (bytes: number) => void;

  /** `reserve` hears of further bytes before they are taken. */
  constructor(reserve: (bytes: number) => void) {
    this.#reserve = reserve;
  }

  add(state: number, index: number, from: number, word: number, bits: number): void {
    // Neighbouring edges often lead to one cell, which is then not looked up again.
    if (!hasKey(this.cells, this.#last, state, index, from, word)) this.#last = this.#cellOf(state, index, from, word);
    const { cells } = this;
    const cell = this.#last;
    const fresh = bits & ~cells[cell + KNOWN];
    if (fresh === 0) return;
    if (cells[cell + FRESH] === 0) this.#queue.push(cell);
    cells[cell + KNOWN] |= fresh;
    cells[cell + FRESH] |= fresh;
  }

  /** The cells that have gained fresh bits since the last call. */
  takeQueue(): Uint32Array {
    const queue = this.#queue.view();
    this.#queue = new Uint32List();
    return queue;
  }

  takeFresh(cell: number): number {
    const bits = this.cells[cell + FRESH];
    this.cells[cell + FRESH] = 0;
    return bits;
  }

  /** The pairs of a state that is not indexed. */
  rowsOf(state: number, size: number): RowTable {
    const { cells } = this;
    const list = new Uint32List();
    for (let cell = CELL; cell < this.#end; cell += CELL) if (cells[cell + STATE] === state) list.push(cell);
    const own = list.view();
    const [froms, words] = [FROM, WORD].map((field) => own.map((cell) => cells[cell + field]));
    const order = sortedBy(froms, size, sortedBy(words, (size >>> 5) + 1));
    const starts = runStarts(froms, size);
    const columns = new Uint32Array(size);
    return RowTable.of(size, (from) => {
      let filled = 0;
      for (let at = starts[from]; at < starts[from + 1]; at++)
        for (let bits = cells[own[order[at]] + KNOWN]; bits !== 0; bits &= bits - 1)
          columns[filled++] = 32 * words[order[at]] + lowestBit(bits);
      return columns.subarray(0, filled);
    });
  }

  #cellOf(state: number, index: number, from: number, word: number): number {
    if (this.#end === this.cells.length) this.#grow();
    const slot = this.#slotOf(state, index, from, word);
    if (this.#table[slot] !== 0) return this.#table[slot];
    const { cells } = this;
    const cell = this.#end;
    this.#end += CELL;
    this.#table[slot] = cell;
    cells[cell + STATE] = state;
    cells[cell + INDEX] = index;
    cells[cell + FROM] = from;
    cells[cell + WORD] = word;
    return cell;
  }

  /** The slot of the cell with this key, or the free one where it belongs. */
  #slotOf(state: number, index: number, from: number, word: number): number {
    const { cells } = this;
    const table = this.#table;
    let hash = Math.imul(from, 0x9e3779b1) + Math.imul(word, 0x85ebca77);
    hash = (hash + Math.imul(state, 0xc2b2ae3d) + Math.imul(index, 0x27d4eb2f)) | 0;
    hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
    for (let slot = (hash ^ (hash >>> 15)) & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      const cell = table[slot];
      if (cell === 0 || hasKey(cells, cell, state, index, from, word)) return slot;
    }
  }

  #grow(): void {
    this.#reserve((this.#end / CELL) * BYTES_PER_CELL);
    const cells = new Int32Array(2 * this.#end);
    cells.set(this.cells);
    this.cells = cells;
    this.#table = new Int32Array(2 * this.#table.length);
    for (let cell = CELL; cell < this.#end; cell += CELL)
      this.#table[this.#slotOf(cells[cell + STATE], cells[cell + INDEX], cells[cell + FROM], cells[cell + WORD])] =
        cell;
  }
}
