// A row is an immutable run of (word number, 32 bits) pairs, ascending, with no zero word. Matrices share rows.
import { lowestBit } from "../../support/bits.js";

export type Row = Uint32Array;

export const EMPTY_ROW: Row = new Uint32Array(0);

export function columnsOf(row: Row): Uint32Array {
  const columns: number[] = [];
  for (let at = 0; at < row.length; at += 2)
    for (let bits = row[at + 1]; bits !== 0; bits &= bits - 1) columns.push(row[at] * 32 + lowestBit(bits));
  return Uint32Array.from(columns);
}

/** A dense row that gathers a union, and is empty again after each `take`. */
export class Accumulator {
  readonly #bits: Uint32Array;
  #touched: number[] = [];

  constructor(size: number) {
    this.#bits = new Uint32Array(Math.ceil(size / 32));
  }

  #or(word: number, bits: number): void {
    if (this.#bits[word] === 0) this.#touched.push(word);
    this.#bits[word] |= bits;
  }

  add(row: Row): void {
    for (let at = 0; at < row.length; at += 2) this.#or(row[at], row[at + 1]);
  }

  /** The union so far, less the columns of `without`. */
  take(without: Row = EMPTY_ROW): Row {
    const bits = this.#bits;
    for (let at = 0; at < without.length; at += 2) bits[without[at]] &= ~without[at + 1];
    const words = this.#touched.filter((word) => bits[word] !== 0).sort((a, b) => a - b);
    this.#touched = [];
    if (words.length === 0) return EMPTY_ROW;
    const row = new Uint32Array(2 * words.length);
    words.forEach((word, at) => {
      row[2 * at] = word;
      row[2 * at + 1] = bits[word];
      bits[word] = 0;
    });
    return row;
  }

  unionOf(rows: ReadonlySet<Row>): Row {
    if (rows.size === 1) return [...rows][0];
    for (const row of rows) this.add(row);
    return this.take();
  }

  rowOf(columns: Iterable<number>): Row {
    for (const column of columns) this.#or(column >>> 5, 1 << column);
    return this.take();
  }
}
