// Gathers rows and columns into one row, as lazily as it can. Loose columns wait in one sorted list, and distinct bases
// in another. Only when either overflows does the union spill into the dense row.
import { Arena } from "./arena";
import { Words } from "./arrays";
import { addBlocks, addColumns, Dense, packDense } from "./dense";
import { baseHas, EMPTY, expandBlock, LIST, LOOSE_LIMIT, PATCH, Row, Rows } from "./row";
import { KEY_LENGTH, UnionCache } from "./union-cache";

const SEEN_BITS: u32 = 10;
const BATCH: u32 = 256;
const SPREAD: u32 = 0x9e3779b1;

const loose = Words.uninitialized(LOOSE_LIMIT);
const bases = Words.uninitialized(KEY_LENGTH + 1);
const blockColumns = Words.uninitialized(128);
const batchColumns = Words.uninitialized(BATCH * LOOSE_LIMIT);
const batchRows = Words.uninitialized(BATCH);
let looseCount: u32 = 0;
let baseCount: u32 = 0;
/** The operand with the longest list: often it is the whole union. */
let longest: Row = EMPTY;
let spilled = false;
/** (base, union's serial) pairs, by hash of the base: they stop a union from ORing a shared base twice. */
const seen = Words.zeroed(2 << SEEN_BITS);
let serial: u32 = 0;

function addUnseen(base: Row): void {
  const slot = changetype<usize>(seen) + (((base * SPREAD) >> (32 - SEEN_BITS)) << 3);
  const entry = (u64(serial) << 32) | base;
  if (load<u64>(slot) == entry) return;
  store<u64>(slot, entry);
  addBlocks(base);
}

function spill(): void {
  spilled = true;
  if (++serial == 0) memory.fill(changetype<usize>(seen), 0, 8 << SEEN_BITS);
  for (let at: u32 = 0; at < looseCount; at++) Dense.addColumn(loose.get(at));
  for (let at: u32 = 0; at < baseCount; at++) addUnseen(bases.get(at));
}

/** Adds a value to a sorted set, and returns its new size. */
function insert(set: Words, count: u32, value: u32): u32 {
  let at = count;
  while (at > 0 && set.get(at - 1) > value) at--;
  if (at > 0 && set.get(at - 1) == value) return count;
  for (let later = count; later > at; later--) set.set(later, set.get(later - 1));
  set.set(at, value);
  return count + 1;
}

/**
 * Inserts a column in the sorted list, whose 8 places are two vectors, padded with the largest number. Each lane takes the
 * median of itself, the lane before and the column, which shifts the larger ones up.
 */
function addLoose(column: u32): void {
  const list = changetype<usize>(loose);
  const count = i32x4.splat(looseCount);
  const low = v128.or(v128.load(list), i32x4.ge_s(i32x4(0, 1, 2, 3), count));
  const high = v128.or(v128.load(list, 16), i32x4.ge_s(i32x4(4, 5, 6, 7), count));
  const added = i32x4.splat(column);
  if (v128.any_true(v128.or(i32x4.eq(low, added), i32x4.eq(high, added)))) return;
  if (looseCount == LOOSE_LIMIT) {
    spill();
    Dense.addColumn(column);
    return;
  }
  v128.store(list, i32x4.min_u(low, i32x4.max_u(i32x4.shuffle(i32x4.splat(0), low, 3, 4, 5, 6), added)));
  v128.store(list, i32x4.min_u(high, i32x4.max_u(i32x4.shuffle(low, high, 3, 4, 5, 6), added)), 16);
  looseCount++;
}

function addStored(row: Row): void {
  if (Rows.hasList(row)) {
    if (row == longest) return;
    const length = Rows.listLength(row);
    const columns = Rows.listColumns(row);
    if (longest == EMPTY || length > Rows.listLength(longest)) longest = row;
    if (looseCount == 0 && !spilled) {
      Rows.copyFullList(row, loose);
      looseCount = length;
    } else for (let at: u32 = 0; at < length; at++) Accumulator.addColumn(columns.get(at));
  }
  const base = Rows.base(row);
  if (base == EMPTY) return;
  if (spilled) inline.always(addUnseen(base));
  else {
    baseCount = inline.always(insert(bases, baseCount, base));
    if (baseCount > KEY_LENGTH) spill();
  }
}

function unionOfBases(): Row {
  const key = UnionCache.keyOf(bases, baseCount);
  const slot = UnionCache.slotOf(key);
  let union = UnionCache.get(slot, key);
  if (union != EMPTY) return union;
  for (let at: u32 = 0; at < baseCount; at++) addBlocks(bases.get(at));
  union = packDense();
  UnionCache.set(slot, key, union);
  return union;
}

/** A LIST or PATCH whose columns are yet to be written. */
function newList(count: u32, base: Row): Row {
  const words = changetype<Words>(Arena.take((count + (base == EMPTY ? 1 : 2)) << 2));
  words.set(0, count);
  if (base == EMPTY) return changetype<Row>(words) | LIST;
  words.set(1 + count, base);
  return changetype<Row>(words) | PATCH;
}

