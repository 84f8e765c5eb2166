// Boolean matrices as maps from a vertex to its row, with no entry for an empty row.
import type { Edges, IndexedEdges } from "../../graph/edges.js";
import { getOrInsert, groupBy } from "../../support/collections.js";
import { Accumulator, columnsOf, EMPTY_ROW, type Row } from "./rows.js";

export type Rows = Map<number, Row>;

/** The operations on matrices of one size. */
export class Algebra {
  /** The rows made so far, and their words. */
  work = 0;
  readonly #accumulator: Accumulator;

  constructor(size: number) {
    this.#accumulator = new Accumulator(size);
  }

  /** Applies `change` to each row, and drops those that come out empty. */
  #map<T>(rows: Iterable<[number, T]>, change: (row: T, vertex: number) => Row): Rows {
    const changed: Rows = new Map();
    for (const [vertex, row] of rows) {
      const result = change(row, vertex);
      this.work += 1 + result.length;
      if (result.length > 0) changed.set(vertex, result);
    }
    return changed;
  }

  fromColumns(rows: Iterable<[number, Iterable<number>]>): Rows {
    return this.#map(rows, (columns) => this.#accumulator.rowOf(columns));
  }

  fromEdges({ from, to }: Edges): Rows {
    const edgesFrom = groupBy(from.keys(), (edge) => from[edge]);
    return this.#map(edgesFrom, (edges) => this.#accumulator.rowOf(edges.map((edge) => to[edge])));
  }

  diagonal(vertices: Iterable<number>): Rows {
    return this.fromColumns(Array.from(vertices, (vertex) => [vertex, [vertex]]));
  }

  /** Each distinct left row is multiplied once, and ORs each distinct right row once. */
  product(left: Rows, right: Rows): Rows {
    if (right.size === 0) return new Map();
    const known = new Map<Row, Row>();
    return this.#map(left, (row) =>
      getOrInsert(known, row, () => {
        const selected = new Set<Row>();
        for (const column of columnsOf(row)) selected.add(right.get(column) ?? EMPTY_ROW);
        selected.delete(EMPTY_ROW);
        return this.#accumulator.unionOf(selected);
      }),
    );
  }

  /** Makes `target` its union with `added`. */
  addTo(target: Rows, added: Rows): Rows {
    for (const [vertex, row] of added)
      target.set(vertex, this.#accumulator.unionOf(new Set([row, target.get(vertex) ?? row])));
    return target;
  }

  difference(left: Rows, right: Rows): Rows {
    return this.#map(left, (row, vertex) => {
      if (!right.has(vertex)) return row;
      this.#accumulator.add(row);
      return this.#accumulator.take(right.get(vertex));
    });
  }

  /** Walks the operand with fewer rows, which in a late round is the delta. */
  intersection(left: Rows, right: Rows): Rows {
    const [fewer, more] = left.size < right.size ? [left, right] : [right, left];
    return this.difference(fewer, this.difference(fewer, more));
  }

  transpose(rows: Rows): Rows {
    const sources = new Map<number, number[]>();
    for (const [vertex, row] of rows)
      for (const column of columnsOf(row)) getOrInsert(sources, column, () => []).push(vertex);
    return this.fromColumns(sources);
  }

  /** The function from `inner` to ⋃ᵢ openᵢ · inner · closeᵢ. */
  bracket(open: IndexedEdges, close: IndexedEdges): (inner: Rows) => Rows {
    const openingInto = groupBy(open.to.keys(), (edge) => open.to[edge]);
    const closingFrom = groupBy(close.from.keys(), (edge) => close.from[edge]);
    return (inner) => {
      const targets = new Map<number, number[]>();
      for (const [vertex, row] of inner) {
        const openings = openingInto.get(vertex);
        if (!openings) continue;
        const closings = groupBy(
          [...columnsOf(row)].flatMap((column) => closingFrom.get(column) ?? []),
          (edge) => close.index[edge],
        );
        for (const opening of openings)
          for (const closing of closings.get(open.index[opening]) ?? [])
            getOrInsert(targets, open.from[opening], () => []).push(close.to[closing]);
      }
      return this.fromColumns(targets);
    };
  }
}
