// The policy of the closure algorithm: every choice between ways to solve the same equations is made here.
//   1. If a part of a query for all pairs fans out from few edges, the query gets a budget. Should that run out, the
//      part is solved backwards and transposed.
//   2. A query from chosen vertices computes only the rows in its demand sets.
//   3. If a single bracket X = L X R ∪ C may nest very deeply, the query gets a budget. Should that run out, X is
//      solved by squaring, and the rest is solved with X known.
// Choices depend on the input and on counted work, never on the clock. Each budget is linear in the size of the graph,
// which bounds what a trial can waste. bench/studies/planner.mjs measures the thresholds.
import type { Backend, Matrix, SolveOptions } from "../../backends/backend.js";
import type { System } from "../../backends/system.js";
import { compile, type Program } from "../../compiler/compile.js";
import { type Emitted, emit } from "../../compiler/emit.js";
import { type Formula, partsUnder } from "../../compiler/formula.js";
import { type BracketParts, singleBrackets } from "../../compiler/single-bracket.js";
import { reverseName } from "../../grammar/grammar.js";
import { cyclicEdgeCount } from "../../graph/classes/cycles.js";
import { type Edges, joinEdges } from "../../graph/edges.js";
import type { Context, Problem } from "../algorithm.js";
import { reversedIfCheaper } from "../reversed.js";

// Budgets, in units of work for each vertex.
/** Two long cycles take little longer than with no trial, and several times as long with a budget of 4,096. */
const WORK_BEFORE_SQUARING = 64;
/** A random graph finishes within this, 10 times sooner than backwards. A chain does not, and is quicker backwards. */
const WORK_BEFORE_REVERSAL = 16;
/** A chain of brackets finishes within this, and 7 times sooner than by a search. */
const WORK_BEFORE_SEARCH = 256;
/** The last two trials may fill memory with unneeded rows. This only bounds them to about 512 MiB. Not tuned. */
const MAX_WORK_OF_TRIAL = 2 ** 25;
/** A search of this many steps takes a millisecond or two, so it is always tried first. Only a bound, not tuned. */
const SHORT_SEARCH = 1024;
/** Up to this many sources each walk the system as a set. With 32, sharing rows of matrices is 3 to 30 times quicker. */
export const FEW_SOURCES = 8;
/** Transposing goes pair by pair. With more pairs a vertex, solving forwards is likely to share rows. Not tuned. */
const MAX_TRANSPOSED_PER_VERTEX = 1024;

export interface Plan {
  readonly program: Program;
  /** If only some rows are asked for, their vertices. */
  readonly sources?: Uint32Array;
  /** Whether the program is of the reversed grammar, with the query's targets as its sources. */
  readonly isReversed: boolean;
}

export function planFor(problem: Problem, names: readonly string[]): Plan {
  const reversed = reversedIfCheaper(problem);
  const { sources } = reversed ?? problem;
  const outputs = reversed ? names.map(reverseName) : names;
  return { program: compile(reversed ?? problem, { outputs, mayReverse: !sources }), sources, isReversed: !!reversed };
}

function edgesIn({ definitions }: Program, formula: Formula): Edges {
  const edges = [...partsUnder([formula], definitions)].flatMap((part): Edges[] => {
    if (part.kind === "bracket") return [part.open, part.close];
    return part.kind === "edges" ? [part.edges] : [];
  });
  return joinEdges(edges);
}

/**
 * The single brackets that may be worth squaring. With l and r edges on the cycles of its sides, a bracket nests about
 * n + l·r deep at most. The first n levels matter only where a round has a price of its own, as on a GPU.
 */
export function deepBrackets(program: Program, roots: readonly Formula[], backend: Backend): [Formula, BracketParts][] {
  return [...singleBrackets(program, roots)].filter(([, [left, right]]) => {
    if (backend.hasCostlyRounds) return true;
    const { size } = program;
    const [fewer, more] = [left, right]
      .map((side) => edgesIn(program, side))
      .sort((a, b) => a.from.length - b.from.length);
    const onFewer = cyclicEdgeCount(fewer, size);
    return onFewer * more.from.length > size && onFewer * cyclicEdgeCount(more, size) > size;
  });
}

/** Carries out one plan. */
export class Solver {
  /** The variables that were solved apart, by reversal or by squaring. */
  readonly #known = new Map<Formula, Matrix>();

  constructor(
    private readonly plan: Plan,
    private readonly backend: Backend,
    private readonly context: Context,
  ) {}

  /** A matrix for each output. Under `countOnly`, it may be the transpose. */
  async run(): Promise<Matrix[]> {
    const { program, sources, isReversed } = this.plan;
    if (!sources) return this.#allPairs();
    const rows = await this.#withSquaring(program.outputs, (emitted, limits) => this.#rowsOf(sources, emitted, limits));
    if (isReversed) for (const [at, matrix] of rows.entries()) rows[at] = await this.backend.transpose(matrix);
    return rows;
  }

