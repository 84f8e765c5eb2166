// Takes one stratum to its least solution. It starts on the sparse solver, whose work follows what changed, and moves to
// the dense one if its rounds come to cost as much as rounds over whole bit matrices would. Any lower bound is a valid
// start for either. Every choice here depends on counted work, and none on the clock.
import type { Monitor } from "../../support/monitor.js";
import { condensed } from "./condense.js";
import { fitsOn, sparseStartWork, workOfSteps } from "./dense/cost.js";
import { DenseSolver } from "./dense/solver.js";
import { scheduleOf } from "./dense/steps.js";
import type { Gpu } from "./gpu.js";
import { SparseSolver } from "./sparse/solver.js";
import { type Batch, isRecursive, type Solver, type Stratum } from "./stratum.js";
import type { WordMatrix } from "./words.js";

export interface Outcome {
  readonly values: WordMatrix[];
  readonly isSolved: boolean;
  readonly work: number;
}

/** The rounds between readbacks start few, since those past the fixpoint are wasted, and double while all are used. */
const MIN_ROUNDS = 4;
const MAX_ROUNDS = 512;
/** The steps between readbacks: well short of the time after which a system resets a GPU, or an abort feels slow. */
const HARDWARE_WORK = 2 ** 29;
const SOFTWARE_WORK = 2 ** 25;
/** What a round costs of the budget, however little it does. */
const ROUND_WORK = 6000;
/** Less work than this does not repay the readbacks of a move. */
const MIN_WORK_TO_MOVE = 2 ** 22;
/** The dense rounds that a recursion is expected to take, and those after which its long tail goes back to the queue. */
const EXPECTED_DENSE_ROUNDS = 8;
const MAX_DENSE_ROUNDS = 64;

class Run {
  work = 0;
  isSolved = false;

  constructor(
    private readonly gpu: Gpu,
    private readonly monitor: Monitor,
    private readonly budget: number,
  ) {}

  get isOver(): boolean {
    return this.isSolved || this.work > this.budget;
  }

  /** Advances a solver until the run is over or `shouldLeave` says so, which it is first asked after `firstWork`. */
  async on(solver: Solver, firstWork: number, shouldLeave: (batch: Batch) => boolean): Promise<void> {
    const { gpu, monitor, budget } = this;
    const most = gpu.isSoftware ? SOFTWARE_WORK : HARDWARE_WORK;
    for (let rounds = MIN_ROUNDS; ; ) {
      const left = budget - this.work;
      const work = Math.ceil(Math.min(most, left + 1, Math.max(firstWork, this.work)));
      const batch = await solver.advance(Math.min(rounds, 1 + Math.floor(left / ROUND_WORK)), work);
      this.work += batch.work + ROUND_WORK * batch.rounds;
      this.isSolved = batch.isSolved;
      monitor.rounds += batch.rounds;
      if (this.isOver || shouldLeave(batch)) return;
      if (batch.rounds === rounds) rounds = Math.min(MAX_ROUNDS, 2 * rounds);
    }
  }
}

/** The values of the `wanted` unknowns, which are only lower bounds if the budget runs out. */
export async function solveStratum(
  gpu: Gpu,
  given: Stratum,
  wanted: readonly number[],
  monitor: Monitor,
  budget = Number.POSITIVE_INFINITY,
): Promise<Outcome> {
  let stratum = condensed(given);
  const run = new Run(gpu, monitor, budget);
  const schedule = scheduleOf(stratum);
  const fits = schedule && fitsOn(gpu, schedule);
  const denseRound = fits ? workOfSteps([...schedule.once, ...schedule.round]) : Number.POSITIVE_INFINITY;
  const toMove = Math.max(MIN_WORK_TO_MOVE, denseRound * (isRecursive(stratum) ? EXPECTED_DENSE_ROUNDS : 1));
  let isDense = sparseStartWork(stratum) >= toMove;
  let denseRounds = 0;

  function shouldLeave({ rounds, work }: Batch): boolean {
    if (isDense) denseRounds += rounds;
    if (denseRounds > 0) return isDense && denseRounds >= MAX_DENSE_ROUNDS;
    return run.work >= toMove && EXPECTED_DENSE_ROUNDS * work >= denseRound * rounds;
  }

  for (; ; isDense = !isDense) {
    const solver =
      isDense && schedule ? new DenseSolver(gpu, stratum, schedule, monitor) : new SparseSolver(gpu, stratum, monitor);
    try {
      await run.on(solver, isDense ? Number.POSITIVE_INFINITY : toMove, shouldLeave);
      if (run.isOver) return { values: await solver.read(wanted), isSolved: run.isSolved, work: run.work };
      const unknowns = [...stratum.equations.keys()];
      const bounds = (await solver.read(unknowns)).map((value, at) => [unknowns[at], value] as const);
      stratum = { ...stratum, known: new Map([...stratum.known, ...bounds]) };
    } finally {
      solver.release();
    }
  }
}
