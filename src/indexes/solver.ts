// Solves an index's query from scratch, and decides whether to keep every relation of its equations for later updates.
//
// A query computes only the rows that its answer reads, and may take a shortcut such as squaring. Keeping means solving
// every relation whole, which can cost far more: under `n e*`, it is all of e*. So that gets a budget, in proportion to
// the work of the last plain solve. If it runs out, each update is a plain solve, until their work has halved or doubled.
import type { Problem } from "../algorithms/algorithm.js";
import { solveRelations } from "../algorithms/closure/closure.js";
import type { Report } from "../api/result.js";
import type { Backend } from "../backends/backend.js";
import type { RowTable } from "../backends/row-table.js";
import { strataOf, termsOf } from "../backends/system.js";
import { compile } from "../compiler/compile.js";
import { type Emitted, emit } from "../compiler/emit.js";
import { Lease } from "../engine/lease.js";
import { isExhausted, typed } from "../support/errors.js";
import type { Monitor } from "../support/monitor.js";
import { canBeKept, type Tables } from "./incremental/kept-system.js";
import type { SolverOptions } from "./options.js";

/** What ran in a solve. */
export type Figures = Omit<Report, "warnings">;

export interface Solution {
  readonly answer: RowTable;
  readonly tables?: Tables;
  readonly figures: Figures;
}

/** Keeping every relation may take this many times the work of a plain solve, and in any case a few milliseconds' worth. */
const KEEPING_FACTOR = 4;
const MIN_KEEPING_WORK = 2 ** 20;
/** The work of transposing one pair. All transposes together may take as much work as a plain solve. */
const TRANSPOSING_WORK = 2;

export class Solver {
  /** The work of the last plain solve, or 0 before the first. */
  work = 0;
  /** That figure when keeping last failed. */
  #failedAt = 0;

  constructor(private readonly options: SolverOptions) {}

  /** The answer alone, as a query finds it. */
  plain(problem: Problem, monitor: Monitor): Promise<Solution> {
    return this.#timed(problem, monitor, async (backend) => {
      const { graph, grammar } = problem;
      const context = { backend: async () => backend, monitor, memoryLimit: this.options.memoryLimit };
      const before = monitor.work;
      const [answer] = (await solveRelations(problem, [grammar.start], context)) as RowTable[];
      // Backends count neither taking the edges in nor handing the rows out.
      this.work = 1 + monitor.work - before + graph.edgeCount + answer.bytes / 4;
      return { answer };
    });
  }

  /** The answer with every relation behind it, or undefined if they are not worth keeping. */
  async keeping(problem: Problem, monitor: Monitor): Promise<Solution | undefined> {
    const { work } = this;
    if (work === 0 || (work < 2 * this.#failedAt && 2 * work > this.#failedAt)) return undefined;
    const program = compile(problem);
    const emitted = emit(program, program.outputs);
    if (program.size !== problem.graph.vertexCount || !canBeKept(emitted)) return undefined;
    try {
      const { tables, figures } = await this.#timed(problem, monitor, async (backend) => ({
        tables: await tablesOf(emitted, backend, monitor, work),
      }));
      if (tables) return { answer: tables.rows.get(emitted.outputs[0]) as RowTable, tables, figures };
    } catch (thrown) {
      const error = typed(thrown);
      if (!isExhausted(error)) throw error;
    }
    this.#failedAt = work;
    return undefined;
  }

  /** The pairs of `left` that `right` lacks. */
  async difference(problem: Problem, monitor: Monitor, left: RowTable, right: RowTable): Promise<RowTable> {
    const { rows } = await this.#timed(problem, monitor, async (backend) => {
      const operands = [await backend.fromRows(left), await backend.fromRows(right.resized(left.size))] as const;
      return { rows: await backend.read(await backend.difference(...operands)) };
    });
    return rows;
  }

  /** Runs `act` on the backend that the closure would have. */
  async #timed<T>(
    problem: Problem,
    monitor: Monitor,
    act: (backend: Backend) => Promise<T>,
  ): Promise<T & { figures: Figures }> {
    const [began, before] = [performance.now(), monitor.rounds];
    const lease = await Lease.forClosure(problem, this.options, monitor);
    try {
      const backend = await lease.open();
      const value = await act(backend);
      const [rounds, solveMs] = [monitor.rounds - before, performance.now() - began];
      return {
        ...value,
        figures: { algorithm: "closure", backend: backend.name, rounds, details: lease.details, solveMs },
      };
    } finally {
      lease.backend?.close();
    }
  }
}

/** Undefined if that takes too much work, beside the `work` of a plain solve. */
async function tablesOf(
  emitted: Emitted,
  backend: Backend,
  monitor: Monitor,
  work: number,
): Promise<Tables | undefined> {
  const { system, outputs } = emitted;
  const relations = strataOf(system, outputs).flat();
  const budget = KEEPING_FACTOR * work + MIN_KEEPING_WORK;
  const { matrices, isFinished } = await backend.solve(system, relations, monitor, { budget });
  if (!isFinished) return undefined;
  const terms = relations.flatMap((relation) => termsOf(system.relations[relation]));
  const leftFactors = new Set(terms.flatMap((term) => (term.kind === "product" ? [term.left] : [])));
  const [rows, columns] = [new Map<number, RowTable>(), new Map<number, RowTable>()];
  let spare = work + MIN_KEEPING_WORK;
  for (const [at, relation] of relations.entries()) {
    const table = await backend.read(matrices[at]);
    rows.set(relation, table);
    const cost = system.relations[relation].kind === "sum" ? TRANSPOSING_WORK * table.count : 0;
    if (leftFactors.has(relation) && cost <= spare) {
      spare -= cost;
      const transpose = await backend.transpose(matrices[at]);
      columns.set(relation, await backend.read(transpose));
      backend.free(transpose);
    }
    backend.free(matrices[at]);
    if (monitor.due) await monitor.pause();
  }
  return { emitted, rows, columns };
}
