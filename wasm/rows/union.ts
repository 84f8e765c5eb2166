// Unions of rows, which do as little as they can. Inline columns and distinct bases are gathered apart. If few columns
// lie outside the bases' union, the result is an overlay on it. Otherwise all go through the sparse accumulator, or the
// dense one where they are many or any base is a bitmap.
import { Stack, Words } from "../memory/arrays";
import { Work } from "../memory/work";
import { Dense } from "./dense";
import { copyVectors, EMPTY, INLINE_LIMIT, Inline, Row, Stored, UNSORTED_LIMIT } from "./format";
import { Bases, Rows } from "./row";
import { dropRepeats, rowOfColumns } from "./sparse";
import { KEY_LENGTH, LONG_KEY_LENGTH, UnionCache } from "./union-cache";

const SEEN_BITS: u32 = 10;
/** An overlay is considered while the inline columns, repeats included, are at most this many. */
const OVERLAY_CANDIDATES: u32 = 64;
/** Bases with at most this many columns between them are copied, which costs no more than an overlay's look-ups. */
const COPIED_COLUMNS: u32 = 24;

const candidates = Words.uninitialized(UNSORTED_LIMIT + 2 * INLINE_LIMIT);
const overlaid = Words.uninitialized(INLINE_LIMIT);
const bases = Stack.empty();
/** (base, union's serial) pairs, by hash of the base. They stop a union from reading a shared base twice. */
const seen = Words.zeroed(2 << SEEN_BITS);
let serial: u32 = 0;

export function forgetBases(): void {
  if (++serial == 0) memory.fill(changetype<usize>(seen), 0, 8 << SEEN_BITS);
}

/** Whether a base is met for the first time since `forgetBases`. It may say so again. */
export function isNewBase(base: Row): bool {
  const slot = changetype<usize>(seen) + (((base * 0x9e3779b1) >> (32 - SEEN_BITS)) << 3);
  const entry = (u64(serial) << 32) | base;
  if (load<u64>(slot) == entry) return false;
  store<u64>(slot, entry);
  return true;
}

/** The union of the gathered bases, the first `filled` candidates, and if `isDense`, the dense accumulator. */
function merge(filled: u32, isDense: bool): Row {
  let largest = EMPTY;
  let total: u64 = filled;
  let blocks: u32 = 0;
  for (let at: u32 = 0; at < bases.length; at++) {
    const base = bases.get(at);
    largest = select<Row>(base, largest, Stored.columnCount(base) > Stored.columnCount(largest));
    total += Stored.columnCount(base);
    blocks |= Stored.blockCount(base);
  }
  if (isDense || blocks || total > UNSORTED_LIMIT) {
    Dense.addColumns(candidates, filled);
    for (let at: u32 = 0; at < bases.length; at++) {
      Dense.addBase(bases.get(at));
      // Looking after 4, 8, 16 and so on bases costs little beside the ORs.
      if (at >= 3 && !(at & (at + 1)) && at + 2 < bases.length) Dense.findFullRun(largest);
    }
    return Dense.take(largest);
  }
  for (let at: u32 = 0, next = filled; at < bases.length; at++) {
    const count = Stored.columnCount(bases.get(at));
    const source = changetype<usize>(Stored.items(bases.get(at)));
    inline.always(copyVectors(changetype<usize>(candidates.from(next)), source, count << 2));
    next += count;
  }
  return rowOfColumns(candidates, u32(total), largest);
}

function unionOfBases(): Row {
  if (bases.length == 1) return bases.get(0);
  if (bases.length > LONG_KEY_LENGTH) return merge(0, false);
  if (bases.length > KEY_LENGTH) {
    const entry = UnionCache.longEntryOf(bases.items, bases.length);
    if (entry.union == EMPTY) entry.union = merge(0, false);
    return entry.union;
  }
  const key = UnionCache.keyOf(bases.items, bases.length);
  const known = UnionCache.get(key);
  return known != EMPTY ? known : UnionCache.set(key, merge(0, false));
}

function isWorthSharing(): bool {
  let total: u32 = 0;
  for (let at: u32 = 0; at < bases.length && total <= COPIED_COLUMNS; at++) total += Stored.columnCount(bases.get(at));
  return total > COPIED_COLUMNS;
}

