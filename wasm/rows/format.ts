// How a row lies in memory. Only the files of this folder know it, and src/backends/row-table.ts on the host's side.
//
// A row is an immutable set of columns: up to INLINE_LIMIT inline ones, and a base that has none of them. It is known by
// a 32-bit handle, whose two low bits say which parts it has. Handle 0 is the empty row.
//   SINGLE   one inline column, in the handle's upper bits
//   INLINE   at the handle's address: a count, then that many columns, two or more, in any order
//   OVERLAY  the same, with one column or more, and then the handle of a base
//   BASE     at the handle's address: a count of blocks, a count of columns, and then one of two forms
//     list     no blocks. The columns, which are ascending if there are more than UNSORTED_LIMIT
//     bitmap   the blocks' ascending numbers, then 128 bits for each. No block is zero
// A base has more than INLINE_LIMIT columns. Many rows share one, since a closure is full of rows that are another row
// and one more vertex, and all work on a shared base is done once. Equal rows need not have equal handles.
import { Arena } from "../memory/arena";
import { Words } from "../memory/arrays";

export type Row = u32;

export const EMPTY: Row = 0;
export const SINGLE: u32 = 1;
export const INLINE: u32 = 2;
export const OVERLAY: u32 = 3;
export const TAG: u32 = 3;
/** Two vectors, which `Inline.copyTo` copies whatever the count. */
export const INLINE_LIMIT: u32 = 8;
/** Sorting a short list costs several times as much as gathering it, and scanning it is as quick as a search. */
export const UNSORTED_LIMIT: u32 = 256;

const COLUMN_COUNT: u32 = 4;
export const BASE_HEADER_BYTES: u32 = 8;

/** The stored columns of an INLINE or OVERLAY row. */
export class Inline {
  @inline
  static isStored(row: Row): bool {
    return (row & INLINE) != 0;
  }

  @inline
  static length(row: Row): u32 {
    return load<u32>(row & ~TAG);
  }

  @inline
  static columns(row: Row): Words {
    return changetype<Words>((row & ~TAG) + 4);
  }

  /**
   * Writes any row's inline columns, and rubbish up to INLINE_LIMIT words, and returns their count. It takes no branch,
   * since no predictor can guess a row's tag or length: a row that stores none reads the zeros at address 0.
   */
  @inline
  static copyTo(row: Row, target: Words): u32 {
    const stored = select<usize>(row & ~TAG, 0, row & INLINE);
    const isSingle = (row & TAG) == SINGLE;
    const first = v128.or(v128.load(stored, 4), i32x4.splat(select<u32>(row >> 2, 0, isSingle)));
    v128.store(changetype<usize>(target), first);
    v128.store(changetype<usize>(target), v128.load(stored, 20), 16);
    return load<u32>(stored) + u32(isSingle);
  }

  /** The row of up to INLINE_LIMIT distinct columns. It takes no branch on their count: a list is always written. */
  @inline
  static listOf(columns: Words, count: u32): Row {
    const address = Arena.take(select<u32>((count + 1) << 2, 0, count > 1));
    store<u32>(address, count);
    v128.store(address, v128.load(changetype<usize>(columns)), 4);
    v128.store(address, v128.load(changetype<usize>(columns), 16), 20);
    return select<Row>(u32(address) | INLINE, select<Row>((columns.get(0) << 2) | SINGLE, EMPTY, count), count > 1);
  }

  /** The row of up to INLINE_LIMIT distinct columns, and a base that has none of them or is EMPTY. */
  static rowOf(columns: Words, count: u32, base: Row): Row {
    if (base == EMPTY) return Inline.listOf(columns, count);
    if (count == 0) return base;
    const address = Arena.take((count + 2) << 2);
    store<u32>(address, count);
    v128.store(address, v128.load(changetype<usize>(columns)), 4);
    v128.store(address, v128.load(changetype<usize>(columns), 16), 20);
    store<Row>(address + (count << 2), base, 4);
    return u32(address) | OVERLAY;
  }

  /** A row with one more inline column than its `count`, which is below the limit. */
  @inline
  static extended(row: Row, count: u32, column: u32, base: Row): Row {
    const address = Arena.take((count + (base == EMPTY ? 2 : 3)) << 2);
    Inline.copyTo(row, changetype<Words>(address + 4));
    store<u32>(address, count + 1);
    store<u32>(address + (count << 2), column, 4);
    store<Row>(address + (count << 2), base, 8);
    return u32(address) | (base == EMPTY ? INLINE : OVERLAY);
  }
}

/** The insides of a base. */
export class Stored {
  @inline
  static blockCount(base: Row): u32 {
    return load<u32>(base);
  }

  @inline
  static columnCount(base: Row): u32 {
    return load<u32>(base, COLUMN_COUNT);
  }

  @inline
  static isList(base: Row): bool {
    return Stored.blockCount(base) == 0;
  }

  /** A list's columns, or a bitmap's block numbers. */
  @inline
  static items(base: Row): Words {
    return changetype<Words>(base + BASE_HEADER_BYTES);
  }

  /** The address of a bitmap's first block. */
  @inline
  static bits(base: Row): usize {
    return base + BASE_HEADER_BYTES + (Stored.blockCount(base) << 2);
  }

  @inline
  static bytesFor(blocks: u32, columns: u32): u32 {
    return BASE_HEADER_BYTES + (blocks ? 20 * blocks : columns << 2);
  }

  @inline
  static bytes(base: Row): u32 {
    return Stored.bytesFor(Stored.blockCount(base), Stored.columnCount(base));
  }

  /** A base whose items are yet to be written. */
  @inline
  static allocate(blocks: u32, columns: u32): Row {
    const base = u32(Arena.take(Stored.bytesFor(blocks, columns)));
    store<u32>(base, blocks);
    store<u32>(base, columns, COLUMN_COUNT);
    return base;
  }
}

/** Copies whole vectors, so it may read and write up to 12 bytes more. Short rows take less than a call of `memory.copy`. */
export function copyVectors(target: usize, source: usize, bytes: u32): void {
  if (bytes > 1024) memory.copy(target, source, bytes);
  else for (let at: u32 = 0; at < bytes; at += 16) v128.store(target + at, v128.load(source + at));
}
