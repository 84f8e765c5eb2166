// Shrinks a product of row tables to a dense one: over the left's distinct rows, the blocks of inner columns that both
// operands use, and the blocks of columns that the right uses.
import { getOrInsert } from "../../support/collections.js";
import { RowStore } from "../row-format.js";
import { RowTable } from "../row-table.js";
import type { Shape } from "./dense/product.js";

const UNUSED = -1;
const WORDS_PER_BLOCK = 4;
const BLOCK = 32 * WORDS_PER_BLOCK;

/** Some of a row's blocks, numbered afresh in their order. */
interface Selection {
  readonly numbers: readonly number[];
  /** By old number. */
  readonly places: Int32Array;
}

function blocksUsed(table: RowTable, handles: Iterable<number>, isUseful: (number: number) => boolean): Selection {
  const places = new Int32Array(Math.ceil(table.size / BLOCK)).fill(UNUSED);
  const mark = (number: number): void => {
    places[number] = 0;
  };
  for (const handle of handles) table.forEachBlock(handle, mark);
  const numbers: number[] = [];
  for (let number = 0; number < places.length; number++)
    places[number] = places[number] !== UNUSED && isUseful(number) ? numbers.push(number) - 1 : UNUSED;
  return { numbers, places };
}

/** Copies a row's selected blocks into `dense`, from `start` on and `stride` words apart. */
const copier =
  (table: RowTable, { places }: Selection, dense: Uint32Array, stride: number) =>
  (handle: number, start: number): void =>
    table.forEachBlock(handle, (number, bits, at) => {
      if (places[number] === UNUSED) return;
      const to = start + places[number] * stride;
      for (let part = 0; part < WORDS_PER_BLOCK; part++) dense[to + part] |= bits[at + part];
    });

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
    for (const handle of left.handles) if (handle !== 0) getOrInsert(this.leftRows, handle, () => this.leftRows.size);
    this.#inner = blocksUsed(left, this.leftRows.keys(), (number) => this.#rightRowsAt(number).some(Boolean));
    this.rightRows = new Set(this.#inner.numbers.flatMap((number) => [...this.#rightRowsAt(number)]).filter(Boolean));
    this.#columns = blocksUsed(right, this.rightRows, () => true);
    this.shape = {
      rows: this.leftRows.size,
      innerWords: WORDS_PER_BLOCK * this.#inner.numbers.length,
      columnWords: WORDS_PER_BLOCK * this.#columns.numbers.length,
    };
  }

  /** The handles of the right's rows that one block of a left row selects from. */
  #rightRowsAt(number: number): Uint32Array {
    return this.right.handles.subarray(BLOCK * number, BLOCK * (number + 1));
  }

  /** As `denseProduct` takes them. */
  operands(): [left: Uint32Array, right: Uint32Array] {
    const { rows, innerWords, columnWords } = this.shape;
    const left = new Uint32Array(innerWords * rows);
    const copyLeft = copier(this.left, this.#inner, left, WORDS_PER_BLOCK * rows);
    for (const [handle, row] of this.leftRows) copyLeft(handle, WORDS_PER_BLOCK * row);
    const right = new Uint32Array(32 * innerWords * columnWords);
    const copyRight = copier(this.right, this.#columns, right, WORDS_PER_BLOCK);
    for (const [block, number] of this.#inner.numbers.entries())
      for (const [row, handle] of this.#rightRowsAt(number).entries())
        copyRight(handle, (BLOCK * block + row) * columnWords);
    return [left, right];
  }

  /** The whole product, from the dense one. */
  expand(dense: Uint32Array): RowTable {
    const { columnWords } = this.shape;
    const { numbers } = this.#columns;
    const store = new RowStore();
    const products = new Map<number, number>();
    for (const [handle, row] of this.leftRows)
      products.set(handle, store.addBlocks(numbers, dense.subarray(row * columnWords, (row + 1) * columnWords)));
    const handles = this.left.handles.map((handle) => products.get(handle) ?? 0);
    return new RowTable(handles, store.finish());
  }
}
