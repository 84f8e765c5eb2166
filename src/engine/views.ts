// Relations that show another one differently, without copying its pairs. All their state is in plain fields, so that
// a worker engine can send them as they are.
import type { Relation } from "../backends/relation.js";
import { RowTable } from "../backends/row-table.js";
import { firstVertices } from "../graph/edges.js";
import { getOrInsert } from "../support/collections.js";
import { positionOf } from "../support/sorted.js";

const NONE = new Uint32Array(0);

/** The pairs of `inner` that start at `sources` and end at `targets`. Each is ascending, or undefined for any vertex. */
export class Restricted implements Relation {
  readonly size: number;
  readonly count: number;
  private readonly isTarget: Uint8Array | undefined;

  constructor(
    readonly inner: Relation,
    readonly sources: Uint32Array | undefined,
    readonly targets: Uint32Array | undefined,
  ) {
    this.size = inner.size;
    this.isTarget = targets && new Uint8Array(inner.size);
    for (const target of targets ?? NONE) (this.isTarget as Uint8Array)[target] = 1;
    let count = 0;
    this.forEachLength((_, length) => {
      count += length;
    });
    this.count = count;
  }

  has(from: number, to: number): boolean {
    return this.isSource(from) && this.isTarget?.[to] !== 0 && this.inner.has(from, to);
  }

  row(from: number): Uint32Array {
    if (!this.isSource(from)) return NONE;
    const { inner, targets, isTarget } = this;
    if (!targets || !isTarget) return inner.row(from);
    return targets.length < rowLength(inner, from)
      ? targets.filter((to) => inner.has(from, to))
      : inner.row(from).filter((to) => isTarget[to] === 1);
  }

  /** Visits each row that may have pairs. Rows that are stored once are measured once. */
  forEachLength(visit: (from: number, length: number) => void): void {
    const { inner, sources, targets } = this;
    const table = inner instanceof RowTable ? inner : undefined;
    const lengths = new Map<number, number>();
    for (const from of sources ?? table?.occupied() ?? firstVertices(inner.size)) {
      const measure = (): number => (targets ? this.row(from).length : rowLength(inner, from));
      visit(from, table && targets ? getOrInsert(lengths, table.handles[from], measure) : measure());
    }
  }

  private isSource(from: number): boolean {
    return !this.sources || positionOf(this.sources, from) >= 0;
  }
}

/** A relation on a part of a graph, as one on all of its `size` vertices. Vertex v of the part is `vertices[v]`. */
export class Embedded implements Relation {
  readonly count: number;

  constructor(
    readonly inner: Relation,
    readonly vertices: Uint32Array,
    readonly size: number,
  ) {
    this.count = inner.count;
  }

  has(from: number, to: number): boolean {
    const source = positionOf(this.vertices, from);
    const target = positionOf(this.vertices, to);
    return source >= 0 && target >= 0 && this.inner.has(source, target);
  }

  row(from: number): Uint32Array {
    const source = positionOf(this.vertices, from);
    return source < 0 ? NONE : this.inner.row(source).map((to) => this.vertices[to]);
  }
}

/** A table knows a row's length without listing it. */
export const rowLength = (relation: Relation, from: number): number =>
  relation instanceof RowTable ? relation.lengthOf(from) : relation.row(from).length;
