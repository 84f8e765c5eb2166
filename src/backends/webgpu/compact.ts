// Shrinks a product of row tables to a dense one: over the left's distinct rows, the words of inner columns that both
// operands use, and the words of columns that the right uses.
import { remember } from "../../support/collections.js";
import type { RowTable } from "../row-table.js";
import type { Shape } from "./dense.js";
import { forEachWord, RowWriter } from "./rows.js";

const UNUSED = -1;

/** Some of a row's words, numbered afresh in their order. */
interface Selection {
  readonly numbers: readonly number[];
  /** By old number. */
  readonly places: Int32Array;
}

function wordsUsed(table: RowTable, handles: Iterable<number>, isUseful: (number: number) => boolean): Selection {
  const places = new Int32Array(Math.ceil(table.size / 32)).fill(UNUSED);
  const mark = (number: number): void => {
    places[number] = 0;
  };
  for (const handle of handles) forEachWord(table.words, handle, mark);
  const numbers: number[] = [];
  for (let number = 0; number < places.length; number++)
    places[number] = places[number] !== UNUSED && isUseful(number) ? numbers.push(number) - 1 : UNUSED;
  return { numbers, places };
}

export class CompactProduct {
  readonly shape: Shape;
  /** The handles of the left's distinct rows, each with its row in the dense product. */
  readonly leftRows = new Map<number, number>();
  /** The handles of the right's distinct rows that matter. */
  readonly rightRows: ReadonlySet<number>;
  readonly #inner: Selection;
  readonly #columns: Selection;

  constructor(
    readonly left: RowTable,
    readonly right: RowTable,
  ) {
    for (const handle of left.handles) if (handle !== 0) remember(this.leftRows, handle, () => this.leftRows.size);
    this.#inner = wordsUsed(left, this.leftRows.keys(), (number) => this.#rightRowsAt(number).some(Boolean));
    this.rightRows = new Set(this.#inner.numbers.flatMap((number) => [...this.#rightRowsAt(number)]).filter(Boolean));
    this.#columns = wordsUsed(right, this.rightRows, () => true);
    this.shape = {
      rows: this.leftRows.size,
      innerWords: this.#inner.numbers.length,
      columnWords: this.#columns.numbers.length,
    };
  }

  /** The handles of the right's rows that one word of a left row selects from. */
  #rightRowsAt(number: number): Uint32Array {
    return this.right.handles.subarray(32 * number, 32 * number + 32);
  }

  /** As `denseProduct` takes them. */
  operands(): [left: Uint32Array, right: Uint32Array] {
    const { rows, innerWords, columnWords } = this.shape;
    const [inner, columns] = [this.#inner.places, this.#columns.places];
    const left = new Uint32Array(innerWords * rows);
    for (const [handle, row] of this.leftRows)
      forEachWord(this.left.words, handle, (number, bits) => {
        if (inner[number] !== UNUSED) left[inner[number] * rows + row] |= bits;
      });
    const right = new Uint32Array(32 * innerWords * columnWords);
    this.#inner.numbers.forEach((innerNumber, word) => {
      this.#rightRowsAt(innerNumber).forEach((handle, bit) => {
        const start = (32 * word + bit) * columnWords;
        forEachWord(this.right.words, handle, (number, bits) => {
          right[start + columns[number]] |= bits;
        });
      });
    });
    return [left, right];
  }

  /** The whole product, from the dense one. */
  expand(dense: Uint32Array): RowTable {
    const { numbers } = this.#columns;
    const writer = new RowWriter();
    const products = new Map<number, number>();
    for (const [handle, row] of this.leftRows) {
      for (let word = 0; word < numbers.length; word++) writer.add(numbers[word], dense[row * numbers.length + word]);
      products.set(handle, writer.endRow());
    }
    return writer.table(this.left.handles.map((handle) => products.get(handle) ?? 0));
  }
}
