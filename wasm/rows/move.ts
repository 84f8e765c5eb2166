// Copying rows for the collector. A stored row's first word is a count until it is moved, and then MOVED and a quarter of
// its new address. Of two threads that copy one row, the first to write that word wins.
import { Arena } from "../memory/arena";
import { copyVectors, EMPTY, Inline, OVERLAY, Row, SINGLE, Stored, TAG } from "./format";

const MOVED: u32 = 1 << 31;

function forwarded(row: Row, firstWord: u32): Row {
  return firstWord & MOVED ? (firstWord << 2) | (row & TAG) : EMPTY;
}

/** Where a base went, or EMPTY if nothing moved it. */
export function movedTo(base: Row): Row {
  return forwarded(base, load<u32>(base));
}

/** The row's handle in the arena's new chain, to which it is copied unless it is there. */
export function move(row: Row, isRacing: bool): Row {
  if (row == EMPTY || (row & TAG) == SINGLE) return row;
  const source = row & ~TAG;
  const count = load<u32>(source);
  if (count & MOVED) return forwarded(row, count);
  const base = (row & TAG) == OVERLAY ? move(Inline.columns(row).get(count), isRacing) : EMPTY;
  const bytes = Inline.isStored(row)
    ? (count + (base == EMPTY ? 1 : 2)) << 2
    : Stored.bytesFor(count, Stored.columnCount(row));
  const target = u32(Arena.take(bytes));
  inline.always(copyVectors(target, source, bytes));
  if (base != EMPTY) store<u32>(target + bytes - 4, base);
  const mark = MOVED | (target >> 2);
  if (!ASC_FEATURE_THREADS || !isRacing) store<u32>(source, mark);
  else {
    const found = atomic.cmpxchg<u32>(source, count, mark);
    if (found != count) {
      Arena.giveBack(target);
      return forwarded(row, found);
    }
  }
  return target | (row & TAG);
}
