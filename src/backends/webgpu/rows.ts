// Row tables read and written a block at a time, without listing their pairs.
import { lowestBit } from "../../support/bits.js";
import { BLOCKS, BLOCKS_HEADER, LIST, LIST_LIMIT, PATCH, RowTable, SINGLE } from "../row-table.js";

export const WORDS_PER_BLOCK = 4;

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const isEmpty = (bits: Uint32Array, at: number): boolean =>
  (bits[at] | bits[at + 1] | bits[at + 2] | bits[at + 3]) === 0;

/** Takes the block with this number, whose words start at `bits[at]`. */
type BlockVisitor = (number: number, bits: Uint32Array, at: number) => void;

const loneBlock = new Uint32Array(WORDS_PER_BLOCK);

function visitColumn(column: number, visit: BlockVisitor): void {
  loneBlock.fill(0);
  loneBlock[(column >>> 5) % WORDS_PER_BLOCK] = 1 << column;
  visit(column >>> 7, loneBlock, 0);
}

/** Visits blocks whose union is the row, in no order. A number may come more than once. */
export function forEachBlock(words: Uint32Array, handle: number, visit: BlockVisitor): void {
  const at = handle >>> 2;
  const tag = handle & 3;
  if (handle === 0) return;
  if (tag === SINGLE) visitColumn(at, visit);
  else if (tag === BLOCKS) {
    const [count, numbers] = [words[at], at + BLOCKS_HEADER];
    for (let block = 0; block < count; block++)
      visit(words[numbers + block], words, numbers + count + WORDS_PER_BLOCK * block);
  } else {
    const end = at + 1 + words[at];
    for (let item = at + 1; item < end; item++) visitColumn(words[item], visit);
    if (tag === PATCH) forEachBlock(words, words[end], visit);
  }
}

/** Builds a table one row at a time. */
export class RowWriter {
  #words: Uint32Array;
  /** No row may have the empty row's handle, so the first word is not used. */
  #length = 1;

  /** It has room for so many rows of so many blocks before it must grow. */
  constructor(rows = 0, blocksPerRow = 0) {
    this.#words = new Uint32Array(1 + rows * (BLOCKS_HEADER + blocksPerRow * (1 + WORDS_PER_BLOCK)));
  }

  /** Where `count` more words start. */
  #extend(count: number): number {
    const at = this.#length;
    this.#length += count;
    if (this.#length > this.#words.length) {
      const larger = new Uint32Array(2 * this.#length);
      larger.set(this.#words);
      this.#words = larger;
    }
    return at;
  }

  /** Stores the row with these ascending block numbers and their words, and gives its handle. Blocks may be empty. */
  write(numbers: readonly number[], bits: Uint32Array): number {
    let [population, blocks] = [0, 0];
    for (let word = 0; word < bits.length; word += WORDS_PER_BLOCK) {
      if (isEmpty(bits, word)) continue;
      blocks++;
      for (let part = 0; part < WORDS_PER_BLOCK; part++) population += countBits(bits[word + part]);
    }
    if (population <= LIST_LIMIT) return population === 0 ? 0 : this.#writeColumns(numbers, bits);

    const at = this.#extend(BLOCKS_HEADER + blocks * (1 + WORDS_PER_BLOCK));
    const words = this.#words;
    words[at] = blocks;
    words[at + 1] = population;
    let number = at + BLOCKS_HEADER;
    for (let word = 0, next = number + blocks; word < bits.length; word += WORDS_PER_BLOCK) {
      if (isEmpty(bits, word)) continue;
      words[number++] = numbers[word / WORDS_PER_BLOCK];
      for (let part = 0; part < WORDS_PER_BLOCK; part++) words[next++] = bits[word + part];
    }
    return at * 4 + BLOCKS;
  }

  #writeColumns(numbers: readonly number[], bits: Uint32Array): number {
    const columns: number[] = [];
    for (let word = 0; word < bits.length; word++)
      for (let left = bits[word]; left !== 0; left &= left - 1)
        columns.push(128 * numbers[word >>> 2] + 32 * (word & 3) + lowestBit(left));
    if (columns.length === 1) return columns[0] * 4 + SINGLE;
    const at = this.#extend(1 + columns.length);
    this.#words.set([columns.length, ...columns], at);
    return at * 4 + LIST;
  }

  table(handles: Uint32Array): RowTable {
    const words = this.#length === this.#words.length ? this.#words : this.#words.slice(0, this.#length);
    return RowTable.counted(handles, words);
  }
}
