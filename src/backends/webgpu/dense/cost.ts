// What a round would cost on each solver, in steps of the sparse one.
import type { Gpu } from "../gpu.js";
import type { Stratum } from "../stratum.js";
import { heightOf, widthOf, wordsIn } from "./dispatches.js";
import { gridsOf, type Schedule, type Step, scheduleOf } from "./steps.js";

/** The words that the dense kernels stream in the time of one scattered step: a GPU fetches 32 bytes for either. */
const WORDS_PER_STEP = 8;
/** Four Russians ORs one row for each four inner columns, from workgroup memory. */
const COLUMNS_PER_LOOKUP = 4;
/** Transposing a word takes five exchanges, and scatters it. */
const TRANSPOSE_PASSES = 8;
/** The most that the bit matrices of a stratum may take together. */
const MAX_BYTES = 2 ** 31;

function wordsMovedBy(step: Step): number {
  const words = wordsIn(step.into);
  if (step.kind === "gather") return words + step.edges.from.length * widthOf(step.into);
  if (step.kind === "product") return (words * heightOf(step.right)) / COLUMNS_PER_LOOKUP;
  return words * (step.kind === "transpose" ? TRANSPOSE_PASSES : 2);
}

export const workOfSteps = (steps: readonly Step[]): number =>
  steps.reduce((sum, step) => sum + wordsMovedBy(step), 0) / WORDS_PER_STEP;

function fitsOn({ maxBytes, maxGroups, memoryLimit }: Gpu, schedule: Schedule): boolean {
  const grids = [...gridsOf(schedule)];
  const listed = [...schedule.once, ...schedule.round].map((step) =>
    step.kind === "gather" ? step.edges.from.length : 0,
  );
  const sizes = [...grids.map((grid) => 4 * wordsIn(grid)), ...listed.map((edges) => 16 * edges)];
  return (
    grids.every((grid) => heightOf(grid) <= 8 * maxGroups) &&
    sizes.every((bytes) => bytes <= maxBytes) &&
    sizes.reduce((sum, bytes) => sum + bytes, 0) <= Math.min(MAX_BYTES, memoryLimit / 2)
  );
}

export interface DensePlan {
  readonly schedule: Schedule;
  /** Of taking every step once. */
  readonly work: number;
}

/** Null if the dense solver has no steps for the stratum, or the device no room. */
export function densePlanOf(gpu: Gpu, stratum: Stratum): DensePlan | null {
  const schedule = stratum.size ** 2 / 8 <= gpu.maxBytes && scheduleOf(stratum);
  if (!schedule || !fitsOn(gpu, schedule)) return null;
  return { schedule, work: workOfSteps([...schedule.once, ...schedule.round]) };
}

/** The steps that the sparse solver needs just to multiply what is known already, if the pairs are spread evenly. */
export function sparseStartWork({ size, equations, known }: Stratum): number {
  let work = 0;
  for (const operation of [...equations.values()].flat())
    if (operation.kind === "product")
      work += (known.get(operation.left)?.count ?? 0) * (known.get(operation.right)?.words.length ?? 0);
  return work / Math.max(1, size);
}
