// The set of all BLOCKS rows: an open-addressed table of (hash, handle) pairs, at most half full.
import { Words } from "./arrays";
import { EMPTY, Row, Rows } from "./row";
import { Lock } from "./sync";

const FIRST_CAPACITY: u32 = 1024;

@unmanaged
class Table {
  pairs: Words;
  capacity: u32;
  count: u32;
}

const lock = memory.data(4, 64);
const table = changetype<Table>(memory.data(offsetof<Table>(), 4));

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
function rebuild(capacity: u32, rename: (row: Row) => Row): void {
  const old = table.pairs;
  const pairs = Words.zeroed(2 * capacity);
  table.count = 0;
  for (let from: u32 = 0; from < table.capacity; from++) {
    if (old.get(2 * from + 1) == EMPTY) continue;
    const row = rename(old.get(2 * from + 1));
    if (row == EMPTY) continue;
    const hash = old.get(2 * from);
    let slot = hash & (capacity - 1);
    while (pairs.get(2 * slot + 1) != EMPTY) slot = (slot + 1) & (capacity - 1);
    pairs.set(2 * slot, hash);
    pairs.set(2 * slot + 1, row);
    table.count++;
  }
  table.pairs = pairs;
  table.capacity = capacity;
  old.release();
}

export function renameInterned(rename: (row: Row) => Row): void {
  rebuild(table.capacity, rename);
}

/** The known row equal to `row`, or else `row`, which is known from then on. */
export function intern(row: Row, hash: u32): Row {
  Lock.acquire(lock);
  if (table.count >= table.capacity >> 1) rebuild(max(FIRST_CAPACITY, table.capacity << 2), (same: Row): Row => same);
  const pairs = table.pairs;
  let slot = hash & (table.capacity - 1);
  while (pairs.get(2 * slot + 1) != EMPTY && !(pairs.get(2 * slot) == hash && areEqual(pairs.get(2 * slot + 1), row)))
    slot = (slot + 1) & (table.capacity - 1);
  if (pairs.get(2 * slot + 1) == EMPTY) {
    pairs.set(2 * slot, hash);
    pairs.set(2 * slot + 1, row);
    table.count++;
  }
  const known = pairs.get(2 * slot + 1);
  Lock.release(lock);
  return known;
}
