// A Boolean matrix as compressed, shared rows in typed arrays. It is how matrices leave and enter a backend.
import type { Edges } from "../graph/edges.js";
import { Uint32List, widened } from "../support/collections.js";
import type { Relation } from "./relation.js";
import * as format from "./row-format.js";

/** Rows shorter than this are stored again sooner than they are looked up. */
const SHARED_LENGTH = 9;

function pairsIn(handles: Uint32Array, stored: format.StoredRows): number {
  let count = 0;
  for (let from = 0; from < handles.length; from++)
    if (handles[from] !== 0) count += format.lengthOf(stored, handles[from]);
  return count;
}

export class RowTable implements Relation {
  readonly size: number;

  /** A handle is opaque. The empty row's is 0, and equal handles mean equal rows, but not the reverse. */
  constructor(
    readonly handles: Uint32Array,
    readonly stored: format.StoredRows,
    readonly count = pairsIn(handles, stored),
  ) {
    this.size = handles.length;
  }

  /** `columnsOf` gives each row's distinct columns, ascending. Rows that it gives as the same array are stored once. */
  static of(size: number, columnsOf: (from: number) => Uint32Array): RowTable {
    const handles = new Uint32Array(size);
    const store = new format.RowStore();
    const known = new WeakMap<Uint32Array, number>();
    let count = 0;
    for (let from = 0; from < size; from++) {
      const columns = columnsOf(from);
      count += columns.length;
      handles[from] = known.get(columns) ?? store.addColumns(columns);
      if (columns.length >= SHARED_LENGTH) known.set(columns, handles[from]);
    }
    return new RowTable(handles, store.finish(), count);
  }

  has(from: number, to: number): boolean {
    return format.hasColumn(this.stored, this.handles[from], to);
  }

  row(from: number): Uint32Array {
    return format.columnsOf(this.stored, this.handles[from]);
  }

  /** The length of `row(from)`, without listing it. */
  lengthOf(from: number): number {
    return format.lengthOf(this.stored, this.handles[from]);
  }

  /** The length of the row that one of `handles` stands for. */
  lengthOfHandle(handle: number): number {
    return format.lengthOf(this.stored, handle);
  }

  /** Visits blocks whose union is the row that one of `handles` stands for, in no order. A number may come twice. */
  forEachBlock(handle: number, visit: format.BlockVisitor): void {
    format.forEachBlock(this.stored, handle, visit);
  }

  /** The part of a handle's row that other rows may share, as a handle too. */
  baseOf(handle: number): number {
    return format.baseOf(this.stored, handle);
  }

  /** The rest of that row, ascending. */
  inlineColumnsOf(handle: number): Uint32Array {
    return format.inlineColumnsOf(this.stored, handle);
  }

  /** A table of the same rows at other vertices. Each handle is one of this table's, or 0. */
  withHandles(handles: Uint32Array): RowTable {
    return new RowTable(handles, this.stored);
  }

  /** The same pairs among more vertices, or among fewer that still hold them all. */
  resized(size: number): RowTable {
    const handles = size <= this.size ? this.handles.subarray(0, size) : widened(this.handles, size);
    return new RowTable(handles, this.stored, this.count);
  }

  /** For each column, the number of rows that have it. Each shared base is read once. */
  columnCounts(): Uint32Array {
    const { stored } = this;
    const counts = new Uint32Array(this.size);
    const uses = new Map<number, number>();
    for (const handle of this.handles) {
      if (handle === 0) continue;
      for (const to of format.inlineColumnsOf(stored, handle)) counts[to]++;
      const base = format.baseOf(stored, handle);
      if (base !== 0) uses.set(base, 1 + (uses.get(base) ?? 0));
    }
    for (const [base, times] of uses) {
      const columns = format.columnsOf(stored, base);
      for (let at = 0; at < columns.length; at++) counts[columns[at]] += times;
    }
    return counts;
  }

  /** What the rows take in memory. */
  get bytes(): number {
    return this.handles.byteLength + format.bytesOf(this.stored);
  }

  /** The vertices whose rows are not empty. */
  occupied(): Uint32Array {
    const { handles } = this;
    const vertices = new Uint32List();
    for (let from = 0; from < handles.length; from++) if (handles[from] !== 0) vertices.push(from);
    return vertices.view();
  }

  /** Every pair, listed. */
  edges(): Edges {
    const edges = { from: new Uint32Array(this.count), to: new Uint32Array(this.count) };
    for (let from = 0, at = 0; from < this.size; from++) {
      if (this.handles[from] === 0) continue;
      const columns = this.row(from);
      edges.to.set(columns, at);
      edges.from.fill(from, at, at + columns.length);
      at += columns.length;
    }
    return edges;
  }
}
