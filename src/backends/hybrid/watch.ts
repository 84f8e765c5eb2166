// Watches the strata that WebAssembly solves in rounds, for one that has taken long and is dense. trial.ts then tries it on
// a GPU. This is the one choice that depends on a clock, since only a clock can compare two processors. Until then it
// costs a look at the clock for each slice, and loads nothing.
import type { Monitor } from "../../support/monitor.js";
import type { Handback, Underway } from "../relief.js";
import type { Surroundings } from "./trial.js";
import type { Resources } from "./workload.js";

/** A trial may take a tenth of the time so far, which must cover opening a device and compiling its shaders. */
export const FIRST_TRIAL_MS = 8000;
const TRIAL_SHARE = 0.1;
/** A stratum that stays is looked at again once it has taken this many times as long. */
const NEXT_TRIAL = 4;
/** With a pair in this many places, a row of bits is no larger than a list, and a GPU's bandwidth can tell. */
const PLACES_PER_PAIR = 128;

export const realSurroundings = (resources: Resources): Surroundings => ({
  now: () => performance.now(),
  openGpu: async () => (await import("./accelerator.js")).openHardware(resources),
});

export class GpuWatch {
  /** How many strata the GPU has finished. */
  gpuStrata = 0;
  #hasNoGpu = false;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly monitor: Monitor,
  ) {}

  /** A `Relief`. WebAssembly's pace is taken over the second half of the time before each trial. */
  watch(underway: Underway): () => Promise<Handback | undefined> | undefined {
    const { now } = this.surroundings;
    const counts = (): number[] => underway.stratum.map((relation) => underway.count(relation));
    const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
    const began = now();
    let due = FIRST_TRIAL_MS;
    let spent = 0;
    let halfWay: { ms: number; pairs: number } | undefined;
    return () => {
      const ms = now() - began - spent;
      if (this.#hasNoGpu || ms < due / 2) return undefined;
      halfWay ??= { ms, pairs: total(counts()) };
      if (ms < due || ms === halfWay.ms) return undefined;
      const present = counts();
      const pairsPerMs = (total(present) - halfWay.pairs) / (ms - halfWay.ms);
      due = NEXT_TRIAL * ms;
      halfWay = undefined;
      if (Math.max(...present) * PLACES_PER_PAIR < underway.system.size ** 2) return undefined;
      return this.#try(underway, pairsPerMs, began + (1 + TRIAL_SHARE) * ms).finally(() => {
        spent = now() - began - ms;
      });
    };
  }

  async #try(underway: Underway, pairsPerMs: number, deadline: number): Promise<Handback | undefined> {
    const { Trial } = await import("./trial.js");
    const trial = new Trial(underway, this.surroundings, this.monitor);
    const handback = await trial.run(pairsPerMs, deadline);
    this.#hasNoGpu = trial.hasNoGpu;
    if (handback?.isFinished) this.gpuStrata++;
    return handback;
  }
}
