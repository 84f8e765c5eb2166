// Moves rows between the kernels and a RowTable, a piece at a time: see wasm/ops/table.ts.
import { pagesOf, RowStore } from "../row-format.js";
import { RowTable } from "../row-table.js";
import type { Instance } from "./instance.js";
import type { Address } from "./kernels.js";

/** Rows that have left a matrix in the kernels. They are counted, and unless `isKept` is false, stored on the host. */
export class TakenRows {
  count = 0;
  /** What the stored rows take. */
  bytes = 0;
  #handles: Uint32Array | undefined;
  readonly #store = new RowStore();

  constructor(
    private readonly instance: Instance,
    private readonly size: number,
    readonly isKept: boolean,
  ) {}

  /** Takes the rows of a set of vertices, or all of them if that is address 0. None may have been taken before. */
  take(matrix: Address, vertices: Address): void {
    const { instance, size } = this;
    const { kernels } = instance;
    this.count += kernels.count(matrix, vertices);
    if (!this.isKept) return;
    const isFirst = !this.#handles;
    this.#handles ??= new Uint32Array(size);
    const all = this.#handles;
    for (let first = 0; first < size; ) {
      const piece = kernels.exportPiece(matrix, vertices, first, ...this.#store.extent);
      // A piece is four stacks, and a stack begins with the address and the length of its items.
      const [handles, lists, page, offsets] = Array.from(instance.words(piece, 4), (stack) => {
        const [items, length] = instance.words(stack, 2);
        return instance.words(items, length);
      });
      if (isFirst) all.set(handles.subarray(0, size - first), first);
      else for (let at = 0; at < handles.length; at++) if (handles[at] !== 0) all[first + at] = handles[at];
      this.#store.addPiece(lists, page, offsets);
      this.bytes += lists.byteLength + page.byteLength;
      first += handles.length;
      kernels.releasePiece(piece);
    }
  }

  /** Takes what is left of the matrix. Nothing more may be taken afterwards. */
  withRest(matrix: Address): RowTable {
    this.take(matrix, 0);
    return new RowTable(this.#handles as Uint32Array, this.#store.finish(), this.count);
  }
}

/** Adds a table's pairs to a matrix, by default a new one, and returns the matrix. */
export function importTable(
  instance: Instance,
  { size, handles, stored }: RowTable,
  matrix = instance.kernels.emptyMatrix(size),
): Address {
  const { kernels } = instance;
  const bases = kernels.allocateWords(stored.places.length >>> 1);
  for (const [words, first, offsets] of pagesOf(stored)) {
    const page = instance.upload(words);
    instance.words(bases + 4 * first, offsets.length).set(offsets);
    kernels.importBases(page, bases + 4 * first, offsets.length);
    kernels.release(page);
  }
  const table = instance.upload(handles, stored.lists);
  kernels.importRows(matrix, table, table + handles.byteLength, bases);
  kernels.release(table);
  kernels.release(bases);
  return matrix;
}
