// Row tables read and written 32 columns at a time, without listing their pairs.
import { Uint32List } from "../../support/collections.js";
import { BLOCKS, BLOCKS_HEADER, LIST, LIST_LIMIT, PATCH, RowTable, SINGLE } from "../row-table.js";

const WORDS_PER_BLOCK = 4;

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** Visits a row's columns as the bits of numbered words, in no order. One word may come in several visits. */
export function forEachWord(words: Uint32Array, handle: number, visit: (number: number, bits: number) => void): void {
  const at = handle >>> 2;
  const tag = handle & 3;
  if (handle === 0) return;
  if (tag === SINGLE) visit(at >>> 5, 1 << at);
  else if (tag === BLOCKS) {
    const numbers = at + BLOCKS_HEADER;
    const first = numbers + words[at];
    for (let word = 0; word < WORDS_PER_BLOCK * words[at]; word++) {
      const bits = words[first + word];
      if (bits !== 0) visit(WORDS_PER_BLOCK * words[numbers + (word >>> 2)] + (word & 3), bits);
    }
  } else {
    const end = at + 1 + words[at];
    for (let item = at + 1; item < end; item++) visit(words[item] >>> 5, 1 << words[item]);
    if (tag === PATCH) forEachWord(words, words[end], visit);
  }
}

/** The number of columns in a row. */
export function populationOf(words: Uint32Array, handle: number): number {
  const at = handle >>> 2;
  const tag = handle & 3;
  if (tag === BLOCKS) return handle === 0 ? 0 : words[at + 1];
  if (tag === SINGLE) return 1;
  return words[at] + (tag === PATCH ? populationOf(words, words[at + 1 + words[at]]) : 0);
}

/** Builds a table one row at a time: `add` the row's words in ascending order, then `endRow`. */
export class RowWriter {
  readonly #words = new Uint32List();
  readonly #numbers: number[] = [];
  readonly #bits: number[] = [];
  #population = 0;

  constructor() {
    this.#words.push(0); // No row may have the empty row's handle.
  }

  add(number: number, bits: number): void {
    if (bits === 0) return;
    if (this.#numbers.at(-1) !== number >>> 2) {
      this.#numbers.push(number >>> 2);
      this.#bits.push(0, 0, 0, 0);
    }
    this.#bits[this.#bits.length - WORDS_PER_BLOCK + (number & 3)] = bits | 0;
    this.#population += countBits(bits);
  }

  /** The row's handle. */
  endRow(): number {
    const handle = this.#population > LIST_LIMIT ? this.#storeBlocks() : this.#storeColumns();
    this.#numbers.length = 0;
    this.#bits.length = 0;
    this.#population = 0;
    return handle;
  }

  #storeBlocks(): number {
    const at = this.#words.length;
    for (const part of [[this.#numbers.length, this.#population], this.#numbers, this.#bits])
      for (const word of part) this.#words.push(word);
    return at * 4 + BLOCKS;
  }

  #storeColumns(): number {
    const columns: number[] = [];
    this.#bits.forEach((word, at) => {
      const first = 32 * (WORDS_PER_BLOCK * this.#numbers[at >>> 2] + (at & 3));
      for (let bits = word; bits !== 0; bits &= bits - 1) columns.push(first + lowestBit(bits));
    });
    if (columns.length < 2) return columns.length === 0 ? 0 : columns[0] * 4 + SINGLE;
    const at = this.#words.length;
    for (const word of [columns.length, ...columns]) this.#words.push(word);
    return at * 4 + LIST;
  }

  table(handles: Uint32Array): RowTable {
    const words = this.#words.view().slice();
    const count = handles.reduce((sum, handle) => sum + populationOf(words, handle), 0);
    return new RowTable(handles, words, count);
  }
}
