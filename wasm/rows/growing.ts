// Rows that grow in place, a column at a time, while nothing else refers to them.
//
// A growing row is an INLINE list with room for 2ᵏ − 1 columns, which moves to one twice as long when it is full. While it
// is short, it lies in the arena and has no repeats, so it is a finished row as it stands. A long one lies on the heap,
// may have repeats, and must be finished before anything reads it.
import { Arena } from "../memory/arena";
import { allocate, release } from "../memory/heap";
import { copyVectors, INLINE, INLINE_LIMIT, Inline, Row, TAG } from "./format";
import { rowOfColumns } from "./sparse";

/** `rowOfColumns` reads this far past a list's end. */
const SPARE_BYTES: u32 = 16;

function pairOf(first: u32, second: u32): Row {
  const list = Arena.take(16);
  store<u32>(list, 2);
  store<u32>(list, first, 4);
  store<u32>(list, second, 8);
  return u32(list) | INLINE;
}

/** For a list of fewer than INLINE_LIMIT columns. It takes no branch. */
function has(list: Row, column: u32): bool {
  const columns = changetype<usize>(Inline.columns(list));
  const wanted = i32x4.splat(column);
  const low = i32x4.bitmask(i32x4.eq(v128.load(columns), wanted));
  const high = i32x4.bitmask(i32x4.eq(v128.load(columns, 16), wanted));
  return u32(ctz(low | (high << 4))) < Inline.length(list);
}

function moved(list: usize, count: u32): usize {
  const bytes = (count + 1) << 2;
  const longer = count + 1 < INLINE_LIMIT ? Arena.take(2 * bytes) : allocate(2 * u64(bytes) + SPARE_BYTES);
  inline.always(copyVectors(longer, list, bytes));
  if (count > INLINE_LIMIT) release(list);
  return longer;
}

export class Growing {
  /** Adds a column to a growing row, which begins as a SINGLE one. */
  @inline
  static add(row: Row, column: u32): Row {
    if (!Inline.isStored(row)) return row >> 2 == column ? row : pairOf(row >> 2, column);
    const count = Inline.length(row);
    if (count < INLINE_LIMIT && has(row, column)) return row;
    const list = count & (count + 1) ? usize(row & ~TAG) : moved(row & ~TAG, count);
    store<u32>(list, count + 1);
    store<u32>(list + (count << 2), column, 4);
    return u32(list) | INLINE;
  }

  /** Whether the column that moved a row here made it long. */
  @inline
  static hasBecomeLong(moved: Row): bool {
    return Inline.length(moved) == INLINE_LIMIT;
  }

  /** The finished form of a long row, which it frees. */
  static finish(long: Row): Row {
    const row = rowOfColumns(Inline.columns(long), Inline.length(long));
    release(long & ~TAG);
    return row;
  }
}
