// A row is an immutable set of columns, known by a 32-bit handle whose two low bits say how it is stored:
//   EMPTY   handle 0
//   SINGLE  one column, in the handle's upper bits
//   LIST    at the handle's address: count, then 2 to LIST_LIMIT ascending columns
//   BLOCKS  at the handle's address: block count, population, the ascending block numbers, then 128 bits for each
// The population decides the form, and no block is zero. BLOCKS rows are interned, so equal ones have one handle.
// The others are not: on millions of tiny rows, a look-up costs more than the copy that it saves.
import { Words } from "./arrays";

export type Row = u32;

export const EMPTY: Row = 0;
export const BLOCKS: u32 = 0;
export const SINGLE: u32 = 1;
export const LIST: u32 = 2;
export const TAG: u32 = 3;
export const LIST_LIMIT: u32 = 8;

export const POPULATION: u32 = 4;
export const NUMBERS: u32 = 8;
const BYTES_PER_BLOCK: u32 = 4 + 16;

export class Rows {
  @inline
  static single(column: u32): Row {
    return (column << 2) | SINGLE;
  }

  @inline
  static isSingle(row: Row): bool {
    return bool(row & SINGLE);
  }

  @inline
  static isBlocks(row: Row): bool {
    return row != EMPTY && (row & TAG) == BLOCKS;
  }

  @inline
  static column(single: Row): u32 {
    return single >> 2;
  }

  @inline
  static listLength(list: Row): u32 {
    return load<u32>(list - LIST);
  }

  @inline
  static listColumns(list: Row): Words {
    return changetype<Words>(list - LIST + 4);
  }

  /** The population of a SINGLE or LIST row. */
  @inline
  static lightLength(row: Row): u32 {
    return Rows.isSingle(row) ? 1 : Rows.listLength(row);
  }

  @inline
  static lightColumn(row: Row, at: u32): u32 {
    return Rows.isSingle(row) ? Rows.column(row) : Rows.listColumns(row).get(at);
  }

  @inline
  static blockCount(row: Row): u32 {
    return load<u32>(row);
  }

  @inline
  static numbers(row: Row): Words {
    return changetype<Words>(row + NUMBERS);
  }

  /** The address of the first block's bits. */
  @inline
  static bits(row: Row): usize {
    return row + NUMBERS + (Rows.blockCount(row) << 2);
  }

  @inline
  static population(row: Row): u32 {
    if (Rows.isSingle(row)) return 1;
    if (row & LIST) return Rows.listLength(row);
    return row == EMPTY ? 0 : load<u32>(row, POPULATION);
  }

  @inline
  static bytesOfBlocks(count: u32): u32 {
    return NUMBERS + BYTES_PER_BLOCK * count;
  }

  /** The size of a LIST or BLOCKS row. */
  @inline
  static bytes(row: Row): u32 {
    return row & LIST ? 4 + 4 * Rows.listLength(row) : Rows.bytesOfBlocks(Rows.blockCount(row));
  }
}

/** The first position from `low` up to `high` whose value is at least `wanted`, or `high`. */
export function lowerBound(ascending: Words, low: u32, high: u32, wanted: u32): u32 {
  let start = low;
  for (let count = high - low; count > 0; ) {
    const half = count >> 1;
    const below = ascending.get(start + half) < wanted;
    start = select<u32>(start + half + 1, start, below);
    count = select<u32>(count - half - 1, half, below);
  }
  return start;
}

/** The address of a BLOCKS row's bits for a block number, or 0 if it has none there. */
export function findBlock(row: Row, number: u32): usize {
  const count = Rows.blockCount(row);
  const at = lowerBound(Rows.numbers(row), 0, count, number);
  return at < count && Rows.numbers(row).get(at) == number ? Rows.bits(row) + (at << 4) : 0;
}

export function blockHas(bits: usize, column: u32): bool {
  return bool((load<u8>(bits + ((column & 127) >> 3)) >> u8(column & 7)) & 1);
}

export function contains(row: Row, column: u32): bool {
  if (row == EMPTY) return false;
  if (Rows.isBlocks(row)) {
    const bits = findBlock(row, column >> 7);
    return bits != 0 && inline.always(blockHas(bits, column));
  }
  for (let at: u32 = 0, length = Rows.lightLength(row); at < length; at++)
    if (Rows.lightColumn(row, at) == column) return true;
  return false;
}

/** Writes the columns of one block to `out` from position `start` on, and returns the position after them. */
export function expandBlock(number: u32, bits: v128, out: Words, start: u32): u32 {
  let at = start;
  for (let low = i64x2.extract_lane(bits, 0); low; low &= low - 1) out.set(at++, (number << 7) + u32(ctz(low)));
  for (let high = i64x2.extract_lane(bits, 1); high; high &= high - 1)
    out.set(at++, (number << 7) + 64 + u32(ctz(high)));
  return at;
}

/** Writes a row's columns to `out`, ascending, and returns how many there are. */
export function expand(row: Row, out: Words): u32 {
  if (!Rows.isBlocks(row)) {
    const length = Rows.population(row);
    for (let at: u32 = 0; at < length; at++) out.set(at, Rows.lightColumn(row, at));
    return length;
  }
  let length: u32 = 0;
  for (let at: u32 = 0; at < Rows.blockCount(row); at++)
    length = inline.always(expandBlock(Rows.numbers(row).get(at), v128.load(Rows.bits(row) + (at << 4)), out, length));
  return length;
}
