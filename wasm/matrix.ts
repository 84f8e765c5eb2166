// A matrix is an array of row handles. While it is being solved it also keeps its delta: the rows that its last update
// grew. Every equation of a stratum is updated once a round, so each reader sees each delta exactly once.
import { Bitmap, Words } from "./arrays";
import { create, release } from "./heap";
import { Readers } from "./readers";
import { EMPTY, Row, Rows } from "./row";
import { prepareWorkspace } from "./workspace";

/** The head of the list of all matrices, whose rows are the live ones. */
export let newestMatrix = changetype<Matrix>(0);

@unmanaged
export class Matrix {
  size: u32;
  rows: Words;
  /** The vertices whose rows are not empty. */
  occupied: Bitmap;
  /** The delta's vertices, as a set and as a list. */
  changed: Bitmap;
  changedList: Words;
  changedCount: u32;
  /** For a changed row with a base, the base of the row that it replaced. Elsewhere, rubbish. */
  previous: Words;
  /** Built when first needed. */
  readers: Readers | null;
  older: Matrix;
  newer: Matrix;

  static empty(size: u32): Matrix {
    prepareWorkspace(size);
    const matrix = create<Matrix>();
    matrix.size = size;
    matrix.rows = Words.zeroed(size);
    matrix.occupied = Bitmap.empty(size);
    matrix.changed = Bitmap.empty(size);
    matrix.older = newestMatrix;
    if (newestMatrix) newestMatrix.newer = matrix;
    newestMatrix = matrix;
    return matrix;
  }

  @inline
  row(vertex: u32): Row {
    return this.rows.get(vertex);
  }

  /** Sets a row of a matrix that is being built, not solved. */
  @inline
  setRow(vertex: u32, row: Row): void {
    this.rows.set(vertex, row);
    if (row != EMPTY) this.occupied.add(vertex);
  }

  /** Replaces a row by `row`, a superset or a subset of it, if that is larger. At most once in an update. */
  @inline
  growRow(vertex: u32, row: Row): void {
    const old = this.row(vertex);
    if (row != old && Rows.population(row) > Rows.population(old)) {
      this.rows.set(vertex, row);
      this.occupied.add(vertex);
      this.changed.add(vertex);
      this.changedList.set(this.changedCount++, vertex);
      if (Rows.base(row) != EMPTY) this.previous.set(vertex, Rows.base(old));
      const readers = this.readers;
      if (readers) readers.add(vertex, row, old);
    }
  }

  /** What the base of a row that has one was before the last update. */
  @inline
  baseBefore(vertex: u32, base: Row): Row {
    return this.changed.has(vertex) ? this.previous.get(vertex) : base;
  }

  beginSolving(): void {
    this.changedList = Words.uninitialized(this.size);
    this.previous = Words.uninitialized(this.size);
  }

  clearDelta(): void {
    if (this.changedCount > this.size >> 7) this.changed.clear(this.size);
    else for (let at: u32 = 0; at < this.changedCount; at++) this.changed.remove(this.changedList.get(at));
    this.changedCount = 0;
  }

  endSolving(): void {
    this.clearDelta();
    this.changedList.release();
    this.previous.release();
  }

  indexReaders(): Readers {
    let readers = this.readers;
    if (!readers) {
      readers = Readers.of(this.rows, this.size);
      this.readers = readers;
    }
    return readers;
  }

  release(): void {
    if (this.older) this.older.newer = this.newer;
    if (this.newer) this.newer.older = this.older;
    else newestMatrix = this.older;
    const readers = this.readers;
    if (readers) readers.release();
    this.rows.release();
    this.occupied.release();
    this.changed.release();
    release(changetype<usize>(this));
  }
}
