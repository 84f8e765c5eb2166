// The matrix operations that are not sums of products.
import { Accumulator } from "./accumulator";
import { blocksFor, Stack, Words } from "./arrays";
import { collectIfDue } from "./collect";
import { Matrix } from "./matrix";
import { recall, record, resetMemo, UNKNOWN } from "./memo";
import { contains, EMPTY, expand, expandBlock, findBlock, Row, Rows } from "./row";
import { columns } from "./workspace";

export function count(matrix: Matrix): f64 {
  let pairs: u64 = 0;
  for (let vertex: u32 = 0; vertex < matrix.size; vertex++) pairs += Rows.population(matrix.row(vertex));
  return f64(pairs);
}

/** The bits of a row in one block. */
function blockOf(row: Row, number: u32): v128 {
  const address = Rows.base(row) == EMPTY ? 0 : findBlock(Rows.base(row), number);
  let bits = address ? v128.load(address) : i64x2.splat(0);
  for (let at: u32 = 0; at < Rows.looseCount(row); at++) {
    const column = Rows.looseColumn(row, at);
    const bit = u64(column >> 7 == number) << column;
    bits = v128.or(bits, column & 64 ? i64x2(0, bit) : i64x2(bit, 0));
  }
  return bits;
}

function subtract(left: Row, right: Row): Row {
  if (left == right || left == EMPTY) return EMPTY;
  if (right == EMPTY) return left;
  const base = Rows.base(left);
  if (base != EMPTY) {
    let rest = recall(0, base, right);
    if (rest == UNKNOWN) {
      for (let at: u32 = 0; at < Rows.blockCount(base); at++) {
        const number = Rows.numbers(base).get(at);
        Accumulator.addBlock(number, v128.andnot(v128.load(Rows.bits(base) + (at << 4)), blockOf(right, number)));
      }
      rest = record(0, base, right, 0, Accumulator.take());
    }
    Accumulator.add(rest);
  }
  for (let at: u32 = 0; at < Rows.looseCount(left); at++)
    if (!contains(right, Rows.looseColumn(left, at))) Accumulator.addColumn(Rows.looseColumn(left, at));
  return Accumulator.take();
}

export function difference(left: Matrix, right: Matrix): Matrix {
  collectIfDue();
  resetMemo(1);
  const matrix = Matrix.empty(left.size);
  for (let vertex: u32 = 0; vertex < left.size; vertex++)
    matrix.setRow(vertex, subtract(left.row(vertex), right.row(vertex)));
  return matrix;
}

export function kronecker(left: Matrix, right: Matrix): Matrix {
  collectIfDue();
  const matrix = Matrix.empty(left.size * right.size);
  const outer = Words.uninitialized(left.size);
  for (let a: u32 = 0; a < left.size; a++) {
    const outerCount = expand(left.row(a), outer);
    for (let c: u32 = 0; outerCount > 0 && c < right.size; c++) {
      const innerCount = expand(right.row(c), columns);
      for (let b: u32 = 0; b < outerCount; b++)
        for (let d: u32 = 0; d < innerCount; d++) Accumulator.addColumn(outer.get(b) * right.size + columns.get(d));
      matrix.setRow(a * right.size + c, Accumulator.take());
    }
  }
  outer.release();
  return matrix;
}

/** Stacks that are made when first pushed on. */
function pushOn(stacks: Words, at: u32, value: u32): void {
  if (!stacks.get(at)) stacks.set(at, changetype<u32>(Stack.empty()));
  const stack = changetype<Stack>(stacks.get(at));
  if (stack.length == 0 || stack.get(stack.length - 1) != value) stack.push(value);
}

/** Goes strip by strip of 128 columns, so that it never lists more than one strip's pairs. */
export function transpose(original: Matrix): Matrix {
  collectIfDue();
  const size = original.size;
  const matrix = Matrix.empty(size);
  const sourcesOfStrip = Words.zeroed(blocksFor(size));
  for (let vertex: u32 = 0; vertex < size; vertex++) {
    const row = original.row(vertex);
    const base = Rows.base(row);
    for (let at: u32 = 0; base != EMPTY && at < Rows.blockCount(base); at++)
      pushOn(sourcesOfStrip, Rows.numbers(base).get(at), vertex);
    for (let at: u32 = 0; at < Rows.looseCount(row); at++)
      pushOn(sourcesOfStrip, Rows.looseColumn(row, at) >> 7, vertex);
  }
  const sourcesOfColumn = Words.zeroed(128);
  for (let strip: u32 = 0; strip < blocksFor(size); strip++) {
    if (!sourcesOfStrip.get(strip)) continue;
    const sources = changetype<Stack>(sourcesOfStrip.get(strip));
    for (let next: u32 = 0; next < sources.length; next++) {
      const vertex = sources.get(next);
      const length = expandBlock(0, blockOf(original.row(vertex), strip), columns, 0);
      for (let at: u32 = 0; at < length; at++) pushOn(sourcesOfColumn, columns.get(at), vertex);
    }
    sources.release();
    for (let column: u32 = 0; column < 128; column++) {
      const found = changetype<Stack | null>(sourcesOfColumn.get(column));
      if (!found || found.length == 0) continue;
      Accumulator.addColumns(found.items, found.length);
      matrix.setRow((strip << 7) + column, Accumulator.take());
      found.length = 0;
    }
  }
  for (let column: u32 = 0; column < 128; column++)
    if (sourcesOfColumn.get(column)) changetype<Stack>(sourcesOfColumn.get(column)).release();
  sourcesOfColumn.release();
  sourcesOfStrip.release();
  return matrix;
}
