// Reclaims dead rows by copying the live ones to a new chain of chunks. It runs only between updates, when the
// matrices and their deltas hold every live handle. A row's first word is a length until it is moved, and then MOVED
// and a quarter of the new address. Of two threads that copy one row, the first to write that word wins.
import { Arena } from "./arena";
import { wordsFor } from "./arrays";
import { renameInterned } from "./intern";
import { job, nextUnit } from "./job";
import { Matrix, newestMatrix } from "./matrix";
import { EMPTY, PATCH, Row, Rows, TAG } from "./row";
import { doUnits, hasHelpers } from "./team";
import { UnionCache } from "./union-cache";

/** Rows may take this much before any collection. Copying sooner costs more than the fresh pages that it saves. */
const SLACK_BYTES: u64 = 24 << 20;
const MOVED: u32 = 1 << 31;
const WORDS_PER_UNIT: u32 = 8;

let liveBytes: u64 = 0;
let memoryLimit: u64 = u64(1) << 32;

function movedTo(row: Row, firstWord: u32): Row {
  return firstWord & MOVED ? (firstWord << 2) | (row & TAG) : EMPTY;
}

function move(row: Row): Row {
  const source = row & ~TAG;
  const length = load<u32>(source);
  if (length & MOVED) return movedTo(row, length);
  const base = (row & TAG) == PATCH ? move(Rows.listColumns(row).get(length)) : EMPTY;
  const bytes = Rows.bytesAtLength(row, length);
  const target = u32(Arena.take(bytes));
  Rows.copy(row, target, bytes);
  if (base != EMPTY) store<u32>(target + bytes - 4, base);
  const mark = MOVED | (target >> 2);
  if (!ASC_FEATURE_THREADS || !hasHelpers()) store<u32>(source, mark);
  else {
    const found = atomic.cmpxchg<u32>(source, length, mark);
    if (found != length) {
      Arena.giveBack(target);
      return movedTo(row, found);
    }
  }
  return target | (row & TAG);
}

function moveWord(matrix: Matrix, word: u32): void {
  for (let bits = matrix.occupied.word(word); bits; bits &= bits - 1) {
    const vertex = (word << 6) + u32(ctz(bits));
    const row = matrix.row(vertex);
    if (Rows.isSingle(row)) continue;
    matrix.rows.set(vertex, move(row));
    if (Rows.hasBase(row) && matrix.changed.has(vertex) && matrix.previous.get(vertex) != EMPTY)
      matrix.previous.set(vertex, move(matrix.previous.get(vertex)));
  }
}

function moveRange(unit: u32): void {
  const first = unit * WORDS_PER_UNIT;
  for (let matrix = job.newestMatrix; matrix; matrix = matrix.older)
    for (let word = first; word < min(first + WORDS_PER_UNIT, wordsFor(matrix.size)); word++) moveWord(matrix, word);
}

export function collect(): void {
  const oldChain = Arena.detach();
  job.collections++;
  job.equation = null;
  job.newestMatrix = newestMatrix;
  job.doUnit = moveRange;
  job.units = 0;
  for (let matrix = newestMatrix; matrix; matrix = matrix.older)
    job.units = max(job.units, wordsFor(matrix.size) / WORDS_PER_UNIT + 1);
  store<u32>(nextUnit, 0);
  doUnits(hasHelpers(), u64.MAX_VALUE);
  renameInterned((row: Row): Row => movedTo(row, load<u32>(row)));
  UnionCache.clear();
  Arena.release(oldChain);
  liveBytes = Arena.bytes();
}

export function setMemoryLimit(pages: u32): void {
  memoryLimit = u64(pages) << 16;
}

/** Collects once enough has been allocated to repay the copying and the scanning, and sooner when memory is short. */
export function collectIfDue(): void {
  const bytes = Arena.bytes();
  const isPressed = bytes > memoryLimit >> 2 && bytes > liveBytes + (liveBytes >> 1) + (memoryLimit >> 4);
  let threshold = 3 * liveBytes + SLACK_BYTES;
  for (let matrix = newestMatrix; matrix && bytes > threshold; matrix = matrix.older) threshold += 4 * u64(matrix.size);
  if (isPressed || bytes > threshold) collect();
}
