// One relation of the equations, while updates keep it solved. Every access is charged to the update's budget.
import type { RowTable } from "../../backends/row-table.js";
import { getOrInsert } from "../../support/collections.js";
import { type Bits, countOf, difference, EMPTY, membersOf, union } from "../rows/bits.js";
import { PatchedTable } from "../rows/patched-table.js";
import { type Budget, ROW_WORK } from "./budget.js";

/** Some columns for each of some rows. */
export type Delta = Map<number, Bits>;

/** About what V8 takes for a member of a small set. */
const MEMBER_BYTES = 64;

export function addTo(delta: Delta, from: number, columns: Bits): void {
  delta.set(from, union(delta.get(from) ?? EMPTY, columns));
}

export class KeptRelation {
  readonly pairs: PatchedTable;
  /** What the present update has changed so far. A pair that was removed and added again is in neither. */
  readonly gained: Delta = new Map();
  readonly lost: Delta = new Map();
  /** By column, the rows that have gained it since `transpose` was made. They may have lost it again. */
  readonly #laterRows = new Map<number, Set<number>>();
  #laterCount = 0;

  /** `column` reads `transpose`. Without one, it looks at every row. */
  constructor(
    table: RowTable,
    private readonly transpose: RowTable | undefined,
    private readonly budget: Budget,
  ) {
    this.pairs = new PatchedTable(table);
  }

  /** What updates have added to the memory that it takes. */
  get extraBytes(): number {
    return this.pairs.patchBytes + MEMBER_BYTES * this.#laterCount;
  }

  has(from: number, to: number): boolean {
    this.budget.spend(2);
    return this.pairs.has(from, to);
  }

  row(from: number): Bits {
    const bits = this.pairs.bitsOf(from);
    this.budget.spend(ROW_WORK + bits.length);
    return bits;
  }

  /** The row, with what it has lost in this update. */
  formerRow(from: number): Bits {
    return union(this.row(from), this.lost.get(from) ?? EMPTY);
  }

  /** Those of the columns that the row has. */
  among(from: number, columns: Bits): Bits {
    this.budget.spend(ROW_WORK + columns.length + Math.min(2 * countOf(columns), this.pairs.size >>> 4));
    return this.pairs.among(from, columns);
  }

  /** The rows that have a column. */
  column(to: number): number[] {
    const { transpose } = this;
    const rows: number[] = [];
    if (!transpose) for (let from = 0; from < this.pairs.size; from++) if (this.has(from, to)) rows.push(from);
    if (transpose && to < transpose.size && transpose.handles[to] !== 0)
      for (const from of transpose.row(to)) if (this.has(from, to)) rows.push(from);
    for (const from of this.#laterRows.get(to) ?? []) if (this.has(from, to)) rows.push(from);
    return rows;
  }

  /** Returns those of the columns that are new. */
  add(from: number, columns: Bits): Bits {
    const fresh = difference(columns, this.among(from, columns));
    if (fresh.length === 0) return fresh;
    this.pairs.add(from, fresh);
    const lost = this.lost.get(from) ?? EMPTY;
    const stillLost = difference(lost, fresh);
    const gained = difference(fresh, lost);
    if (stillLost.length > 0) this.lost.set(from, stillLost);
    else this.lost.delete(from);
    if (gained.length > 0) addTo(this.gained, from, gained);
    this.budget.spend(2 * ROW_WORK + lost.length + (this.gained.get(from)?.length ?? 0));
    if (this.transpose) this.#noteColumns(from, gained, this.transpose);
    return fresh;
  }

  /** The row must have the columns. An update makes all its removals from a relation before any addition. */
  remove(from: number, columns: Bits): void {
    this.budget.spend(2 * ROW_WORK + columns.length);
    this.pairs.remove(from, columns);
    addTo(this.lost, from, columns);
  }

  #noteColumns(from: number, columns: Bits, transpose: RowTable): void {
    for (const to of membersOf(columns)) {
      this.budget.spend(ROW_WORK);
      if (to < transpose.size && transpose.has(to, from)) continue;
      const rows = getOrInsert(this.#laterRows, to, () => new Set());
      if (!rows.has(from)) this.#laterCount++;
      rows.add(from);
    }
  }
}
