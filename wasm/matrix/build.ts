// Matrices from edges, by a counting sort. Until the last pass, a vertex's entry in `rows` holds a count and then a
// position among the sorted targets.
import { Words } from "../memory/arrays";
import { firstOf, wordsFor } from "../memory/bitmap";
import { create, destroy } from "../memory/heap";
import { Rows } from "../rows/row";
import { rowOfColumns } from "../rows/sparse";
import { localityOf } from "./locality";
import { Matrix } from "./matrix";

@unmanaged
class Sort {
  matrix: Matrix;
  from: Words;
  to: Words;
  sorted: Words;
  /** How many targets belong to the vertices that a pass has been through. */
  done: u32;
}

/**
 * V8 swaps in optimised code only at a call, so each pass is cut into calls of this many edges, or a sixteenth as many
 * words of vertices. The passes are variables, so that the optimiser cannot inline them again.
 */
const SLICE: u32 = 2048;

const countEdges = (sort: Sort, first: u32, end: u32): void => {
  const from = sort.from;
  const rows = sort.matrix.rows;
  const occupied = sort.matrix.occupied;
  for (let edge = first; edge < end; edge++) {
    const entry = rows.addressOf(from.get(edge));
    store<u32>(entry, load<u32>(entry) + 1);
    occupied.add(from.get(edge));
  }
};

const findStarts = (sort: Sort, first: u32, end: u32): void => {
  let done = sort.done;
  for (let word = first; word < end; word++) {
    const page = sort.matrix.rows.page(word);
    for (let bits = sort.matrix.occupied.word(word); bits; bits &= bits - 1) {
      const count = page.get(u32(ctz(bits)));
      page.set(u32(ctz(bits)), done);
      done += count;
    }
  }
  sort.done = done;
};

const placeTargets = (sort: Sort, first: u32, end: u32): void => {
  const from = sort.from;
  const to = sort.to;
  const sorted = sort.sorted;
  const rows = sort.matrix.rows;
  for (let edge = first; edge < end; edge++) {
    const page = rows.page(from.get(edge) >> 6);
    const position = page.get(from.get(edge) & 63);
    page.set(from.get(edge) & 63, position + 1);
    sorted.set(position, to.get(edge));
  }
};

const packRows = (sort: Sort, first: u32, end: u32): void => {
  const sorted = sort.sorted;
  let start = sort.done;
  for (let word = first; word < end; word++) {
    const page = sort.matrix.rows.page(word);
    const vertices = sort.matrix.occupied.word(word);
    if (!vertices) continue;
    // Deciding this for each vertex would be a branch that no predictor can guess.
    const isFunction = page.get(63 - u32(clz(vertices))) - start == u32(popcnt(vertices));
    for (let bits = vertices; bits; bits &= bits - 1) {
      const next = page.get(u32(ctz(bits)));
      page.set(
        u32(ctz(bits)),
        isFunction ? Rows.single(sorted.get(start)) : rowOfColumns(sorted.from(start), next - start),
      );
      start = next;
    }
  }
  sort.done = start;
};

function inSlices(sort: Sort, count: u32, slice: u32, pass: (sort: Sort, first: u32, end: u32) => void): void {
  sort.done = 0;
  for (let first: u32 = 0; first < count; first += slice) pass(sort, first, min(count, first + slice));
}

export function fromEdges(size: u32, from: Words, to: Words, count: u32): Matrix {
  const matrix = Matrix.empty(size);
  if (count == 0) return matrix;
  matrix.makeWritable().hasRows = true;
  matrix.locality = localityOf(size, from, to, count);
  const sort = create<Sort>();
  sort.matrix = matrix;
  sort.from = from;
  sort.to = to;
  // A short row is read two whole vectors at a time.
  sort.sorted = Words.uninitialized(count + 8);
  inSlices(sort, count, SLICE, countEdges);
  inSlices(sort, wordsFor(size), SLICE >> 4, findStarts);
  inSlices(sort, count, SLICE, placeTargets);
  inSlices(sort, wordsFor(size), SLICE >> 4, packRows);
  sort.sorted.release();
  destroy(sort);
  return matrix;
}

export function identity(size: u32): Matrix {
  const matrix = Matrix.empty(size).makeWritable();
  for (let vertex: u32 = 0; vertex < size; vertex++) matrix.setRow(vertex, Rows.single(vertex));
  return matrix;
}

export function duplicate(original: Matrix): Matrix {
  const matrix = Matrix.empty(original.size).makeWritable();
  for (let word = wordsFor(original.size); word-- > 0; )
    for (let bits = original.occupied.word(word); bits; bits &= bits - 1)
      matrix.setRow(firstOf(word, bits), original.row(firstOf(word, bits)));
  return matrix;
}
