// A matrix that can be edited in time proportional to the edit: a table that never changes, and for each edited row a
// patch of the columns in which it now differs. Undoing an edit removes its patch.
import type { Relation } from "../../backends/relation.js";
import type { RowTable } from "../../backends/row-table.js";
import { lowestBit } from "../../support/bits.js";
import { type Bits, countOf, EMPTY, includes, intersection, membersOf, renumbering, toggled } from "./bits.js";
import { bitsOfHandle, ownBitsOf, remembering, TableBuilder } from "./tables.js";

/** Looking up one column of a row takes about as long as listing this many. */
const COLUMNS_PER_PROBE = 8;
/** About what V8 takes for an entry of a map with its array, and for each item of that array. */
const PATCH_BYTES = 96;
const ITEM_BYTES = 8;

const bytesOf = (patch: Bits): number => (patch.length === 0 ? 0 : PATCH_BYTES + ITEM_BYTES * patch.length);

export class PatchedTable implements Relation {
  /** It may pass the table's size. The table's rows beyond its own are empty. */
  size: number;
  count: number;
  patchBytes = 0;
  #patches = new Map<number, Bits>();

  constructor(readonly table: RowTable) {
    this.size = table.size;
    this.count = table.count;
  }

  /** The vertices whose rows differ from the table's. */
  patched(): IterableIterator<number> {
    return this.#patches.keys();
  }

  has(from: number, to: number): boolean {
    const patch = this.#patches.get(from);
    return (from < this.table.size && this.table.has(from, to)) !== (patch !== undefined && includes(patch, to));
  }

  row(from: number): Uint32Array {
    return this.#isPlain(from) ? this.table.row(from) : Uint32Array.from(membersOf(this.bitsOf(from)));
  }

  lengthOf(from: number): number {
    return this.#isPlain(from) ? this.table.lengthOf(from) : countOf(this.bitsOf(from));
  }

  bitsOf(from: number): Bits {
    return toggled(bitsOfHandle(this.table, this.#handleOf(from)), this.#patchOf(from));
  }

  /** Those of the columns that the row has. */
  among(from: number, columns: Bits): Bits {
    return toggled(this.#inTable(from, columns), intersection(columns, this.#patchOf(from)));
  }

  /** The row must have none of the columns. */
  add(from: number, columns: Bits): void {
    this.#toggle(from, columns);
    this.count += countOf(columns);
  }

  /** The row must have all of the columns. */
  remove(from: number, columns: Bits): void {
    this.#toggle(from, columns);
    this.count -= countOf(columns);
  }

  /** One that later edits do not reach. */
  copy(): PatchedTable {
    const copy = new PatchedTable(this.table);
    copy.#patches = new Map(this.#patches);
    return Object.assign(copy, this);
  }

  /** The same pairs as a plain table. If `kept` is given, vertex `kept[k]` becomes k, and the others must have no pairs. */
  flattened(kept?: Uint32Array): RowTable {
    const { table } = this;
    if (!kept && this.#patches.size === 0) return table.resized(this.size);
    const size = kept?.length ?? this.size;
    const renumbered = kept ? renumbering(kept, this.size) : (bits: Bits): Bits => bits;
    const builder = new TableBuilder(
      size,
      remembering((base) => renumbered(bitsOfHandle(table, base))),
    );
    for (let number = 0; number < size; number++) {
      const from = kept ? kept[number] : number;
      const handle = this.#handleOf(from);
      builder.set(number, table.baseOf(handle), renumbered(toggled(ownBitsOf(table, handle), this.#patchOf(from))));
    }
    return builder.finish();
  }

  #handleOf(from: number): number {
    return from < this.table.size ? this.table.handles[from] : 0;
  }

  #patchOf(from: number): Bits {
    return this.#patches.get(from) ?? EMPTY;
  }

  #isPlain(from: number): boolean {
    return from < this.table.size && !this.#patches.has(from);
  }

  #inTable(from: number, columns: Bits): Bits {
    const { table } = this;
    const handle = this.#handleOf(from);
    if (handle === 0) return EMPTY;
    if (COLUMNS_PER_PROBE * (countOf(columns) - COLUMNS_PER_PROBE) > table.lengthOfHandle(handle))
      return intersection(columns, bitsOfHandle(table, handle));
    const found: number[] = [];
    for (let at = 0; at < columns.length; at += 2) {
      let word = 0;
      for (let left = columns[at + 1]; left !== 0; left &= left - 1)
        if (table.has(from, 32 * columns[at] + lowestBit(left))) word |= left & -left;
      if (word !== 0) found.push(columns[at], word);
    }
    return found;
  }

  #toggle(from: number, columns: Bits): void {
    const before = this.#patchOf(from);
    const patch = toggled(before, columns);
    if (patch.length === 0) this.#patches.delete(from);
    else this.#patches.set(from, patch);
    this.patchBytes += bytesOf(patch) - bytesOf(before);
  }
}