/** Drops the loose columns that a base has, and returns how many are left. */
function keepOutside(base: Row): u32 {
  const columns = loose;
  // A patch on this very base has none of its columns there.
  const known: u32 = Rows.base(longest) == base ? Rows.listLength(longest) : 0;
  let nextKnown: u32 = 0;
  let count: u32 = 0;
  for (let at: u32 = 0; at < looseCount; at++) {
    const column = columns.get(at);
    if (nextKnown < known && Rows.listColumns(longest).get(nextKnown) == column) nextKnown++;
    else if (baseHas(base, column)) continue;
    columns.set(count++, column);
  }
  return count;
}

function pack(): Row {
  const base = baseCount > 1 ? unionOfBases() : baseCount ? bases.get(0) : EMPTY;
  const count = base == EMPTY ? looseCount : keepOutside(base);
  if (count == 0) return base;
  if (count == 1 && base == EMPTY) return Rows.single(loose.get(0));
  if (longest != EMPTY && Rows.listLength(longest) == count && Rows.base(longest) == base) return longest;
  const list = inline.always(newList(count, base));
  for (let at: u32 = 0; at < count; at++) Rows.listColumns(list).set(at, loose.get(at));
  return list;
}

/** row ∪ {column}, the commonest union in a closure. The accumulator must be empty. */
export function withColumn(row: Row, column: u32): Row {
  const count = Rows.looseCount(row);
  let place: u32 = 0;
  while (place < count && Rows.looseColumn(row, place) < column) place++;
  const base = Rows.base(row);
  if ((place < count && Rows.looseColumn(row, place) == column) || (base != EMPTY && baseHas(base, column))) return row;
  if (count == LOOSE_LIMIT) {
    Dense.addColumn(column);
    for (let at: u32 = 0; at < count; at++) Dense.addColumn(Rows.listColumns(row).get(at));
    if (base != EMPTY) addBlocks(base);
    return packDense();
  }
  const list = inline.always(newList(count + 1, base));
  const columns = Rows.listColumns(list);
  for (let at: u32 = 0; at < count; at++) columns.set(at + u32(at >= place), Rows.looseColumn(row, at));
  columns.set(place, column);
  return list;
}

/**
 * Adds up to BATCH rows to the dense row. No predictor can guess a row's kind or a list's length, so the rows are sorted
 * by kind, and the lists copied as if they were full, without a branch.
 */
function spillSelected(rows: Words, selected: Words, count: u32): void {
  const columns = batchColumns;
  const stored = batchRows;
  let columnCount: u32 = 0;
  let storedCount: u32 = 0;
  for (let at: u32 = 0, last = EMPTY; at < count; at++) {
    const row = rows.get(selected.get(at));
    columns.set(columnCount, Rows.column(row));
    stored.set(storedCount, row);
    columnCount += u32(Rows.isSingle(row));
    storedCount += u32(!Rows.isSingle(row)) & u32(row != last) & u32(row != EMPTY);
    last = row;
  }
  for (let at: u32 = 0; at < storedCount; at++) {
    const row = stored.get(at);
    Rows.copyFullList(row, columns.from(columnCount));
    columnCount += select<u32>(Rows.listLength(row), 0, Rows.hasList(row));
    if (Rows.hasBase(row)) inline.always(addUnseen(Rows.base(row)));
  }
  addColumns(columns, columnCount);
}

/** Adds the rows at the first `count` of the selected places. */
export function addSelected(rows: Words, selected: Words, count: u32): void {
  let at: u32 = 0;
  for (let last = EMPTY; at < count && !spilled; at++) {
    const row = rows.get(selected.get(at));
    if (row != last) Accumulator.add(row);
    last = row;
  }
  for (; at < count; at += BATCH) spillSelected(rows, selected.from(at), min(BATCH, count - at));
}

export class Accumulator {
  @inline
  static addColumn(column: u32): void {
    if (spilled) Dense.addColumn(column);
    else addLoose(column);
  }

  @inline
  static add(row: Row): void {
    if (Rows.isSingle(row)) Accumulator.addColumn(Rows.column(row));
    else if (row != EMPTY) addStored(row);
  }

  static addBlock(number: u32, bits: v128): void {
    if (!spilled) Accumulator.addColumns(blockColumns, expandBlock(number, bits, blockColumns, 0));
    else if (v128.any_true(bits)) Dense.addBlock(number, bits);
  }

  static addColumns(columns: Words, count: u32): void {
    let at: u32 = 0;
    for (; at < count && !spilled; at++) addLoose(columns.get(at));
    if (at < count) addColumns(columns.from(at), count - at);
  }

  /** The union of all that was added since the last `take`. */
  static take(): Row {
    const row = spilled ? packDense() : inline.always(pack());
    looseCount = baseCount = 0;
    longest = EMPTY;
    spilled = false;
    return row;
  }
}
