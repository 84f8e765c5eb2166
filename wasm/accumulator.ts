// Gathers rows and columns into one row, as lazily as it can. Up to LIST_LIMIT loose columns wait in a sorted list, and
// one BLOCKS row waits as `largest`. Only when either overflows does the union spill into the dense row.
import { Arena } from "./arena";
import { Words } from "./arrays";
import { addBlocks, Dense, packDense } from "./dense";
import { contains, EMPTY, expandBlock, LIST, LIST_LIMIT, Row, Rows } from "./row";

const SEEN_BITS: u32 = 10;
const SPREAD: u32 = 0x9e3779b1;

const loose = Words.uninitialized(LIST_LIMIT + 1);
const blockColumns = Words.uninitialized(128);
let looseCount: u32 = 0;
/** The stored row with the most columns so far: often it is the whole union. */
let largest: Row = EMPTY;
let spilled = false;
/** (row, union's serial) pairs, by hash of the row: they stop a union from ORing a shared row twice. */
const seen = Words.zeroed(2 << SEEN_BITS);
let serial: u32 = 0;

function spill(): void {
  spilled = true;
  if (++serial == 0) memory.fill(changetype<usize>(seen), 0, 8 << SEEN_BITS);
  for (let at: u32 = 0; at < looseCount; at++) Dense.addColumn(loose.get(at));
  if (Rows.isBlocks(largest)) addUnseen(largest);
}

function addUnseen(row: Row): void {
  const slot = changetype<usize>(seen) + (((row * SPREAD) >> (32 - SEEN_BITS)) << 3);
  const entry = (u64(serial) << 32) | row;
  if (load<u64>(slot) == entry) return;
  store<u64>(slot, entry);
  addBlocks(row);
}

function addLoose(column: u32): void {
  const columns = loose;
  let at = looseCount;
  while (at > 0 && columns.get(at - 1) > column) at--;
  if (at > 0 && columns.get(at - 1) == column) return;
  for (let later = looseCount; later > at; later--) columns.set(later, columns.get(later - 1));
  columns.set(at, column);
  if (++looseCount > LIST_LIMIT) spill();
}

function addStored(row: Row): void {
  if (row == largest) return;
  if (row & LIST) {
    const length = Rows.listLength(row);
    if (!spilled && length > Rows.population(largest)) largest = row;
    for (let at: u32 = 0; at < length; at++) Accumulator.addColumn(Rows.listColumns(row).get(at));
  } else if (spilled) inline.always(addUnseen(row));
  else if (Rows.isBlocks(largest)) {
    spill();
    addUnseen(row);
  } else largest = row;
}

function packLoose(): Row {
  if (looseCount <= 1) return looseCount ? Rows.single(loose.get(0)) : EMPTY;
  if (looseCount == Rows.population(largest)) return largest;
  const list = Arena.take(4 + 4 * looseCount);
  store<u32>(list, looseCount);
  for (let at: u32 = 0; at < looseCount; at++) store<u32>(list + (at << 2), loose.get(at), 4);
  return u32(list) | LIST;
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
    if (spilled) {
      if (v128.any_true(bits)) Dense.addBlock(number, bits);
    } else Accumulator.addColumns(blockColumns, expandBlock(number, bits, blockColumns, 0));
  }

  static addColumns(columns: Words, count: u32): void {
    for (let at: u32 = 0; at < count; at++) Accumulator.addColumn(columns.get(at));
  }

  /** The union of all that was added since the last `take`. */
  static take(): Row {
    const hasBlocks = Rows.isBlocks(largest);
    if (hasBlocks)
      for (let at: u32 = 0; !spilled && at < looseCount; at++) if (!contains(largest, loose.get(at))) spill();
    const row = spilled ? packDense() : hasBlocks ? largest : packLoose();
    looseCount = 0;
    largest = EMPTY;
    spilled = false;
    return row;
  }
}
