// The dense solver: every relation is a plain bit matrix, and a round takes every step again on whole matrices. That
// does more work than following the changes, but each word has one writer, and memory is read in long runs.
import type { Monitor } from "../../../support/monitor.js";
import type { Dispatch } from "../commands.js";
import type { Gpu } from "../gpu.js";
import type { Batch, Solver, Stratum } from "../stratum.js";
import { WordMatrix } from "../words.js";
import { workOfSteps } from "./cost.js";
import { type Buffers, DENSE_KERNELS, dispatchesOf, widthOf, wordsIn } from "./dispatches.js";
import { type Grid, gridsOf, type Schedule } from "./steps.js";

/** The fields of `Progress` in kernels/dense/repeat.wgsl. */
const [HAS_CHANGED, ROUNDS] = [0, 1];

function bitsOf(grid: Grid, { size, starts, words, bits }: WordMatrix): Uint32Array {
  const all = new Uint32Array(wordsIn(grid));
  for (let row = 0, first = 0, width = widthOf(grid); row < size; row++, first += width)
    for (let at = starts[row]; at < starts[row + 1]; at++) all[first + words[at]] = bits[at];
  return all;
}

export class DenseSolver implements Solver {
  readonly #owned: GPUBuffer[] = [];
  readonly #buffers: Buffers;
  readonly #round: Dispatch[];
  #rounds = 0;
  #unreportedWork: number;

  constructor(
    private readonly gpu: Gpu,
    { known }: Stratum,
    private readonly schedule: Schedule,
    private readonly monitor: Monitor,
  ) {
    const own = (buffer: GPUBuffer): GPUBuffer => this.#owned[this.#owned.push(buffer) - 1];
    const upload = (words: Uint32Array): GPUBuffer => own(gpu.upload(words));
    const grids = new Map<Grid, GPUBuffer>();
    for (const [relation, grid] of schedule.relations) {
      const value = known.get(relation);
      if (value) grids.set(grid, upload(bitsOf(grid, value)));
    }
    for (const grid of gridsOf(schedule)) if (!grids.has(grid)) grids.set(grid, own(gpu.allocate(4 * wordsIn(grid))));
    const progress = upload(Uint32Array.of(Number(schedule.round.length > 0), 0));
    this.#buffers = { of: (grid) => grids.get(grid) as GPUBuffer, upload, progress };

    const [once, round] = [schedule.once, schedule.round].map((steps) =>
      steps.flatMap((step) => dispatchesOf(step, this.#buffers)),
    );
    const sizes = own(gpu.allocateSizes(round.length));
    const whole = upload(Uint32Array.from(round.flatMap(({ groups: [x, y = 1] }) => [x, y, 1, 0])));
    const repeat = { kernel: DENSE_KERNELS.repeat, buffers: [progress, whole, sizes] };
    this.#round = [
      { ...repeat, parameters: [round.length, 0], groups: [Math.ceil(round.length / 64)] },
      { ...repeat, parameters: [round.length, 1], groups: [1] },
      ...round.map((dispatch, at) => ({ ...dispatch, groups: { sizes, at } })),
    ];
    for (const dispatch of once) gpu.dispatch(dispatch);
    this.#unreportedWork = workOfSteps(schedule.once);
  }

  async advance(most: number, work: number): Promise<Batch> {
    const { gpu, schedule } = this;
    const [earlier, roundWork] = [this.#unreportedWork, workOfSteps(schedule.round)];
    this.#unreportedWork = 0;
    if (schedule.round.length === 0) return { isSolved: true, rounds: 1, work: earlier };
    for (let left = Math.min(most, Math.ceil(work / roundWork)); left > 0; left--)
      for (const dispatch of this.#round) gpu.dispatch(dispatch);
    const [progress] = await gpu.read([{ buffer: this.#buffers.progress, words: 2 }], this.monitor);
    const rounds = progress[ROUNDS] - this.#rounds;
    this.#rounds += rounds;
    return { isSolved: progress[HAS_CHANGED] === 0, rounds, work: earlier + rounds * roundWork };
  }

  async read(relations: readonly number[]): Promise<WordMatrix[]> {
    const grids = relations.map((relation) => this.schedule.relations.get(relation) as Grid);
    const ranges = grids.map((grid) => ({ buffer: this.#buffers.of(grid), words: wordsIn(grid) }));
    return (await this.gpu.read(ranges, this.monitor)).map((bits, at) => {
      const width = widthOf(grids[at]);
      return WordMatrix.of(grids[at].rows, (row, add) => {
        for (let word = 0; word < width; word++)
          if (bits[row * width + word] !== 0) add(word, bits[row * width + word]);
      });
    });
  }

  release(): void {
    for (const buffer of this.#owned) this.gpu.release(buffer);
  }
}
