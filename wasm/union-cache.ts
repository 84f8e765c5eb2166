// Vertices that share rows ask for the same few unions over and over. A direct-mapped cache holds those of up to
// four rows, keyed by their handles, with EMPTY in the unused places.
import { Words } from "./arrays";
import { EMPTY, Row } from "./row";

export const KEY_LENGTH: u32 = 4;
const SLOT_BITS: u32 = 12;

const keys = Words.zeroed(KEY_LENGTH << SLOT_BITS);
const values = Words.uninitialized(1 << SLOT_BITS);

export class UnionCache {
  /** The first `count` of the rows. */
  @inline
  static keyOf(rows: Words, count: u32): v128 {
    return v128.and(v128.load(changetype<usize>(rows)), i32x4.lt_u(i32x4(0, 1, 2, 3), i32x4.splat(count)));
  }

  @inline
  static slotOf(key: v128): u32 {
    const hash =
      u64(i64x2.extract_lane(key, 0)) * 0x9e3779b97f4a7c15 + u64(i64x2.extract_lane(key, 1)) * 0xc2b2ae3d27d4eb4f;
    return u32(hash >> (64 - SLOT_BITS));
  }

  /** The union, or EMPTY if it is not known. */
  @inline
  static get(slot: u32, key: v128): Row {
    return v128.any_true(v128.xor(v128.load(changetype<usize>(keys.from(KEY_LENGTH * slot))), key))
      ? EMPTY
      : values.get(slot);
  }

  @inline
  static set(slot: u32, key: v128, union: Row): void {
    v128.store(changetype<usize>(keys.from(KEY_LENGTH * slot)), key);
    values.set(slot, union);
  }

  static clear(): void {
    memory.fill(changetype<usize>(keys), 0, (4 * KEY_LENGTH) << SLOT_BITS);
  }
}
