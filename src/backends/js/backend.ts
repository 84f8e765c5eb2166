// The plain reference backend: no SIMD, no manual memory, and nothing clever.
import { type Edges, firstVertices } from "../../graph/edges.js";
import { getOrInsert } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import type { AgmyTask } from "../agmy.js";
import type { Backend, Matrix, Solved, SolveOptions } from "../backend.js";
import { RowTable } from "../row-table.js";
import type { System } from "../system.js";
import { Algebra, type Rows } from "./algebra.js";
import { Meter } from "./meter.js";
import { columnsOf, EMPTY_ROW, type Row } from "./rows.js";
import { solve } from "./solve.js";

interface JsMatrix extends Matrix {
  readonly rows: Rows;
}

const rowsOf = (matrix: Matrix): Rows => (matrix as JsMatrix).rows;

export class JsBackend implements Backend {
  readonly name = "js";
  readonly #meter: Meter;

  constructor({ memoryLimit = Infinity }: { readonly memoryLimit?: number } = {}) {
    this.#meter = new Meter(memoryLimit);
  }

  #make(size: number, compute: (algebra: Algebra) => Rows): JsMatrix {
    const rows = compute(new Algebra(size));
    this.#meter.hold(rows);
    return { size, rows };
  }

  async fromEdges(size: number, edges: Edges): Promise<Matrix> {
    return this.#make(size, (algebra) => algebra.fromEdges(edges));
  }

  async fromRows(table: RowTable): Promise<Matrix> {
    return this.#make(table.size, (algebra) =>
      algebra.fromColumns(Array.from(firstVertices(table.size), (from) => [from, table.row(from)])),
    );
  }

  async product(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#make(left.size, (algebra) => algebra.product(rowsOf(left), rowsOf(right)));
  }

  async difference(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#make(left.size, (algebra) => algebra.difference(rowsOf(left), rowsOf(right)));
  }

  async transpose(matrix: Matrix): Promise<Matrix> {
    return this.#make(matrix.size, (algebra) => algebra.transpose(rowsOf(matrix)));
  }

  async kronecker(left: Matrix, right: Matrix): Promise<Matrix> {
    const { size } = right;
    function* rows(): Iterable<[number, number[]]> {
      for (const [a, outer] of rowsOf(left))
        for (const [c, inner] of rowsOf(right)) {
          const offsets = [...columnsOf(inner)];
          yield [a * size + c, [...columnsOf(outer)].flatMap((b) => offsets.map((d) => b * size + d))];
        }
    }
    return this.#make(left.size * size, (algebra) => algebra.fromColumns(rows()));
  }

  async agmyProduct(task: AgmyTask, monitor: Monitor): Promise<Uint32Array> {
    return (await import("./agmy.js")).agmyProduct(task, monitor);
  }

  async solve(
    system: System,
    outputs: readonly number[],
    monitor: Monitor,
    options: SolveOptions = {},
  ): Promise<Solved> {
    const { answers, isFinished } = await solve(system, outputs, rowsOf, this.#meter, monitor, options.budget);
    return { matrices: answers.map((rows) => this.#make(system.size, () => rows)), isFinished };
  }

  async count(matrix: Matrix): Promise<number> {
    let count = 0;
    for (const row of rowsOf(matrix).values()) count += columnsOf(row).length;
    return count;
  }

  async read(matrix: Matrix): Promise<RowTable> {
    let last = new Map<Row, Uint32Array>();
    return RowTable.of(matrix.size, (from) => {
      const row = rowsOf(matrix).get(from) ?? EMPTY_ROW;
      if (last.size === SHARED_ROWS) last = new Map();
      return getOrInsert(last, row, () => columnsOf(row));
    });
  }

  free(matrix: Matrix): void {
    this.#meter.drop(rowsOf(matrix));
  }

  close(): void {}
}

/** How many expanded rows `read` holds at once, so that it can tell the table which rows are shared. */
const SHARED_ROWS = 1024;
