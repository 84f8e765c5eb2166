// The dense accumulator: one full-width bitmap that gathers a union, and packs it into a row.
//
// Beside its bit for each column, it has a byte for each block and for each group of 64 blocks (scratch.ts). Marking is
// then a plain store, and packing visits only touched blocks, in order. All three are zero between unions.
import { Words } from "../memory/arrays";
import { Work } from "../memory/work";
import { EMPTY, INLINE_LIMIT, Inline, Row, Stored } from "./format";
import { intern } from "./intern";
import { Rows } from "./row";
import { GROUP_BITS, scratch } from "./scratch";

const MARK: u8 = 0xff;
/** A block takes the space of five columns, and the time of fewer. With this many to a block, a base is a bitmap. */
export const COLUMNS_PER_BLOCK: u32 = 3;

/** A run of blocks that is worth treating as one, and whose marks fill a vector. */
const LONG_RUN: u32 = 16;

const few = Words.uninitialized(INLINE_LIMIT);

/** The blocks from `fullStart` up to `fullEnd` are known to be all ones, so nothing need be ORed into them. */
let fullStart: u32 = 0;
let fullEnd: u32 = 0;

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

function addBitmap(base: Row): void {
  const count = Stored.blockCount(base);
  const numbers = Stored.items(base);
  const source = Stored.bits(base);
  const target = scratch.bits;
  const blocks = scratch.touchedBlocks;
  const groups = scratch.touchedGroups;
  const first = numbers.get(0);
  const last = numbers.get(count - 1);
  if ((last - first) >> GROUP_BITS >= count >> 2)
    for (let at: u32 = 0; at < count; at++) store<u8>(groups + (numbers.get(at) >> GROUP_BITS), MARK);
  else for (let group = first >> GROUP_BITS; group <= last >> GROUP_BITS; group++) store<u8>(groups + group, MARK);
  if (count >= LONG_RUN && last - first == count - 1) {
    // It has no gaps, so its blocks are marked 16 at a time, and ORed without their numbers.
    for (let at: u32 = 0; at < count; at += 16) v128.store(blocks + first + min(at, count - 16), i8x16.splat(-1));
    const before = min(max(fullStart, first), last + 1) - first;
    const after = min(max(fullEnd, first), last + 1) - first;
    orInto(changetype<usize>(target) + (first << 4), source, before);
    orInto(changetype<usize>(target) + ((first + after) << 4), source + (after << 4), count - after);
    Work.add(1 + before + count - after);
    return;
  }
  Work.add(count);
  for (let at: u32 = 0; at < count; at++) {
    const number = numbers.get(at);
    target.setBlock(number, v128.or(target.block(number), v128.load(source + (at << 4))));
    store<u8>(blocks + number, MARK);
  }
}

/** The marks among 16 bytes, as bits. Clears them. */
function takeMarks(address: usize): u64 {
  const marks = i8x16.bitmask(v128.load(address));
  v128.store(address, i64x2.splat(0));
  return u64(marks);
}

/** Lists the touched blocks in `scratch.blockNumbers`. Returns the count of columns above the count of blocks. */
function listTouched(): u64 {
  const out = scratch.blockNumbers;
  const bits = scratch.bits;
  let blockCount: u32 = 0;
  let columnCount: u64 = 0;
  for (let first: u32 = 0; first < scratch.groupCount; first += 16)
    for (let groups = takeMarks(scratch.touchedGroups + first); groups; groups &= groups - 1) {
      const start = (first + u32(ctz(groups))) << GROUP_BITS;
      const marks = scratch.touchedBlocks + start;
      let blocks = inline.always(takeMarks(marks)) | (inline.always(takeMarks(marks + 16)) << 16);
      blocks |= (inline.always(takeMarks(marks + 32)) << 32) | (inline.always(takeMarks(marks + 48)) << 48);
      for (; blocks; blocks &= blocks - 1) {
        const number = start + u32(ctz(blocks));
        out.set(blockCount++, number);
        columnCount += popcnt(bits.word(2 * number)) + popcnt(bits.word(2 * number + 1));
      }
    }
  Work.add(blockCount);
  fullStart = fullEnd = 0;
  return (columnCount << 32) | blockCount;
}

