// The union of the rows pushed on a stack. Vertices that share rows ask for the same few unions over and over, so
// a direct-mapped cache answers those of up to four operands.
import { Accumulator } from "./accumulator";
import { Stack, Words } from "./arrays";
import { EMPTY, Row, TAG } from "./row";

const CACHE_BITS: u32 = 12;
const KEY_LENGTH: u32 = 4;

const operands = Stack.empty();
const keys = Words.zeroed(KEY_LENGTH << CACHE_BITS);
const values = Words.uninitialized(1 << CACHE_BITS);

export function forgetUnions(): void {
  memory.fill(changetype<usize>(keys), 0, (4 * KEY_LENGTH) << CACHE_BITS);
}

function accumulate(count: u32): Row {
  const rows = operands.items;
  for (let at: u32 = 0; at < count; at++) Accumulator.add(rows.get(at));
  return Accumulator.take();
}

function cached(count: u32): Row {
  const isOperand = i32x4.lt_u(i32x4(0, 1, 2, 3), i32x4.splat(count));
  const key = v128.and(v128.load(changetype<usize>(operands.items)), isOperand);
  const isBlocks = v128.and(i32x4.eq(v128.and(key, i32x4.splat(TAG)), i32x4.splat(0)), isOperand);
  if (!v128.any_true(isBlocks)) return accumulate(count);
  const hash =
    u64(i64x2.extract_lane(key, 0)) * 0x9e3779b97f4a7c15 + u64(i64x2.extract_lane(key, 1)) * 0xc2b2ae3d27d4eb4f;
  const slot = u32(hash >> (64 - CACHE_BITS));
  const address = changetype<usize>(keys.from(KEY_LENGTH * slot));
  if (v128.any_true(v128.xor(v128.load(address), key))) {
    v128.store(address, key);
    values.set(slot, accumulate(count));
  }
  return values.get(slot);
}

export class Union {
  @inline
  static push(row: Row): void {
    if (row != EMPTY && (operands.length == 0 || operands.get(operands.length - 1) != row)) operands.push(row);
  }

  @inline
  static isEmpty(): bool {
    return operands.length == 0;
  }

  /** The union of all that was pushed since the last `take`. */
  @inline
  static take(): Row {
    const count = operands.length;
    operands.length = 0;
    if (count <= 1) return count ? operands.get(0) : EMPTY;
    return count <= KEY_LENGTH ? cached(count) : accumulate(count);
  }
}
