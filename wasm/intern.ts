// The set of all BLOCKS rows: an open-addressed table of (hash, handle) pairs, at most half full.
import { Words } from "./arrays";
import { EMPTY, Row, Rows } from "./row";

const FIRST_CAPACITY: u32 = 1024;

let capacity = FIRST_CAPACITY;
let table = Words.zeroed(2 * capacity);
let count: u32 = 0;

function areEqual(a: Row, b: Row): bool {
  if (load<u64>(a) != load<u64>(b)) return false;
  // The last vector may overlap the one before it.
  const last = Rows.bytesOfBlocks(Rows.blockCount(a)) - 16;
  let different = v128.xor(v128.load(a + last), v128.load(b + last));
  for (let at: u32 = 8; at < last; at += 16)
    different = v128.or(different, v128.xor(v128.load(a + at), v128.load(b + at)));
  return !v128.any_true(different);
}

/** Moves each row to a new table under the handle that `rename` gives, and drops it if that is EMPTY. */
function rebuild(newCapacity: u32, rename: (row: Row) => Row): void {
  const old = table;
  table = Words.zeroed(2 * newCapacity);
  count = 0;
  for (let from: u32 = 0; from < capacity; from++) {
    if (old.get(2 * from + 1) == EMPTY) continue;
    const row = rename(old.get(2 * from + 1));
    if (row == EMPTY) continue;
    const hash = old.get(2 * from);
    let slot = hash & (newCapacity - 1);
    while (table.get(2 * slot + 1) != EMPTY) slot = (slot + 1) & (newCapacity - 1);
    table.set(2 * slot, hash);
    table.set(2 * slot + 1, row);
    count++;
  }
  capacity = newCapacity;
  old.release();
}

export function renameInterned(rename: (row: Row) => Row): void {
  rebuild(capacity, rename);
}

/** The known row equal to `row`, or else `row`, which is known from then on. */
export function intern(row: Row, hash: u32): Row {
  let slot = hash & (capacity - 1);
  for (let known = table.get(2 * slot + 1); known != EMPTY; known = table.get(2 * slot + 1)) {
    if (table.get(2 * slot) == hash && areEqual(known, row)) return known;
    slot = (slot + 1) & (capacity - 1);
  }
  table.set(2 * slot, hash);
  table.set(2 * slot + 1, row);
  if (++count > capacity >> 1) rebuild(4 * capacity, (same: Row): Row => same);
  return row;
}
