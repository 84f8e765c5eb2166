// A matrix is a row handle for each vertex. It takes memory only for the stretches of 64 vertices that have rows.
//
// While it is being solved, some of its rows are pending: they have yet to be evaluated, and hold a lower bound, mostly
// the empty row. In semi-naive rounds it also keeps its delta, which is the rows that its last update grew. Every
// equation of a stratum is updated once a round, so each reader sees each delta exactly once.
import { Words } from "../memory/arrays";
import { Bitmap, firstOf } from "../memory/bitmap";
import { create, destroy } from "../memory/heap";
import { Paged } from "../memory/paged";
import { Bases, EMPTY, Row, Rows } from "../rows/row";
import { scratch } from "../rows/scratch";
import { Locality } from "./locality";
import { TransposeIndex } from "./transpose-index";

/** The head of the list of all matrices, whose rows are the live ones. */
export let newestMatrix = changetype<Matrix>(0);

/** Values of `pending` that are not addresses: no row is pending, and it is not yet known which rows are. */
export const NONE_PENDING: usize = 0;
export const UNSTARTED: usize = 1;

/** Who is growing rows at the moment. */
export enum Writers {
  /** One thread, which keeps the delta's list and the transpose index as it goes. */
  LISTING = 0,
  /** Any threads, each within its own words of the bitmaps. */
  BY_WORD = 1,
  /** Any threads, at any vertices, even the same one. */
  ANYWHERE = 2,
}

let writers = Writers.LISTING;

export function setWriters(present: Writers): void {
  writers = present;
}

/** The most vertices that are worth listing, of so many. Small graphs would otherwise never be listed. */
export function fewOf(size: u32): u32 {
  return max(size >> 4, 8);
}

/**
 * Readers multiply only what a base has gained, but do so again for each former base that it replaced. So a base of
 * which a quarter is new counts as all new, and its rows then share one product. Alias queries on graphs with giant
 * components take from a half to a seventh of the time that way, and about the same with a half or an eighth.
 */
function worthSubtracting(before: Row, base: Row): Row {
  return Bases.count(before) > Bases.count(base) - (Bases.count(base) >> 2) ? before : EMPTY;
}

@unmanaged
export class Matrix {
  size: u32;
  rows: Paged;
  /** The vertices whose rows are not empty, and whether there are any. */
  occupied: Bitmap;
  hasRows: bool;
  /** Of the edges that it was built from, if any. */
  locality: Locality;
  /** Until then, `rows` and `occupied` are shared zeros. */
  isWritable: bool;

  /** The address of a Bitmap, or one of the two constants above. */
  pending: usize;
  /** The address of the Equation that defines it, or 0. */
  equation: usize;

  /** The delta's vertices, as a set and, if they are few, as a list. */
  changed: Bitmap;
  changedList: Words;
  changedCount: u32;
  /** For a changed row with a base, the base of the row that it replaced, or EMPTY. Address 0 while no delta is kept. */
  previous: Paged;

  /** Built when first needed. */
  index: TransposeIndex | null;
  /** How often the rows were scanned for want of an `index`. */
  scans: u32;
  older: Matrix;
  newer: Matrix;

  static empty(size: u32): Matrix {
    scratch.reserve(size);
    const matrix = create<Matrix>();
    matrix.size = size;
    matrix.rows = Paged.none(size);
    matrix.occupied = matrix.changed = Bitmap.none(size);
    matrix.older = newestMatrix;
    if (newestMatrix) newestMatrix.newer = matrix;
    newestMatrix = matrix;
    return matrix;
  }

  makeWritable(): Matrix {
    this.rows = Paged.empty(this.size);
    this.occupied = Bitmap.empty(this.size);
    this.isWritable = true;
    return this;
  }

  @inline
  row(vertex: u32): Row {
    return this.rows.get(vertex);
  }

  /** Sets a row of a matrix that is being built, not solved. */
  setRow(vertex: u32, row: Row): void {
    if (row == EMPTY) return;
    this.rows.set(vertex, row);
    this.occupied.add(vertex);
    this.hasRows = true;
  }

  /** Empties the rows of some vertices of a word. */
  clearRows(word: u32, vertices: u64): void {
    for (let bits = vertices & this.occupied.word(word); bits; bits &= bits - 1)
      this.rows.set(firstOf(word, bits), EMPTY);
    this.occupied.setWord(word, this.occupied.word(word) & ~vertices);
  }

