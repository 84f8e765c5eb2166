// The interface that every backend implements, and the only view of one that an algorithm has.
import type { Edges } from "../graph/edges.js";
import type { Monitor } from "../support/monitor.js";
import type { AgmyTask } from "./agmy.js";
import type { RowTable } from "./row-table.js";
import type { System } from "./system.js";

export type BackendName = "js" | "wasm" | "webgpu";

/** An immutable square Boolean matrix, usable only with the backend that made it. */
export interface Matrix {
  readonly size: number;
}

/**
 * Each operation leaves its operands alone and returns a new matrix. Operands have one size, except in `kronecker`.
 * A backend serves one query at a time, and one operation at a time.
 */
export interface Backend {
  readonly name: BackendName;

  /** Edges may repeat. */
  fromEdges(size: number, edges: Edges): Promise<Matrix>;
  fromRows(rows: RowTable): Promise<Matrix>;

  product(left: Matrix, right: Matrix): Promise<Matrix>;
  union(left: Matrix, right: Matrix): Promise<Matrix>;
  difference(left: Matrix, right: Matrix): Promise<Matrix>;
  transpose(matrix: Matrix): Promise<Matrix>;
  /** The transitive closure M⁺, which holds (v, v) only if v lies on a cycle. */
  closure(matrix: Matrix): Promise<Matrix>;
  /** Holds (a·s + c, b·s + d) for (a, b) in `left` and (c, d) in `right`, where s is the size of `right`. */
  kronecker(left: Matrix, right: Matrix): Promise<Matrix>;
  /** An integer product of coded bit planes, normalised to bit planes again. agmy.ts gives the code. */
  agmyProduct(task: AgmyTask, monitor: Monitor): Promise<Uint32Array>;

  /** The least solution's matrices for the `wanted` slots, each one new. Counts its rounds on the monitor. */
  solve(system: System, wanted: readonly number[], monitor: Monitor): Promise<Matrix[]>;

  count(matrix: Matrix): Promise<number>;
  /** A copy that outlives the backend. */
  read(matrix: Matrix): Promise<RowTable>;

  free(matrix: Matrix): void;
  /** Frees every matrix. The backend is not used again. */
  close(): void;
}
