// Between row tables and sparse bitmaps. A table's row is a base, which other rows may share, and a few columns more.
import { RowStore } from "../../backends/row-format.js";
import { RowTable } from "../../backends/row-table.js";
import { getOrInsert } from "../../support/collections.js";
import { type Bits, bitsOf, EMPTY, intersection, membersOf, toggled, union } from "./bits.js";

/** The row that one of a table's handles stands for. */
export function bitsOfHandle(table: RowTable, handle: number): Bits {
  if (handle === 0) return EMPTY;
  let earlier = EMPTY;
  let ascending: number[] = [];
  let last = -1;
  table.forEachBlock(handle, (block, words, at) => {
    if (block <= last) [earlier, ascending] = [union(earlier, ascending), []];
    last = block;
    for (let part = 0; part < 4; part++)
      if (words[at + part] !== 0) ascending.push(4 * block + part, words[at + part] | 0);
  });
  return union(earlier, ascending);
}

/** The columns of a row that are not in its base. */
export const ownBitsOf = (table: RowTable, handle: number): Bits => bitsOf(table.inlineColumnsOf(handle));

/** Builds a table from rows that are each given as a difference from a shared set, and keeps them shared. */
export class TableBuilder {
  readonly #rows = new RowStore();
  readonly #handles: Uint32Array;
  readonly #bases = new Map<number, number>();
  /** Rows that are stored whole, by their shared set and their difference from it. */
  readonly #variants = new Map<string, number>();
  #words = new Uint32Array(256);

  /** `sharedSet` gives the set that a key other than 0 stands for. */
  constructor(
    size: number,
    private readonly sharedSet: (key: number) => Bits,
  ) {
    this.#handles = new Uint32Array(size);
  }

  /** The row is the symmetric difference of the shared set and `own`. */
  set(vertex: number, key: number, own: Bits): void {
    if (key !== 0) this.#handles[vertex] = own.length === 0 ? this.#base(key) : this.#variant(key, own);
    else if (own.length > 0) this.#handles[vertex] = this.#store(own);
  }

  finish(): RowTable {
    return new RowTable(this.#handles, this.#rows.finish());
  }

  #base(key: number): number {
    return getOrInsert(this.#bases, key, () => this.#store(this.sharedSet(key)));
  }

  #variant(key: number, own: Bits): number {
    const shared = this.sharedSet(key);
    const onlyAdds = intersection(own, shared).length === 0;
    const overlay = onlyAdds ? this.#rows.addOverlay(Uint32Array.from(membersOf(own)), this.#base(key)) : undefined;
    return overlay ?? getOrInsert(this.#variants, `${key} ${own}`, () => this.#store(toggled(shared, own)));
  }

  #store(bits: Bits): number {
    if (this.#words.length < 2 * bits.length) this.#words = new Uint32Array(4 * bits.length);
    const words = this.#words.fill(0, 0, 2 * bits.length);
    const blocks: number[] = [];
    for (let at = 0; at < bits.length; at += 2) {
      if (at === 0 || bits[at] >>> 2 !== bits[at - 2] >>> 2) blocks.push(bits[at] >>> 2);
      words[4 * (blocks.length - 1) + (bits[at] & 3)] = bits[at + 1];
    }
    return this.#rows.addBlocks(blocks, words.subarray(0, 4 * blocks.length));
  }
}

/** Sets are remembered until they have this many items in all. That is enough for those that many rows share. */
const REMEMBERED_ITEMS = 2 ** 22;

/** The same function, with its recent results kept. */
export function remembering(setOf: (key: number) => Bits): (key: number) => Bits {
  const known = new Map<number, Bits>();
  let items = 0;
  return (key) =>
    getOrInsert(known, key, () => {
      const bits = setOf(key);
      items += bits.length;
      if (items > REMEMBERED_ITEMS) {
        known.clear();
        items = bits.length;
      }
      return bits;
    });
}
