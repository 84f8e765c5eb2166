/** The first run pays for compiling, so the best of several counts. */
const MAX_RUNS = 5;

export interface Timing {
  readonly ms: number;
  readonly runs: number;
  /** The number of pairs. */
  readonly count: number;
}

/** The best of as many runs as start within `patienceMs`. */
export async function bestOf(
  solve: () => Promise<{ readonly count: number; readonly solveMs: number }>,
  patienceMs: number,
): Promise<Timing> {
  const began = performance.now();
  let timing: Timing = { ms: Number.POSITIVE_INFINITY, runs: 0, count: 0 };
  do {
    const { count, solveMs } = await solve();
    timing = { ms: Math.min(timing.ms, solveMs), runs: timing.runs + 1, count };
  } while (timing.runs < MAX_RUNS && performance.now() - began < patienceMs);
  return timing;
}
