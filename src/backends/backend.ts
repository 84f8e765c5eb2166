// The interface that every backend implements, and the only view of one that an algorithm has.
import type { Edges } from "../graph/edges.js";
import type { Monitor } from "../support/monitor.js";
import type { AgmyTask } from "./agmy.js";
import type { RowTable } from "./row-table.js";
import type { Matrix, System } from "./system.js";

export type BackendName = "js" | "wasm" | "webgpu";

export type { Matrix };

export interface SolveOptions {
  /**
   * The solve stops soon after it has done this many units of work. A unit is roughly one row visited, or one column or
   * 128-bit block read. Work is counted and never timed, so on one thread a solve always stops at the same place.
   */
  readonly budget?: number;
  /**
   * A budget that only guards against long runs of rounds, and only if it `applies`, which may be slow to find out. A backend
   * that `evaluatesInOrder` charges it once it has turned to rounds, and asks only when it has run out. One that
   * `hasCostlyRounds` charges it for each round, and not for the work in them.
   */
  readonly roundsBudget?: { readonly work: number; applies(): boolean };
  /** The outputs will only be passed to `count` and `free`, so a backend may drop each row once it has been counted. */
  readonly countOnly?: boolean;
}

export interface Solved {
  /** A new matrix for each output, which the caller must free. */
  readonly matrices: Matrix[];
  /**
   * False if the budget ran out. Each matrix then holds some of its output's pairs, perhaps none. Any backend can go on
   * from there, because adding such a lower bound to a relation's terms does not change the least solution.
   */
  readonly isFinished: boolean;
}

/**
 * Each operation leaves its operands alone and returns a new matrix. Operands have one size, except in `kronecker`.
 * A backend serves one query at a time, and one operation at a time.
 */
export interface Backend {
  readonly name: BackendName;
  /** Whether a round costs much even if it changes little, so that the planner should avoid long runs of them. */
  readonly hasCostlyRounds?: boolean;
  /** Whether it evaluates rows in dependency order, and takes rounds only for large cycles of them. */
  readonly evaluatesInOrder?: boolean;
  /** Counts of what the backend has done so far, which join a result's `details`. */
  readonly details?: Readonly<Record<string, number>>;

  /** Edges may repeat. */
  fromEdges(size: number, edges: Edges): Promise<Matrix>;
  fromRows(rows: RowTable): Promise<Matrix>;

  product(left: Matrix, right: Matrix): Promise<Matrix>;
  difference(left: Matrix, right: Matrix): Promise<Matrix>;
  transpose(matrix: Matrix): Promise<Matrix>;
  /** Holds (a·s + c, b·s + d) for (a, b) in `left` and (c, d) in `right`, where s is the size of `right`. */
  kronecker(left: Matrix, right: Matrix): Promise<Matrix>;
  /** An integer product of coded bit planes, normalised to bit planes again. agmy.ts gives the code. */
  agmyProduct(task: AgmyTask, monitor: Monitor): Promise<Uint32Array>;

  /** Finds the least solution of the system, and counts its rounds on the monitor. */
  solve(system: System, outputs: readonly number[], monitor: Monitor, options?: SolveOptions): Promise<Solved>;

  count(matrix: Matrix): Promise<number>;
  /** A copy that outlives the backend. */
  read(matrix: Matrix): Promise<RowTable>;

  free(matrix: Matrix): void;
  /** Frees every matrix. The backend is not used again. */
  close(): void;
}
