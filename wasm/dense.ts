// One dense row that gathers a union, and packs it into a BLOCKS row.
//
// `bits` has a bit for each column, `touched` a byte for each block, and `groups` a byte for each 64 blocks. Marking is
// then a plain store, and packing visits only touched blocks, in order. All three are zero between unions.
import { Arena } from "./arena";
import { Bitmap, blocksFor, Words } from "./arrays";
import { allocateZeroed, release } from "./heap";
import { intern } from "./intern";
import { POPULATION, Row, Rows } from "./row";

const GROUP_BITS: u32 = 6;
const MARK: u8 = 0xff;
const MIX_LOW: u64 = 0x9e3779b97f4a7c15;
const MIX_HIGH: u64 = 0xc2b2ae3d27d4eb4f;

let bits = changetype<Bitmap>(0);
let touched: usize = 0;
let groups: usize = 0;
let groupCount: u32 = 0;
let touchedNumbers = changetype<Words>(0);

/** This thread's work so far, in blocks ORed or the like, by which slices are measured and updates are judged. */
export let work: u64 = 0;

export function countWork(count: u64): void {
  work += count;
}

export function resizeDense(size: u32): void {
  bits.release();
  release(touched);
  release(groups);
  touchedNumbers.release();
  groupCount = (blocksFor(size) >> GROUP_BITS) + 1;
  bits = Bitmap.empty(size);
  touched = allocateZeroed(groupCount << GROUP_BITS);
  groups = allocateZeroed(groupCount + 16);
  touchedNumbers = Words.uninitialized(blocksFor(size));
}

export class Dense {
  @inline
  static addColumn(column: u32): void {
    bits.add(column);
    store<u8>(touched + (column >> 7), MARK);
    store<u8>(groups + (column >> (7 + GROUP_BITS)), MARK);
  }

  @inline
  static addBlock(number: u32, added: v128): void {
    bits.setBlock(number, v128.or(bits.block(number), added));
    store<u8>(touched + number, MARK);
    store<u8>(groups + (number >> GROUP_BITS), MARK);
  }
}

export function addColumns(columns: Words, count: u32): void {
  const target = bits;
  const marks = touched;
  const groupMarks = groups;
  for (let at: u32 = 0; at < count; at++) {
    const column = columns.get(at);
    target.add(column);
    store<u8>(marks + (column >> 7), MARK);
    store<u8>(groupMarks + (column >> (7 + GROUP_BITS)), MARK);
  }
}

function orInto(target: usize, source: usize, blocks: u32): void {
  let at: usize = 0;
  for (const end = (blocks & ~3) << 4; at < end; at += 64) {
    const to = target + at;
    const from = source + at;
    v128.store(to, v128.or(v128.load(to), v128.load(from)));
    v128.store(to, v128.or(v128.load(to, 16), v128.load(from, 16)), 16);
    v128.store(to, v128.or(v128.load(to, 32), v128.load(from, 32)), 32);
    v128.store(to, v128.or(v128.load(to, 48), v128.load(from, 48)), 48);
  }
  for (; at < blocks << 4; at += 16) v128.store(target + at, v128.or(v128.load(target + at), v128.load(source + at)));
}

/** Adds a BLOCKS row. */
export function addBlocks(row: Row): void {
  const count = Rows.blockCount(row);
  const numbers = Rows.numbers(row);
  const source = Rows.bits(row);
  work += count;
  const firstGroup = numbers.get(0) >> GROUP_BITS;
  const lastGroup = numbers.get(count - 1) >> GROUP_BITS;
  if (lastGroup - firstGroup >= count >> 2) {
    for (let at: u32 = 0; at < count; at++) Dense.addBlock(numbers.get(at), v128.load(source + (at << 4)));
    return;
  }
  // The row is close-packed, so its groups are cheaper to mark all at once.
  for (let group = firstGroup; group <= lastGroup; group++) store<u8>(groups + group, MARK);
  const target = bits;
  const marks = touched;
  const first = numbers.get(0);
  if (count >= 16 && numbers.get(count - 1) - first == count - 1) {
    // It has no gaps, so its blocks are marked 16 at a time, and ORed without their numbers.
    for (let at: u32 = 0; at < count; at += 16) v128.store(marks + first + min(at, count - 16), i8x16.splat(-1));
    orInto(changetype<usize>(target) + (first << 4), source, count);
    return;
  }
  for (let at: u32 = 0; at < count; at++) {
    const number = numbers.get(at);
    target.setBlock(number, v128.or(target.block(number), v128.load(source + (at << 4))));
    store<u8>(marks + number, MARK);
  }
}

/** The marks among 16 bytes, as bits. Clears them. */
function takeMarks(address: usize): u64 {
  const marks = i8x16.bitmask(v128.load(address));
  v128.store(address, i64x2.splat(0));
  return u64(marks);
}

function takeTouchedNumbers(): u32 {
  const out = touchedNumbers;
  let count: u32 = 0;
  for (let first: u32 = 0; first < groupCount; first += 16)
    for (let marked = inline.always(takeMarks(groups + first)); marked; marked &= marked - 1) {
      const base = (first + u32(ctz(marked))) << GROUP_BITS;
      let blocks = inline.always(takeMarks(touched + base)) | (inline.always(takeMarks(touched + base + 16)) << 16);
      blocks |=
        (inline.always(takeMarks(touched + base + 32)) << 32) | (inline.always(takeMarks(touched + base + 48)) << 48);
      for (; blocks; blocks &= blocks - 1) out.set(count++, base + u32(ctz(blocks)));
    }
  return count;
}

/** The union gathered so far, which must have more than LOOSE_LIMIT columns. */
export function packDense(): Row {
  const count = takeTouchedNumbers();
  const row = u32(Arena.take(Rows.bytesOfBlocks(count)));
  store<u32>(row, count);
  work += count;
  const numbers = touchedNumbers;
  const source = changetype<usize>(bits);
  const target = Rows.bits(row);
  let population: u64 = 0;
  let lowHash: u64 = 0;
  let highHash: u64 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const number = numbers.get(at);
    const block = source + (number << 4);
    const low = load<u64>(block);
    const high = load<u64>(block, 8);
    Rows.numbers(row).set(at, number);
    store<u64>(target + (at << 4), low);
    store<u64>(target + (at << 4), high, 8);
    v128.store(block, i64x2.splat(0));
    population += popcnt(low) + popcnt(high);
    lowHash = (rotl(lowHash, 29) + low + number) * MIX_LOW;
    highHash = (rotl(highHash, 31) + high + 1) * MIX_HIGH;
  }
  store<u32>(row, u32(population), POPULATION);
  const mixed = lowHash + rotl(highHash, 17);
  const known = intern(row, u32(((mixed ^ (mixed >> 32)) * MIX_HIGH) >> 32));
  if (known != row) Arena.giveBack(row);
  return known;
}
