// The products of many dense bases at once, by the method of Four Russians. For each 8 rows of the right matrix, a table
// holds all 256 of their unions, so a byte of a left row costs one OR where its bits would cost one each.
//
// The right matrix is taken 64 rows at a time, and in tiles of 4 blocks, so that the 8 tables in use stay in the cache.
//   selectors  by word of the left rows, then by task: 64 bits
//   strip      64 right rows, dense
//   sums       by tile, then by task: TILE_BYTES
import { Matrix } from "../matrix/matrix";
import { Stack } from "../memory/arrays";
import { Bitmap, blocksFor, firstOf } from "../memory/bitmap";
import { allocate, allocateZeroed, release } from "../memory/heap";
import { Memo, UNKNOWN, Use } from "../memory/memo";
import { Work } from "../memory/work";
import { Dense } from "../rows/dense";
import { Bases, EMPTY, Rows } from "../rows/row";
import { Equation, Term } from "./equation";
import { productOfBase } from "./product";

/** Building the tables costs as much as 256 tasks, which this many rows repay well. */
export const BATCH_WORDS: u32 = 32;
const MIN_TASKS: u32 = 128;
const TILE_BYTES: u32 = 64;
const TABLE_BYTES: u32 = 256 * TILE_BYTES;
const SAMPLES: u32 = 8;
/**
 * It wins once a task ORs one whole row for this many columns. On random matrices, the two ways took the same time at
 * about 30 for 1,024 rows, and 48 for 4,096 and 8,192.
 */
const COLUMNS_PER_OR: u32 = 40;

/** Multiplies a few rows the usual way, which is not wasted, to see whether the rest are better off here. */
export function suitsFourRussians(equation: Equation, term: Term, pending: Bitmap): bool {
  const size = equation.target.size;
  if (size < MIN_TASKS) return false;
  const before = Work.total();
  for (let sample: u32 = 0; sample < SAMPLES; sample++) {
    const vertex = sample * (size / SAMPLES) + sample;
    const base = pending.has(vertex) ? Rows.base(term.left.row(vertex)) : EMPTY;
    if (Rows.count(base) >= size / COLUMNS_PER_OR)
      productOfBase(base, equation.baseSeen(term.left, vertex, base), term.right, true);
  }
  return (Work.total() - before) * COLUMNS_PER_OR > u64(SAMPLES) * size * blocksFor(size);
}

/** Each base and the base before it, for the pending vertices of some words, unless its product is known. */
function findTasks(equation: Equation, term: Term, pending: Bitmap, firstWord: u32, endWord: u32): Stack {
  const tasks = Stack.empty();
  for (let word = firstWord; word < endWord; word++)
    for (let bits = pending.word(word); bits; bits &= bits - 1) {
      const vertex = firstOf(word, bits);
      const base = Rows.base(term.left.row(vertex));
      if (base == EMPTY) continue;
      const before = equation.baseSeen(term.left, vertex, base);
      if (Memo.get(Use.PRODUCT, base, before, changetype<u32>(term.right)) != UNKNOWN) continue;
      tasks.push(base);
      tasks.push(before);
    }
  return tasks;
}

function selectorsOf(tasks: Stack, count: u32, size: u32): usize {
  const selectors = allocateZeroed(16 * u64(blocksFor(size)) * count);
  for (let task: u32 = 0; task < count; task++) {
    const base = tasks.get(2 * task);
    for (let part: u32 = 0, parts = Bases.partCount(base); part < parts; part++) {
      const selector = selectors + ((Bases.wordOfPart(base, part) * count + task) << 3);
      store<u64>(selector, load<u64>(selector) | Bases.bitsOfPart(base, part));
    }
  }
  return selectors;
}

function fillStrip(strip: usize, rowBytes: u32, right: Matrix, word: u32): void {
  memory.fill(strip, 0, 64 * rowBytes);
  for (let bits = right.occupied.word(word); bits; bits &= bits - 1)
    Rows.addTo(right.row(firstOf(word, bits)), changetype<Bitmap>(strip + u32(ctz(bits)) * rowBytes));
}

