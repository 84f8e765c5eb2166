// Vertices that share rows ask for the same few unions over and over. A direct-mapped cache holds those of up to
// four rows, keyed by their handles, with EMPTY in the unused places. A smaller one holds longer unions, such as
// those of vertices that each lead to several hubs.
import { Words } from "../memory/arrays";
import { allocateZeroed } from "../memory/heap";
import { EMPTY, Row } from "./format";

export const KEY_LENGTH: u32 = 4;
const SLOT_BITS: u32 = 12;

const keys = Words.zeroed(KEY_LENGTH << SLOT_BITS);
const values = Words.uninitialized(1 << SLOT_BITS);

export const LONG_KEY_LENGTH: u32 = 14;
const LONG_SLOT_BITS: u32 = 8;
const LONG_ENTRY_BYTES: u32 = 8 + 4 * LONG_KEY_LENGTH;

/** Its rows follow these fields. */
@unmanaged
class LongEntry {
  union: Row;
  count: u32;
}

const longEntries = allocateZeroed(LONG_ENTRY_BYTES << LONG_SLOT_BITS);

function slotOf(key: v128): u32 {
  const hash =
    u64(i64x2.extract_lane(key, 0)) * 0x9e3779b97f4a7c15 + u64(i64x2.extract_lane(key, 1)) * 0xc2b2ae3d27d4eb4f;
  return u32(hash >> (64 - SLOT_BITS));
}

export class UnionCache {
  /** The first `count` of the rows. They are read one by one, since a vector load would wait for their recent stores. */
  @inline
  static keyOf(rows: Words, count: u32): v128 {
    const all = i32x4(rows.get(0), rows.get(1), rows.get(2), rows.get(3));
    return v128.and(all, i32x4.lt_u(i32x4(0, 1, 2, 3), i32x4.splat(count)));
  }

  /** `Rows.hasBase` for any row of a key. */
  @inline
  static hasBase(key: v128): bool {
    const hasEqualTagBits = v128.andnot(i32x4.splat(1), v128.xor(key, i32x4.shr_u(key, 1)));
    return v128.any_true(i32x4.min_u(key, hasEqualTagBits));
  }

  /** The union, or EMPTY if it is not known. */
  @inline
  static get(key: v128): Row {
    const slot = inline.always(slotOf(key));
    const isOther = v128.any_true(v128.xor(v128.load(changetype<usize>(keys.from(KEY_LENGTH * slot))), key));
    return isOther ? EMPTY : values.get(slot);
  }

  /** Returns the union. */
  @inline
  static set(key: v128, union: Row): Row {
    const slot = inline.always(slotOf(key));
    v128.store(changetype<usize>(keys.from(KEY_LENGTH * slot)), key);
    values.set(slot, union);
    return union;
  }

  /** The entry for these rows. Its union is EMPTY if it is not known, and the caller then sets it. */
  static longEntryOf(rows: Words, count: u32): LongEntry {
    let hash: u32 = 0;
    for (let at: u32 = 0; at < count; at++) hash = (hash + rows.get(at)) * 0x9e3779b1;
    const entry = changetype<LongEntry>(longEntries + (hash >> (32 - LONG_SLOT_BITS)) * LONG_ENTRY_BYTES);
    const key = changetype<Words>(changetype<usize>(entry) + offsetof<LongEntry>());
    let differences = entry.count ^ count;
    for (let at: u32 = 0; at < count; at++) {
      differences |= key.get(at) ^ rows.get(at);
      key.set(at, rows.get(at));
    }
    entry.count = count;
    if (differences) entry.union = EMPTY;
    return entry;
  }

  static clear(): void {
    memory.fill(longEntries, 0, LONG_ENTRY_BYTES << LONG_SLOT_BITS);
    memory.fill(changetype<usize>(keys), 0, (4 * KEY_LENGTH) << SLOT_BITS);
  }
}