/** Moves the listed blocks' columns to `out`, ascending. */
function moveColumns(blockCount: u32, out: Words): void {
  const numbers = scratch.blockNumbers;
  const bits = scratch.bits;
  for (let at: u32 = 0, filled: u32 = 0; at < blockCount; at++) {
    const number = numbers.get(at);
    let low = bits.word(2 * number);
    let high = bits.word(2 * number + 1);
    bits.setBlock(number, i64x2.splat(0));
    // One loop for both words is predicted well where a block has one column.
    do {
      out.set(filled++, (number << 7) + u32(ctz(low) + select<u64>(0, ctz(high), low != 0)));
      high &= high - u64(low == 0);
      low &= low - 1;
    } while (low | high);
  }
}

function moveBlocks(base: Row): void {
  const numbers = scratch.blockNumbers;
  const bits = scratch.bits;
  const target = Stored.bits(base);
  for (let at: u32 = 0, count = Stored.blockCount(base); at < count; at++) {
    const number = numbers.get(at);
    Stored.items(base).set(at, number);
    v128.store(target + (at << 4), bits.block(number));
    bits.setBlock(number, i64x2.splat(0));
  }
}

export class Dense {
  static addWord(word: u32, bits: u64): void {
    if (!bits) return;
    scratch.bits.addWord(word, bits);
    store<u8>(scratch.touchedBlocks + (word >> 1), MARK);
    store<u8>(scratch.touchedGroups + (word >> (1 + GROUP_BITS)), MARK);
  }

  /** The columns from 64·`word` on that have been added so far. */
  @inline
  static word(word: u32): u64 {
    return scratch.bits.word(word);
  }

  static addColumns(columns: Words, count: u32): void {
    const bits = scratch.bits;
    const blocks = scratch.touchedBlocks;
    const groups = scratch.touchedGroups;
    for (let at: u32 = 0; at < count; at++) {
      const column = columns.get(at);
      bits.add(column);
      store<u8>(blocks + (column >> 7), MARK);
      store<u8>(groups + (column >> (7 + GROUP_BITS)), MARK);
    }
    Work.add(count);
  }

  @inline
  static addBase(base: Row): void {
    if (Stored.isList(base)) Dense.addColumns(Stored.items(base), Stored.columnCount(base));
    else addBitmap(base);
  }

  /** Finds the longest run of full blocks within the span of a base. Dense unions often saturate long before they end. */
  static findFullRun(base: Row): void {
    const count = Stored.blockCount(base);
    if (count < LONG_RUN) return;
    const first = Stored.items(base).get(0);
    for (let number = first, start = first; number < first + count; number++)
      if (!i32x4.all_true(i32x4.eq(scratch.bits.block(number), i32x4.splat(-1)))) start = number + 1;
      else if (number + 1 - start > fullEnd - fullStart) {
        fullStart = start;
        fullEnd = number + 1;
      }
  }

  static addInline(row: Row): void {
    Dense.addColumns(few, Inline.copyTo(row, few));
  }

  static add(row: Row): void {
    Dense.addInline(row);
    if (Rows.hasBase(row)) Dense.addBase(Rows.base(row));
  }

  /** The union of all that was added, which empties the accumulator. If it is no more than `added`, a base, it is that. */
  static take(added: Row = EMPTY): Row {
    const counts = listTouched();
    const blockCount = u32(counts);
    const count = u32(counts >> 32);
    if (count == Stored.columnCount(added)) {
      for (let at: u32 = 0; at < blockCount; at++) scratch.bits.setBlock(scratch.blockNumbers.get(at), i64x2.splat(0));
      return added;
    }
    if (count <= INLINE_LIMIT) {
      moveColumns(blockCount, few);
      return Inline.rowOf(few, count, EMPTY);
    }
    const isList = count < COLUMNS_PER_BLOCK * blockCount;
    const base = Stored.allocate(isList ? 0 : blockCount, count);
    if (isList) moveColumns(blockCount, Stored.items(base));
    else moveBlocks(base);
    return intern(base);
  }

  /** Writes the columns that were added to `out`, ascending, which empties the accumulator. */
  static takeColumns(out: Words): void {
    moveColumns(u32(listTouched()), out);
  }
}