/** The bases' union under the first `count` candidates, which are distinct and few. It may be one of the `operands`. */
function overlay(count: u32, operands: Words, operandCount: u32): Row {
  const columns = overlaid;
  inline.always(copyVectors(changetype<usize>(columns), changetype<usize>(candidates), 4 * INLINE_LIMIT));
  const base = unionOfBases();
  // An overlay on this very base has none of its columns there, which saves looking them up.
  let longest = base;
  for (let at = min(operandCount, KEY_LENGTH); at-- > 0; ) {
    const row = operands.get(at);
    if (Rows.base(row) == base && Rows.inlineCount(row) > Rows.inlineCount(longest)) longest = row;
  }
  const known = Rows.inlineCount(longest);
  let kept: u32 = 0;
  for (let at: u32 = 0; at < count; at++) {
    const column = columns.get(at);
    let isKnown = false;
    for (let other: u32 = 0; other < known; other++) if (Inline.columns(longest).get(other) == column) isKnown = true;
    if (isKnown || !Bases.has(base, column)) columns.set(kept++, column);
  }
  return kept == known ? longest : Inline.rowOf(columns, kept, base);
}

/** The union of the first `count` rows. */
export function unite(rows: Words, count: u32): Row {
  if (count <= 1) return count ? rows.get(0) : EMPTY;
  forgetBases();
  bases.length = 0;
  const columns = candidates;
  let filled: u32 = 0;
  let isDense = false;
  for (let at: u32 = 0, last = EMPTY; at < count; at++) {
    const row = select<Row>(EMPTY, rows.get(at), rows.get(at) == last);
    last = rows.get(at);
    filled += Inline.copyTo(row, columns.from(filled));
    if (Rows.hasBase(row) && inline.always(isNewBase(Rows.base(row)))) bases.push(Rows.base(row));
    if (filled <= UNSORTED_LIMIT) continue;
    Dense.addColumns(columns, filled);
    filled = 0;
    isDense = true;
  }
  Work.add(count);
  if (isDense) return merge(filled, true);
  if (bases.length == 0) return rowOfColumns(columns, filled);
  if (filled <= OVERLAY_CANDIDATES && isWorthSharing()) {
    filled = u32(dropRepeats(columns, filled));
    if (filled <= INLINE_LIMIT) return overlay(filled, rows, count);
  }
  return merge(filled, false);
}

/** row ∪ {column}, the commonest union in a closure. */
function withColumn(row: Row, column: u32): Row {
  const columns = candidates;
  const count = Inline.copyTo(row, columns);
  for (let at: u32 = 0; at < count; at++) if (columns.get(at) == column) return row;
  const base = Rows.base(row);
  if (base != EMPTY && Bases.has(base, column)) return row;
  if (count < INLINE_LIMIT) return Inline.extended(row, count, column, base);
  columns.set(count, column);
  bases.length = 0;
  if (base != EMPTY) bases.push(base);
  return merge(count + 1, false);
}

/** The waiting operands lie from `operands` up to `top`, and there is always room for one more. */
let operands = Words.uninitialized(64);
let top = changetype<usize>(operands);
let end = changetype<usize>(operands.from(64));

function growOperands(): void {
  const bytes = end - changetype<usize>(operands);
  const larger = Words.uninitialized(u32(bytes) >> 1);
  memory.copy(changetype<usize>(larger), changetype<usize>(operands), bytes);
  operands.release();
  operands = larger;
  top = changetype<usize>(larger) + bytes;
  end = top + bytes;
}

function uniteOperands(rows: Words, count: u32): Row {
  if (count == 2) {
    const a = rows.get(0);
    const b = rows.get(1);
    if (a == b) return a;
    if (Rows.isSingle(a)) return withColumn(b, Rows.column(a));
    if (Rows.isSingle(b)) return withColumn(a, Rows.column(b));
  }
  if (count > KEY_LENGTH) return unite(rows, count);
  const key = UnionCache.keyOf(rows, count);
  if (!UnionCache.hasBase(key)) return unite(rows, count);
  const known = UnionCache.get(key);
  return known != EMPTY ? known : UnionCache.set(key, unite(rows, count));
}

/** A union whose operands wait on a stack. That leaves the accumulators free, so the next one may still be computed. */
export class Union {
  @inline
  static push(row: Row): void {
    store<Row>(top, row);
    top += usize(row != EMPTY) << 2;
    if (top == end) growOperands();
  }

  /** Where a union starts that is begun now. Others may be begun and taken before it is. */
  @inline
  static begin(): usize {
    return top - changetype<usize>(operands);
  }

  @inline
  static abandon(start: usize): void {
    top = changetype<usize>(operands) + start;
  }

  /** The union of all that was pushed from `start` on. */
  @inline
  static take(start: usize): Row {
    const rows = changetype<usize>(operands) + start;
    const count = u32(top - rows) >> 2;
    top = rows;
    if (count > 1) return uniteOperands(changetype<Words>(rows), count);
    return count ? load<Row>(rows) : EMPTY;
  }
}