  /** Sets `pending` so that a worker which sees it also sees all that was written before. */
  publishPending(rows: Bitmap): void {
    if (ASC_FEATURE_THREADS)
      atomic.store<usize>(changetype<usize>(this), changetype<usize>(rows), offsetof<Matrix>("pending"));
    else this.pending = changetype<usize>(rows);
  }

  /** Once this is false, the row that is read afterwards is final, whichever thread wrote it. */
  @inline
  isPending(vertex: u32): bool {
    const pending = this.pending;
    return pending != NONE_PENDING && (pending == UNSTARTED || changetype<Bitmap>(pending).hasAtomically(vertex));
  }

  @inline
  markFinished(vertex: u32): void {
    if (ASC_FEATURE_THREADS && writers == Writers.ANYWHERE) changetype<Bitmap>(this.pending).removeAtomically(vertex);
    else changetype<Bitmap>(this.pending).remove(vertex);
  }

  /**
   * Replaces a row if the new one is larger, and says whether it was. Only counts are compared, so one of the two must
   * include the other. In rounds, a row may grow only once in an update.
   */
  growRow(vertex: u32, row: Row): bool {
    const old = this.row(vertex);
    if (row == old || row == EMPTY || (old != EMPTY && Rows.count(row) <= Rows.count(old))) return false;
    const keepsDelta = changetype<usize>(this.previous) != 0;
    if (keepsDelta && Rows.hasBase(row)) this.previous.set(vertex, worthSubtracting(Rows.base(old), Rows.base(row)));
    if (!this.hasRows) this.hasRows = true;
    if (ASC_FEATURE_THREADS && writers == Writers.ANYWHERE) {
      // Two threads may both do this, with equal sets. The row goes last, since one that finds it there does nothing.
      // Only an atomic store is sure to be seen after the row's contents and these bits.
      if (old == EMPTY) this.occupied.addAtomically(vertex);
      if (keepsDelta) this.changed.addAtomically(vertex);
      atomic.store<Row>(this.rows.addressOf(vertex), row);
      return true;
    }
    this.rows.set(vertex, row);
    this.occupied.add(vertex);
    if (!keepsDelta) return true;
    this.changed.add(vertex);
    if (writers == Writers.BY_WORD) return true;
    this.changedList.set(this.changedCount++, vertex);
    const index = this.index;
    if (index) index.add(vertex, row, old);
    return true;
  }

  /** What the base of a row that has one was before the last update. */
  @inline
  baseBefore(vertex: u32, base: Row): Row {
    return this.changed.has(vertex) ? this.previous.get(vertex) : base;
  }

  /** Makes room to list this many changed vertices. */
  beginDeltas(listed: u32): void {
    this.changed = Bitmap.empty(this.size);
    this.changedList = Words.uninitialized(listed);
    this.previous = Paged.empty(this.size);
  }

  /** Counts and lists the delta of an update that did not keep its list. */
  listDelta(): void {
    this.changedCount = this.changed.count(this.size);
    if (this.changedCount > fewOf(this.size)) return;
    for (let word: u32 = 0, at: u32 = 0; at < this.changedCount; word++)
      for (let bits = this.changed.word(word); bits; bits &= bits - 1) this.changedList.set(at++, firstOf(word, bits));
  }

  clearDelta(): void {
    if (this.changedCount > this.size >> 7) this.changed.clear(this.size);
    else for (let at: u32 = 0; at < this.changedCount; at++) this.changed.remove(this.changedList.get(at));
    this.changedCount = 0;
  }

  endDeltas(): void {
    this.changed.release();
    this.changedList.release();
    this.previous.release();
    this.changed = Bitmap.none(this.size);
    this.changedCount = 0;
    this.previous = changetype<Paged>(0);
  }

  transposeIndex(): TransposeIndex {
    let index = this.index;
    if (!index) {
      index = TransposeIndex.of(this.rows, this.occupied, this.size);
      this.index = index;
    }
    return index;
  }

  dropIndex(): void {
    const index = this.index;
    if (index) index.release();
    this.index = null;
    this.scans = 0;
  }

  release(): void {
    if (this.older) this.older.newer = this.newer;
    if (this.newer) this.newer.older = this.older;
    else newestMatrix = this.older;
    this.dropIndex();
    if (this.isWritable) {
      this.rows.release();
      this.occupied.release();
    }
    destroy(this);
  }
}
