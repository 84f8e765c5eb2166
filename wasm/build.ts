// Matrices from edges.
import { Accumulator } from "./accumulator";
import { Words } from "./arrays";
import { Matrix } from "./matrix";
import { EMPTY, Rows, TAG } from "./row";

/** While a matrix is being built, a handle with this tag is an edge's number, and `earlier` continues from there. */
const CHAIN: u32 = 3;

/**
 * V8 swaps in optimised code only at a call, so a long loop is cut into calls of this many steps. The two that are called
 * are variables, so that the optimiser cannot inline them again.
 */
const SLICE: u32 = 2048;

const chainEdges = (matrix: Matrix, from: Words, to: Words, earlier: Words, first: u32, end: u32): void => {
  for (let edge = first; edge < end; edge++) {
    const row = matrix.row(from.get(edge));
    earlier.set(edge, row);
    matrix.setRow(from.get(edge), row == EMPTY ? Rows.single(to.get(edge)) : (edge << 2) | CHAIN);
  }
};

const packChains = (matrix: Matrix, from: Words, to: Words, earlier: Words, first: u32, end: u32): void => {
  for (let edge = first; edge < end; edge++) {
    let link = matrix.row(from.get(edge));
    if ((link & TAG) != CHAIN) continue;
    for (; (link & TAG) == CHAIN; link = earlier.get(link >> 2)) Accumulator.addColumn(to.get(link >> 2));
    Accumulator.addColumn(Rows.column(link));
    matrix.rows.set(from.get(edge), Accumulator.take());
  }
};

export function fromEdges(size: u32, from: Words, to: Words, count: u32): Matrix {
  const matrix = Matrix.empty(size);
  matrix.rows.expectWrites(size, count);
  const earlier = Words.uninitialized(count);
  for (let first: u32 = 0; first < count; first += SLICE)
    chainEdges(matrix, from, to, earlier, first, min(count, first + SLICE));
  for (let first: u32 = 0; first < count; first += SLICE)
    packChains(matrix, from, to, earlier, first, min(count, first + SLICE));
  earlier.release();
  return matrix;
}

export function identity(size: u32): Matrix {
  const matrix = Matrix.empty(size);
  for (let vertex: u32 = 0; vertex < size; vertex++) matrix.setRow(vertex, Rows.single(vertex));
  return matrix;
}

export function duplicate(original: Matrix): Matrix {
  const matrix = Matrix.empty(original.size);
  for (let vertex: u32 = 0; vertex < original.size; vertex++) matrix.setRow(vertex, original.row(vertex));
  return matrix;
}