  async #allPairs(): Promise<Matrix[]> {
    const { backend } = this;
    const { program } = this.plan;
    const { outputs, definitions, reversals, size } = program;
    const { countOnly } = this.context;
    const early = reversals.size > 0 && (await this.#trial(emit(program, outputs), WORK_BEFORE_REVERSAL, countOnly));
    if (early) return early;
    // A relation has as many pairs as its transpose.
    const roots = outputs.map((its) => (countOnly && reversals.get(definitions.get(its) as Formula)) || its);
    // Outer parts come first, because one that is solved backwards has no more need of those inside it.
    for (const [variable, reversed] of [...reversals].reverse()) {
      if (!this.#unsolved(roots).has(variable)) continue;
      const [matrix] = await this.#whole([reversed]);
      if ((await backend.count(matrix)) <= MAX_TRANSPOSED_PER_VERTEX * size)
        this.#known.set(variable, await backend.transpose(matrix));
      backend.free(matrix);
    }
    return this.#whole(roots, countOnly);
  }

  /** The variables that the roots still need. */
  #unsolved(roots: readonly Formula[]): Set<Formula> {
    const definitions = new Map(this.plan.program.definitions);
    for (const variable of this.#known.keys()) definitions.delete(variable);
    return new Set([...partsUnder(roots, definitions)].filter((part) => definitions.has(part)));
  }

  #whole(roots: readonly Formula[], countOnly?: boolean): Promise<Matrix[]> {
    return this.#withSquaring(roots, ({ system, outputs }, limits) =>
      this.#try(system, outputs, { ...limits, countOnly }),
    );
  }

  /** Undefined if the budget runs out. */
  async #try(system: System, outputs: readonly number[], options: SolveOptions): Promise<Matrix[] | undefined> {
    const { matrices, isFinished } = await this.backend.solve(system, outputs, this.context.monitor, options);
    if (isFinished) return matrices;
    for (const matrix of matrices) this.backend.free(matrix);
    return undefined;
  }

  /** Tries a way that may need far more memory than the next one. Under a memory limit, it is therefore skipped. */
  async #trial(
    { system, outputs }: Emitted,
    workPerVertex: number,
    countOnly?: boolean,
  ): Promise<Matrix[] | undefined> {
    if (this.context.memoryLimit !== undefined) return undefined;
    return this.#try(system, outputs, { budget: Math.min(workPerVertex * system.size, MAX_WORK_OF_TRIAL), countOnly });
  }

  /** What `attempt` gives for the roots' system: within a budget if it can, and otherwise after squaring. */
  async #withSquaring(
    roots: readonly Formula[],
    attempt: (emitted: Emitted, limits: SolveOptions) => Promise<Matrix[] | undefined>,
  ): Promise<Matrix[]> {
    const { backend } = this;
    const { program } = this.plan;
    const { monitor } = this.context;
    const emitted = (formulas: readonly Formula[]): Emitted => emit(program, formulas, this.#known);
    let brackets: [Formula, BracketParts][] | undefined;
    // Looking for cycles takes as long as many a solve, so it waits until the backend asks.
    const applies = (): boolean => {
      const unsolved = this.#unsolved(roots);
      brackets ??= deepBrackets(program, roots, backend).filter(([head]) => unsolved.has(head));
      return brackets.length > 0;
    };
    const work = WORK_BEFORE_SQUARING * program.size;
    const early = await attempt(
      emitted(roots),
      backend.evaluatesInOrder || backend.hasCostlyRounds
        ? { roundsBudget: { work, applies } }
        : { budget: applies() ? work : Infinity },
    );
    if (early) return early;
    for (const [head, parts] of brackets ?? []) {
      const { system, outputs } = emitted(parts);
      const { matrices } = await backend.solve(system, outputs, monitor);
      const matrix = await (await import("./squaring.js")).bySquaring(matrices, backend, monitor);
      if (matrix) this.#known.set(head, matrix);
    }
    return (await attempt(emitted(roots), {})) as Matrix[];
  }

  /** The sources' rows of each output, or undefined if the budget runs out. */
  async #rowsOf(sources: Uint32Array, emitted: Emitted, limits: SolveOptions): Promise<Matrix[] | undefined> {
    const { fromSources } = await import("./walks.js");
    const { system, outputs, collect } = fromSources(emitted, sources, sources.length <= FEW_SOURCES);
    const matrices = await this.#onDemand({ system, outputs }, sources, limits);
    return matrices && collect(matrices, this.backend);
  }

  /**
   * Demand sets by reach cost next to nothing, but may be far too large, as where a chain has a quadratic answer. Those
   * by search are close, but slow to find. So a long search is made only once a solve by reach has proved to be long.
   */
  async #onDemand(emitted: Emitted, sources: Uint32Array, limits: SolveOptions): Promise<Matrix[] | undefined> {
    const { search, byReach, bySearch } = (await import("./demand-sets.js")).demandSets(emitted, sources);
    const solve = (system: System) => this.#try(system, emitted.outputs, limits);
    if (!search) return solve(byReach());
    if (search.run(SHORT_SEARCH)) return solve(bySearch());
    const early = await this.#trial({ ...emitted, system: byReach() }, WORK_BEFORE_SEARCH);
    return early || solve((await search.finish(this.context.monitor)) ? bySearch() : byReach());
  }
}
