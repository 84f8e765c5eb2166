// A row is an immutable set of columns: a few loose ones, and a base of 128-bit blocks that has none of them.
// It is known by a 32-bit handle, whose two low bits say which parts it has. Handle 0 is the empty row.
//   SINGLE  one loose column, in the handle's upper bits
//   LIST    at the handle's address: count, then 2 to LOOSE_LIMIT ascending columns
//   BLOCKS  at the handle's address: block count, population, the ascending block numbers, then 128 bits for each
//   PATCH   a LIST of one column or more, then the handle of its BLOCKS base
// BLOCKS rows have more than LOOSE_LIMIT columns and no zero block, and are interned: equal ones have one handle.
// The others are not, because a look-up costs more than the copy that it saves. Patches matter because a closure is
// full of rows that are a shared row and one more vertex, and all work on their base is done once.
import { Words } from "./arrays";

export type Row = u32;

export const EMPTY: Row = 0;
export const BLOCKS: u32 = 0;
export const SINGLE: u32 = 1;
export const LIST: u32 = 2;
export const PATCH: u32 = 3;
export const TAG: u32 = 3;
/** Two vectors, as `copyFullList` and the accumulator assume. */
export const LOOSE_LIMIT: u32 = 8;

export const POPULATION: u32 = 4;
const NUMBERS: u32 = 8;
const BYTES_PER_BLOCK: u32 = 4 + 16;

export class Rows {
  @inline
  static single(column: u32): Row {
    return (column << 2) | SINGLE;
  }

  @inline
  static isSingle(row: Row): bool {
    return (row & TAG) == SINGLE;
  }

  @inline
  static column(single: Row): u32 {
    return single >> 2;
  }

  /** Whether it is a LIST or a PATCH. */
  @inline
  static hasList(row: Row): bool {
    return (row & LIST) != 0;
  }

  @inline
  static listLength(row: Row): u32 {
    return load<u32>(row & ~TAG);
  }

  @inline
  static listColumns(row: Row): Words {
    return changetype<Words>((row & ~TAG) + 4);
  }

  /** Copies LOOSE_LIMIT words, of which the list's columns are the first. The arena leaves room to read them all. */
  @inline
  static copyFullList(row: Row, target: Words): void {
    v128.store(changetype<usize>(target), v128.load(row & ~TAG, 4));
    v128.store(changetype<usize>(target), v128.load(row & ~TAG, 20), 16);
  }

  @inline
  static looseCount(row: Row): u32 {
    return Rows.hasList(row) ? Rows.listLength(row) : row & SINGLE;
  }

  @inline
  static looseColumn(row: Row, at: u32): u32 {
    return Rows.hasList(row) ? Rows.listColumns(row).get(at) : Rows.column(row);
  }

  /** For a row that is not empty. BLOCKS and PATCH are the tags whose two bits are equal. */
  @inline
  static hasBase(row: Row): bool {
    return !((row ^ (row >> 1)) & 1);
  }

  /** A BLOCKS row, or EMPTY. */
  @inline
  static base(row: Row): Row {
    if ((row & TAG) == PATCH) return Rows.listColumns(row).get(Rows.listLength(row));
    return select<Row>(EMPTY, row, row & TAG);
  }

  @inline
  static blockCount(base: Row): u32 {
    return load<u32>(base);
  }

  @inline
  static numbers(base: Row): Words {
    return changetype<Words>(base + NUMBERS);
  }

  /** The address of the first block's bits. */
  @inline
  static bits(base: Row): usize {
    return base + NUMBERS + (Rows.blockCount(base) << 2);
  }

  @inline
  static population(row: Row): u32 {
    const base = Rows.base(row);
    return Rows.looseCount(row) + (base == EMPTY ? 0 : load<u32>(base, POPULATION));
  }

  @inline
  static bytesOfBlocks(count: u32): u32 {
    return NUMBERS + BYTES_PER_BLOCK * count;
  }

  /** What a row that is neither EMPTY nor SINGLE takes at its own address. */
  @inline
  static bytes(row: Row): u32 {
    return Rows.bytesAtLength(row, load<u32>(row & ~TAG));
  }

  /** The same, given its first word. */
  @inline
  static bytesAtLength(row: Row, length: u32): u32 {
    return Rows.hasList(row) ? (length + (row & TAG) - 1) << 2 : Rows.bytesOfBlocks(length);
  }

  /** Copies those bytes. A short row is copied quicker than `memory.copy` is called. */
  @inline
  static copy(row: Row, target: usize, bytes: u32): void {
    if (bytes > 64) memory.copy(target, row & ~TAG, bytes);
    else for (let at: u32 = 0; at < bytes; at += 4) store<u32>(target + at, load<u32>((row & ~TAG) + at));
  }

  @inline
  static blockHas(bits: usize, column: u32): bool {
    return bool((load<u32>(bits + ((column >> 3) & 12)) >> column) & 1);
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

/** The address of a base's bits for a block number, or 0 if it has none there. */
export function findBlock(base: Row, number: u32): usize {
  const count = Rows.blockCount(base);
  const numbers = Rows.numbers(base);
  const first = numbers.get(0);
  const last = numbers.get(count - 1);
  if (number < first || number > last) return 0;
  // The numbers are distinct, so a close-packed row leaves only a few places to look.
  const at = inline.always(
    lowerBound(numbers, count - 1 - min(count - 1, last - number), min(count - 1, number - first), number),
  );
  return numbers.get(at) == number ? Rows.bits(base) + (at << 4) : 0;
}

export function baseHas(base: Row, column: u32): bool {
  const bits = inline.always(findBlock(base, column >> 7));
  return bits != 0 && Rows.blockHas(bits, column);
}

export function contains(row: Row, column: u32): bool {
  for (let at: u32 = 0, count = Rows.looseCount(row); at < count; at++)
    if (Rows.looseColumn(row, at) == column) return true;
  return Rows.base(row) != EMPTY && baseHas(Rows.base(row), column);
}

/** Writes the columns of one block to `out` from position `start` on, and returns the position after them. */
export function expandBlock(number: u32, bits: v128, out: Words, start: u32): u32 {
  let at = start;
  for (let low = i64x2.extract_lane(bits, 0); low; low &= low - 1) out.set(at++, (number << 7) + u32(ctz(low)));
  for (let high = i64x2.extract_lane(bits, 1); high; high &= high - 1)
    out.set(at++, (number << 7) + 64 + u32(ctz(high)));
  return at;
}

/** Writes a row's columns to `out`, the loose ones first, and returns how many there are. */
export function expand(row: Row, out: Words): u32 {
  let count = Rows.looseCount(row);
  for (let at: u32 = 0; at < count; at++) out.set(at, Rows.looseColumn(row, at));
  const base = Rows.base(row);
  for (let at: u32 = 0; base != EMPTY && at < Rows.blockCount(base); at++)
    count = inline.always(expandBlock(Rows.numbers(base).get(at), v128.load(Rows.bits(base) + (at << 4)), out, count));
  return count;
}
