// Takes one stratum to its least solution. It starts on the sparse solver, whose work follows what changed, and moves
// to the dense one if its rounds come to cost as much as rounds over whole bit matrices would. Any lower bound is a
// valid start for either. Every choice here depends on counted work, and none on the clock.
import { CfpqError } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import type { SolveOptions } from "../backend.js";
import { condensed } from "./condense.js";
import { type DensePlan, densePlanOf, sparseStartWork } from "./dense/cost.js";
import { DenseSolver } from "./dense/solver.js";
import type { Gpu } from "./gpu.js";
import { SparseSolver } from "./sparse/solver.js";
import { type Batch, isRecursive, type Solver, type Stratum } from "./stratum.js";
import type { WordMatrix } from "./words.js";

/** The rounds between readbacks start few, since those past the fixpoint are wasted, and double while all are used. */
const MIN_ROUNDS = 4;
const MAX_ROUNDS = 512;
/** The steps between readbacks: well short of the time after which a system resets a GPU, or an abort feels slow. */
const HARDWARE_WORK = 2 ** 29;
const SOFTWARE_WORK = 2 ** 25;
/** What a round costs of a budget, however little it does. */
const ROUND_WORK = 1000;
/** A rounds budget allows at least this many. They take six readbacks, which is fewer than squaring would. */
const FREE_ROUNDS = 250;
/** Less work than this does not repay the readbacks of a move. */
const MIN_WORK_TO_MOVE = 2 ** 22;
/**
 * The dense rounds that a recursion is expected to take, and those after which its long tail goes back to the queue.
 */
const EXPECTED_DENSE_ROUNDS = 8;
const MAX_DENSE_ROUNDS = 60;

/**
 * What is left of a solve's budget. Each stratum takes its share off, and the solve stops once either is below zero.
 */
export interface Allowance {
  work: number;
  rounds: number;
}

export const allowanceOf = ({ budget = Infinity, roundsBudget }: SolveOptions = {}): Allowance => ({
  work: budget,
  rounds: Math.max(FREE_ROUNDS, roundsBudget?.applies() ? roundsBudget.work / ROUND_WORK : Infinity),
});

export const isSpent = ({ work, rounds }: Allowance): boolean => work < 0 || rounds < 0;

export class Fixpoint {
  isSolved = false;
  /** Its known relations come to include the unknowns' lower bounds. */
  #stratum: Stratum;
  #densePlan: DensePlan | null | undefined;
  #steps = 0;

  constructor(
    private readonly gpu: Gpu,
    stratum: Stratum,
    private readonly monitor: Monitor,
    private readonly allowance: Allowance = { work: Infinity, rounds: Infinity },
  ) {
    this.#stratum = condensed(stratum);
  }

  /** The values of some unknowns. They are only lower bounds if the allowance runs out first. */
  async solve(outputs: readonly number[]): Promise<WordMatrix[]> {
    const { gpu, monitor } = this;
    const sparse = () => new SparseSolver(gpu, this.#stratum, monitor);
    const dense = () => new DenseSolver(gpu, this.#stratum, (this.#dense as DensePlan).schedule, monitor);
    const hasFilledIn = ({ work, rounds }: Batch) => this.#repaysDense(this.#steps, work / rounds);
    let denseRounds = 0;
    const hasLongTail = ({ rounds }: Batch): boolean => {
      denseRounds += rounds;
      return denseRounds >= MAX_DENSE_ROUNDS;
    };
    const start = sparseStartWork(this.#stratum);
    try {
      return (
        (!this.#repaysDense(start, start) && (await this.#run(sparse(), outputs, hasFilledIn))) ||
        (await this.#run(dense(), outputs, hasLongTail)) ||
        ((await this.#run(sparse(), outputs)) as WordMatrix[])
      );
    } catch (error) {
      // The sparse solver keeps a whole stratum in one binding, where the dense one has a binding for each relation.
      if (!(error instanceof CfpqError && error.code === "limit" && this.#dense)) throw error;
      return (await this.#run(dense(), outputs)) as WordMatrix[];
    }
  }

  /** Null if the dense solver cannot take the stratum. */
  get #dense(): DensePlan | null {
    if (this.#densePlan === undefined) this.#densePlan = densePlanOf(this.gpu, this.#stratum);
    return this.#densePlan;
  }

  /** Whether the sparse solver has taken as long as the dense one would, and its rounds are still heavy. */
  #repaysDense(steps: number, stepsPerRound: number): boolean {
    if (steps < MIN_WORK_TO_MOVE || !this.#dense) return false;
    const rounds = isRecursive(this.#stratum) ? EXPECTED_DENSE_ROUNDS : 1;
    return steps >= rounds * this.#dense.work && EXPECTED_DENSE_ROUNDS * stepsPerRound >= this.#dense.work;
  }

  /** The outputs' values, or undefined if the solver was left for another, which will start from its state. */
  async #run(solver: Solver, outputs: readonly number[], shouldLeave?: (batch: Batch) => boolean) {
    try {
      for (let rounds = MIN_ROUNDS; ; ) {
        const batch = await this.#advance(solver, rounds);
        if (this.isSolved || isSpent(this.allowance)) return await solver.read(outputs);
        if (shouldLeave?.(batch)) break;
        // A submit that ended on its work, or for want of room, shows how many rounds the next can use.
        rounds = batch.rounds === rounds ? Math.min(MAX_ROUNDS, 2 * rounds) : Math.max(MIN_ROUNDS, batch.rounds);
      }
      const unknowns = [...this.#stratum.equations.keys()];
      const bounds = (await solver.read(unknowns)).map((value, at) => [unknowns[at], value] as const);
      this.#stratum = { ...this.#stratum, known: new Map([...this.#stratum.known, ...bounds]) };
      return undefined;
    } finally {
      solver.release();
    }
  }

  /** The work between readbacks doubles too, so that a move comes soon after it is due. */
  async #advance(solver: Solver, mostRounds: number): Promise<Batch> {
    const { gpu, allowance } = this;
    const mostWork = Math.min(gpu.isSoftware ? SOFTWARE_WORK : HARDWARE_WORK, Math.max(MIN_WORK_TO_MOVE, this.#steps));
    const batch = await solver.advance(
      Math.min(mostRounds, 1 + Math.floor(Math.min(allowance.rounds, allowance.work / ROUND_WORK))),
      Math.ceil(Math.min(mostWork, allowance.work + 1)),
    );
    this.isSolved = batch.isSolved;
    this.#steps += batch.work;
    this.monitor.rounds += batch.rounds;
    allowance.rounds -= batch.rounds;
    allowance.work -= batch.work + ROUND_WORK * batch.rounds;
    return batch;
  }
}
