// For each column of a matrix, the vertices whose rows hold it. In a product L·R, L's index gives the rows that read a
// changed row of R.
//
// Indexing wide rows would take as much memory as a list of all pairs. They are only listed, and count as reading every
// column, so each round evaluates them, often in vain. That wasted work earns credit, which is spent on indexing them
// after all, up to a limit.
import { Stack } from "../memory/arrays";
import { Bitmap, firstOf, wordsFor } from "../memory/bitmap";
import { create, destroy } from "../memory/heap";
import { MultiMap } from "../memory/multimap";
import { Paged } from "../memory/paged";
import { EMPTY, Row, Rows } from "../rows/row";
import { scratch } from "../rows/scratch";

/** An entry costs 8 bytes, so the index stays within a few times the size of the rows that it covers. */
const WIDE: u32 = 32;
/** Evaluating a row in vain costs about as much as making this many entries. */
const ENTRIES_PER_EVALUATION: u64 = 8;
/** Wide rows can earn this many entries a vertex between them. */
const MAX_EARNED: u64 = 8;

@unmanaged
export class TransposeIndex {
  /** From a column to vertices. */
  holders: MultiMap;
  wide: Stack;
  private isWide: Bitmap;
  /** The entries that wide rows have earned and not used, and those that they can still earn. */
  private credit: u64;
  private earnable: u64;

  static of(rows: Paged, occupied: Bitmap, size: u32): TransposeIndex {
    const count = occupied.count(size);
    const index = create<TransposeIndex>();
    index.holders = MultiMap.empty(size, 2 * count);
    index.wide = Stack.empty();
    index.isWide = Bitmap.empty(size);
    // To begin with, as many as would double the cost of the index.
    index.credit = count;
    index.earnable = MAX_EARNED * size;
    for (let word = wordsFor(size); word-- > 0; )
      for (let bits = occupied.word(word); bits; bits &= bits - 1)
        index.add(firstOf(word, bits), rows.get(firstOf(word, bits)), EMPTY);
    return index;
  }

  /** Records that a vertex's row grew from `old` to `row`. */
  add(vertex: u32, row: Row, old: Row): void {
    if (this.isWide.has(vertex)) return;
    const count = Rows.count(row);
    if (count > WIDE && count > this.credit) {
      this.isWide.add(vertex);
      this.wide.push(vertex);
      return;
    }
    if (count > WIDE) this.credit -= count;
    const columns = scratch.list;
    Rows.expand(row, columns);
    for (let at: u32 = 0; at < count; at++)
      if (old == EMPTY || !Rows.has(old, columns.get(at))) this.holders.add(columns.get(at), vertex);
  }

  /** Earns the credit for one evaluation of every wide row, and indexes those rows that the credit now covers. */
  chargeWideRows(rows: Paged): void {
    const count = this.wide.length;
    const gain = min(this.earnable, ENTRIES_PER_EVALUATION * count);
    if (gain == 0) return;
    this.earnable -= gain;
    this.credit += gain;
    // The others are listed again, over the places already read.
    this.wide.length = 0;
    for (let at: u32 = 0; at < count; at++) {
      const vertex = this.wide.get(at);
      this.isWide.remove(vertex);
      this.add(vertex, rows.get(vertex), EMPTY);
    }
  }

  release(): void {
    this.holders.release();
    this.wide.release();
    this.isWide.release();
    destroy(this);
  }
}
