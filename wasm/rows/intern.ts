// Gives equal bases one handle, so that they are stored and multiplied once. It is an open-addressed table of
// (hash, handle) pairs, at most half full, that all threads share.
//
// Where rows do not repeat, a look-up costs as much as building a short base. So short bases are looked up only while
// that pays, and otherwise just a sample is. The sample goes by length, so that it takes both of two equal bases.
import { Arena } from "../memory/arena";
import { Words } from "../memory/arrays";
import { Lock } from "../memory/sync";
import { BASE_HEADER_BYTES, EMPTY, Row, Stored } from "./format";
import { scratch } from "./scratch";

const FIRST_CAPACITY: u32 = 1024;
/** A base of this many bytes took far longer to build than to look up. */
const LONG_BYTES: u32 = 1024;
/** Look-ups go on while one in this many finds its base. */
const CREDIT_PER_HIT: i32 = 8;
const MAX_CREDIT: i32 = 1024;
/** One length in this many is in the sample. */
const SAMPLED: u32 = 16;

@unmanaged
class Table {
  pairs: Words;
  capacity: u32;
  count: u32;
}

const lock = memory.data(4, 64);
const table = changetype<Table>(memory.data(offsetof<Table>(), 4));
/** How many more look-ups may fail before this thread keeps to the sample. */
let credit = MAX_CREDIT;

function hashOf(base: Row): u32 {
  const items = Stored.items(base);
  let hash: u64 = 0;
  if (Stored.isList(base))
    // A sum, since equal lists may differ in order.
    for (let at = Stored.columnCount(base); at-- > 0; ) {
      const spread = u64(items.get(at) + 1) * 0x9e3779b97f4a7c15;
      hash += spread ^ (spread >> 29);
    }
  else {
    let high: u64 = 0;
    for (let at = Stored.blockCount(base), bits = Stored.bits(base); at-- > 0; ) {
      hash = (rotl(hash, 29) + load<u64>(bits + (at << 4)) + items.get(at)) * 0x9e3779b97f4a7c15;
      high = (rotl(high, 31) + load<u64>(bits + (at << 4), 8) + 1) * 0xc2b2ae3d27d4eb4f;
    }
    hash += rotl(high, 17);
  }
  return u32(((hash ^ (hash >> 32)) * 0xc2b2ae3d27d4eb4f) >> 32);
}

function haveSameColumns(a: Words, b: Words, count: u32): bool {
  const marks = scratch.bits;
  let common: u32 = 0;
  for (let at: u32 = 0; at < count; at++) marks.add(a.get(at));
  for (let at: u32 = 0; at < count; at++) common += u32(marks.has(b.get(at)));
  for (let at: u32 = 0; at < count; at++) marks.setWord(a.get(at) >> 6, 0);
  return common == count;
}

function areEqual(a: Row, b: Row): bool {
  if (load<u64>(a) != load<u64>(b)) return false;
  // The last vector may overlap the one before it.
  const last = Stored.bytes(a) - 16;
  let different = v128.xor(v128.load(a + last), v128.load(b + last));
  for (let at = BASE_HEADER_BYTES; at < last; at += 16)
    different = v128.or(different, v128.xor(v128.load(a + at), v128.load(b + at)));
  if (!v128.any_true(different)) return true;
  return Stored.isList(a) && haveSameColumns(Stored.items(a), Stored.items(b), Stored.columnCount(a));
}

/** Moves each base to a new table under the handle that `rename` gives, and drops it if that is EMPTY. */
function rebuild(capacity: u32, rename: (base: Row) => Row): void {
  const old = table.pairs;
  const pairs = Words.zeroed(2 * capacity);
  table.count = 0;
  for (let from: u32 = 0; from < table.capacity; from++) {
    if (old.get(2 * from + 1) == EMPTY) continue;
    const base = rename(old.get(2 * from + 1));
    if (base == EMPTY) continue;
    const hash = old.get(2 * from);
    let slot = hash & (capacity - 1);
    while (pairs.get(2 * slot + 1) != EMPTY) slot = (slot + 1) & (capacity - 1);
    pairs.set(2 * slot, hash);
    pairs.set(2 * slot + 1, base);
    table.count++;
  }
  table.pairs = pairs;
  table.capacity = capacity;
  old.release();
}

export function renameInterned(rename: (base: Row) => Row): void {
  rebuild(table.capacity, rename);
}

/** Makes what is interned from now on independent of earlier queries. */
export function restoreCredit(): void {
  credit = MAX_CREDIT;
}

function findOrAdd(base: Row): Row {
  const hash = hashOf(base);
  Lock.acquire(lock);
  if (table.count >= table.capacity >> 1) rebuild(max(FIRST_CAPACITY, table.capacity << 2), (same: Row): Row => same);
  const pairs = table.pairs;
  let slot = hash & (table.capacity - 1);
  while (pairs.get(2 * slot + 1) != EMPTY && !(pairs.get(2 * slot) == hash && areEqual(pairs.get(2 * slot + 1), base)))
    slot = (slot + 1) & (table.capacity - 1);
  if (pairs.get(2 * slot + 1) == EMPTY) {
    pairs.set(2 * slot, hash);
    pairs.set(2 * slot + 1, base);
    table.count++;
  }
  const known = pairs.get(2 * slot + 1);
  Lock.release(lock);
  return known;
}

/** Takes the base that was allocated last, and returns it, or else frees it and returns an equal one. */
export function intern(base: Row): Row {
  if (credit == 0 && Stored.columnCount(base) % SAMPLED != 0 && Stored.bytes(base) < LONG_BYTES) return base;
  const known = findOrAdd(base);
  if (known == base) credit = max(0, credit - 1);
  else {
    credit = min(MAX_CREDIT, credit + CREDIT_PER_HIT);
    Arena.giveBack(base);
  }
  return known;
}
