// Matrices from edges, in one pass: each edge's target joins its source's row, which grows in place. Edges come through a
// buffer that stays in the cache, so they never take room in the module. Only the main thread builds, one matrix at a time.
import { Stack, Words } from "../memory/arrays";
import { firstOf, wordsFor } from "../memory/bitmap";
import { Growing } from "../rows/growing";
import { EMPTY, Row, Rows } from "../rows/row";
import { sampleEdges, takeLocality } from "./locality";
import { Matrix } from "./matrix";

/** As in src/backends/wasm/instance.ts. V8 swaps in optimised code only at a call, so the buffer is also kept short. */
const BUFFERED_EDGES: u32 = 2048;

const sources = Words.uninitialized(2 * BUFFERED_EDGES);
const targets = sources.from(BUFFERED_EDGES);
let buffered: u32 = 0;
/** The vertices whose rows have yet to be finished. */
const long = Stack.empty();

/** Where the host puts the sources of its next edges, and after them the targets. */
export function edgeBuffer(): Words {
  return sources;
}

// The passes over the buffer are variables, so that the optimiser cannot inline them. V8 keeps the values of a loop in
// registers only if it makes no call, so what is rare has a pass of its own.

const addPages = (matrix: Matrix, count: u32): void => {
  const from = sources;
  const rows = matrix.rows;
  for (let edge: u32 = 0; edge < count; edge++) rows.writablePage(from.get(edge) >> 6);
};

/** Takes each edge that is its source's first, with no branch, and returns the count of the others, which move to the front. */
const addFirstEdges = (matrix: Matrix, count: u32): u32 => {
  const from = sources;
  const rows = matrix.rows;
  const occupied = matrix.occupied;
  let left: u32 = 0;
  for (let edge: u32 = 0; edge < count; edge++) {
    const vertex = from.get(edge);
    const target = from.get(BUFFERED_EDGES + edge);
    const page = rows.page(vertex >> 6);
    const old = page.get(vertex & 63);
    page.set(vertex & 63, select<Row>(old, Rows.single(target), old));
    occupied.add(vertex);
    from.set(left, vertex);
    from.set(BUFFERED_EDGES + left, target);
    left += u32(old != EMPTY);
  }
  return left;
};

/** Overlaps the cache misses of the next pass. The result means nothing. */
const touchRows = (matrix: Matrix, count: u32): u32 => {
  const from = sources;
  const rows = matrix.rows;
  let sum: u32 = 0;
  for (let edge: u32 = 0; edge < count; edge++) sum += Rows.touch(rows.get(from.get(edge)));
  return sum;
};

const addFurtherEdges = (matrix: Matrix, count: u32): void => {
  for (let edge: u32 = 0; edge < count; edge++) {
    const vertex = sources.get(edge);
    const page = matrix.rows.page(vertex >> 6);
    const old = page.get(vertex & 63);
    const row = Growing.add(old, targets.get(edge));
    page.set(vertex & 63, row);
    if (Growing.hasBecomeLong(old, row)) long.push(vertex);
  }
};

/** Adds the buffer's first edges to a matrix that began empty. */
export function addEdges(matrix: Matrix, count: u32): void {
  if (!matrix.isWritable) matrix.makeWritable().hasRows = true;
  sampleEdges(sources, targets, count);
  addPages(matrix, count);
  const left = addFirstEdges(matrix, count);
  touchRows(matrix, left);
  addFurtherEdges(matrix, left);
}

/** For callers inside the module. */
export function addEdge(matrix: Matrix, from: u32, to: u32): void {
  sources.set(buffered, from);
  targets.set(buffered, to);
  if (++buffered < BUFFERED_EDGES) return;
  addEdges(matrix, buffered);
  buffered = 0;
}

/** Must follow a matrix's last edge, before anything reads its rows or collects. */
export function finishEdges(matrix: Matrix): void {
  if (buffered) addEdges(matrix, buffered);
  buffered = 0;
  for (; long.length > 0; long.length--) {
    const vertex = long.get(long.length - 1);
    matrix.rows.set(vertex, Growing.finish(matrix.row(vertex)));
  }
  Growing.releaseSegments();
  matrix.locality = takeLocality(matrix.size);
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
