// The sparse accumulator: makes a row from a list of columns that may repeat. It borrows the dense accumulator's bits to
// find the repeats, and leaves the columns in their order, so its cost does not depend on how scattered they are.
import { Words } from "../memory/arrays";
import { Work } from "../memory/work";
import { COLUMNS_PER_BLOCK, Dense } from "./dense";
import { copyVectors, EMPTY, INLINE_LIMIT, Inline, Row, Stored, UNSORTED_LIMIT } from "./format";
import { intern } from "./intern";
import { scratch } from "./scratch";

/** Moves the distinct columns to the front. Returns the count of the words that they fall in above their own count. */
export function dropRepeats(columns: Words, count: u32): u64 {
  const bits = scratch.bits;
  let kept: u32 = 0;
  let words: u64 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const column = columns.get(at);
    const seen = bits.word(column >> 6);
    bits.setWord(column >> 6, seen | (u64(1) << column));
    columns.set(kept, column);
    kept += u32(~seen >> column) & 1;
    words += u64(seen == 0);
  }
  for (let at: u32 = 0; at < kept; at++) bits.setWord(columns.get(at) >> 6, 0);
  Work.add(count);
  return (words << 32) | kept;
}

function rotated(lanes: v128): v128 {
  return i32x4.shuffle(lanes, lanes, 1, 2, 3, 0);
}

/** For up to INLINE_LIMIT columns, with no branch. The unused lanes get distinct numbers that no column has. */
function areDistinct(columns: Words, count: u32): bool {
  const counts = i32x4.splat(count);
  const address = changetype<usize>(columns);
  const low = v128.bitselect(v128.load(address), i32x4(-1, -2, -3, -4), i32x4.lt_s(i32x4(0, 1, 2, 3), counts));
  const high = v128.bitselect(v128.load(address, 16), i32x4(-5, -6, -7, -8), i32x4.lt_s(i32x4(4, 5, 6, 7), counts));
  const low1 = rotated(low);
  const low2 = rotated(low1);
  const high1 = rotated(high);
  const within = v128.or(
    v128.or(i32x4.eq(low, low1), i32x4.eq(low, low2)),
    v128.or(i32x4.eq(high, high1), i32x4.eq(high, rotated(high1))),
  );
  const between = v128.or(
    v128.or(i32x4.eq(high, low), i32x4.eq(high, low1)),
    v128.or(i32x4.eq(high, low2), i32x4.eq(high1, low)),
  );
  return !v128.any_true(v128.or(within, between));
}

/** The row of these columns, which it may overwrite. If they are no more than `among`, a base that they include, it is that. */
export function rowOfColumns(columns: Words, count: u32, among: Row = EMPTY): Row {
  if (count <= INLINE_LIMIT && inline.always(areDistinct(columns, count))) return Inline.listOf(columns, count);
  let kept = count;
  if (count <= UNSORTED_LIMIT) {
    const counts = inline.always(dropRepeats(columns, count));
    kept = u32(counts);
    if (kept <= INLINE_LIMIT) return Inline.rowOf(columns, kept, EMPTY);
    if (kept == Stored.columnCount(among)) return among;
    if (kept < COLUMNS_PER_BLOCK * u32(counts >> 32)) {
      const base = Stored.allocate(0, kept);
      inline.always(copyVectors(changetype<usize>(Stored.items(base)), changetype<usize>(columns), kept << 2));
      return intern(base);
    }
  }
  Dense.addColumns(columns, kept);
  return Dense.take(among);
}