/** Entry 0 of each table stays zero. Each other entry is an earlier one and the row of its lowest bit. */
const fillTables = (tables: usize, tile: usize, rowBytes: u32): void => {
  for (let entry: u32 = 0; entry < 8 * 256; entry++) {
    if ((entry & 255) == 0) continue;
    const to = tables + entry * TILE_BYTES;
    const rest = tables + (entry & (entry - 1)) * TILE_BYTES;
    const row = tile + (8 * (entry >> 8) + ctz(entry)) * rowBytes;
    v128.store(to, v128.or(v128.load(rest), v128.load(row)));
    v128.store(to, v128.or(v128.load(rest, 16), v128.load(row, 16)), 16);
    v128.store(to, v128.or(v128.load(rest, 32), v128.load(row, 32)), 32);
    v128.store(to, v128.or(v128.load(rest, 48), v128.load(row, 48)), 48);
  }
};

/** A variable, so that it stays a call, at which V8 can swap in optimised code. So is `fillTables`. */
const addSelected = (sums: usize, tables: usize, selectors: usize, count: u32): void => {
  for (let task: u32 = 0; task < count; task++) {
    const sum = sums + task * TILE_BYTES;
    let a = v128.load(sum);
    let b = v128.load(sum, 16);
    let c = v128.load(sum, 32);
    let d = v128.load(sum, 48);
    for (let bytes = load<u64>(selectors + (task << 3)), table = tables; bytes; bytes >>= 8, table += TABLE_BYTES) {
      const entry = table + u32(bytes & 255) * TILE_BYTES;
      a = v128.or(a, v128.load(entry));
      b = v128.or(b, v128.load(entry, 16));
      c = v128.or(c, v128.load(entry, 32));
      d = v128.or(d, v128.load(entry, 48));
    }
    v128.store(sum, a);
    v128.store(sum, b, 16);
    v128.store(sum, c, 32);
    v128.store(sum, d, 48);
  }
};

function multiplyAll(term: Term, tasks: Stack, count: u32): void {
  const size = term.right.size;
  const tiles = (blocksFor(size) + 3) >> 2;
  const rowBytes = tiles * TILE_BYTES;
  const selectors = selectorsOf(tasks, count, size);
  const strip = allocate(64 * u64(rowBytes));
  const sums = allocateZeroed(u64(count) * rowBytes);
  const unaligned = allocateZeroed(8 * TABLE_BYTES + TILE_BYTES);
  const tables = (unaligned + TILE_BYTES - 1) & ~(TILE_BYTES - 1);
  for (let word: u32 = 0; word << 6 < size; word++) {
    if (!term.right.occupied.word(word)) continue;
    fillStrip(strip, rowBytes, term.right, word);
    for (let tile: u32 = 0; tile < tiles; tile++) {
      fillTables(tables, strip + tile * TILE_BYTES, rowBytes);
      addSelected(sums + tile * count * TILE_BYTES, tables, selectors + ((word * count) << 3), count);
    }
    Work.add(u64(count) * tiles * 32);
  }
  for (let task: u32 = 0; task < count; task++) {
    for (let word: u32 = 0; word << 6 < size; word++)
      Dense.addWord(word, load<u64>(sums + ((word >> 3) * count + task) * TILE_BYTES + ((word & 7) << 3)));
    Memo.set(Use.PRODUCT, tasks.get(2 * task), tasks.get(2 * task + 1), changetype<u32>(term.right), Dense.take());
  }
  release(selectors);
  release(strip);
  release(sums);
  release(unaligned);
}

/** Leaves in the memo the products that the pending vertices of some words are about to ask for. */
export function multiplyAhead(equation: Equation, term: Term, pending: Bitmap, firstWord: u32, endWord: u32): void {
  const tasks = findTasks(equation, term, pending, firstWord, endWord);
  if (tasks.length >= 2 * MIN_TASKS) multiplyAll(term, tasks, tasks.length >> 1);
  tasks.release();
}
