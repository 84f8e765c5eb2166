// A matrix is an array of row handles. While it is being solved it also keeps its delta: the rows that its last update
// grew. Every equation of a stratum is updated once a round, so each reader sees each delta exactly once.
import { Bitmap, Words } from "./arrays";
import { create, release } from "./heap";
import { Readers } from "./readers";
import { EMPTY, Row, Rows } from "./row";
import { prepareWorkspace } from "./workspace";

/** The head of the list of all matrices, whose rows are the live ones. */
export let newestMatrix = changetype<Matrix>(0);

/** Who is growing a matrix's rows. */
export enum Writers {
  /** One thread, which keeps the delta's list and the readers as it goes. */
  LISTING = 0,
  /** Any threads, each within its own words of the bitmaps. */
  BY_WORD = 1,
  /** Any threads, at any vertices, even the same one. */
  ANYWHERE = 2,
}

/** The most vertices that are worth listing, of so many. Small graphs would otherwise never be listed. */
export function fewOf(size: u32): u32 {
  return max(size >> 4, 8);
}

@unmanaged
export class Matrix {
  size: u32;
  rows: Words;
  /** The vertices whose rows are not empty. */
  occupied: Bitmap;
  /** The delta's vertices, as a set and, if they are few, as a list. */
  changed: Bitmap;
  changedList: Words;
  changedCount: u32;
  /** For a changed row with a base, the base of the row that it replaced. Elsewhere, rubbish. */
  previous: Words;
  /** Built when first needed. */
  readers: Readers | null;
  /** How often the rows were scanned for want of `readers`. */
  scans: u32;
  /** Whether any row is not empty, as of the last whole update. */
  hasRows: bool;
  writers: Writers;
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
    if (row == EMPTY) return;
    this.occupied.add(vertex);
    this.hasRows = true;
  }

  /** Replaces a row by `row`, a superset or a subset of it, if that is larger. It grows once in an update. */
  @inline
  growRow(vertex: u32, row: Row): void {
    const old = this.row(vertex);
    if (row == old || row == EMPTY || (old != EMPTY && Rows.population(row) <= Rows.population(old))) return;
    if (Rows.hasBase(row)) this.previous.set(vertex, Rows.base(old));
    if (ASC_FEATURE_THREADS && this.writers == Writers.ANYWHERE) {
      // Two threads may both do this, with equal sets. The row goes last, since one that finds it there does nothing.
      // Only an atomic store is sure to be seen after the row's contents and these bits.
      if (old == EMPTY) this.occupied.addAtomically(vertex);
      this.changed.addAtomically(vertex);
      this.rows.setAtomically(vertex, row);
      return;
    }
    this.rows.set(vertex, row);
    if (old == EMPTY) this.occupied.add(vertex);
    this.changed.add(vertex);
    if (this.writers == Writers.BY_WORD) return;
    this.changedList.set(this.changedCount++, vertex);
    const readers = this.readers;
    if (readers) readers.add(vertex, row, old);
  }

  beginWriting(): void {
    this.writers = Writers.BY_WORD;
    this.dropReaders();
  }

  endWriting(): void {
    this.writers = Writers.LISTING;
    this.changedCount = this.changed.count(this.size);
    if (this.changedCount > fewOf(this.size)) return;
    for (let word: u32 = 0, at: u32 = 0; at < this.changedCount; word++)
      for (let bits = this.changed.word(word); bits; bits &= bits - 1)
        this.changedList.set(at++, (word << 6) + u32(ctz(bits)));
  }

  /** What the base of a row that has one was before the last update. */
  @inline
  baseBefore(vertex: u32, base: Row): Row {
    return this.changed.has(vertex) ? this.previous.get(vertex) : base;
  }

  /** Makes room to list this many changed vertices. */
  beginSolving(listed: u32): void {
    this.changedList = Words.uninitialized(listed);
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
      readers = Readers.of(this.rows, this.occupied, this.size);
      this.readers = readers;
    }
    return readers;
  }

  dropReaders(): void {
    const readers = this.readers;
    if (readers) readers.release();
    this.readers = null;
    this.scans = 0;
  }

  release(): void {
    if (this.older) this.older.newer = this.newer;
    if (this.newer) this.newer.older = this.older;
    else newestMatrix = this.older;
    this.dropReaders();
    this.rows.release();
    this.occupied.release();
    this.changed.release();
    release(changetype<usize>(this));
  }
}
