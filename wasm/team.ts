// Helper threads. The main thread opens its job to them for one slice at a time, and works on it too, so it never waits
// for one to start.
import { Arena } from "./arena";
import { prepareClosure } from "./closure";
import { work } from "./dense";
import { useDirty } from "./dirty";
import { noticeGrowth } from "./heap";
import { job, nextUnit } from "./job";
import { resetMemo, shareMemo } from "./memo";
import { allowBlocking, idle, sleep } from "./sync";
import { UnionCache } from "./union-cache";
import { prepareWorkspace } from "./workspace";

/** Bridges the gap between two slices of a job. Spinning a hundred times longer gained nothing. */
const SPINS_BEFORE_SLEEP: u32 = 300_000;

/** Odd while a job is open, and one more at each change. */
const phase = memory.data(4, 64);
const DISMISSED: u32 = 0xfffffffe;
const helpersReady = memory.data(4, 64);
const helpersAtWork = memory.data(4, 64);

let sharedUpdates: u32 = 0;

export function hasHelpers(): bool {
  return ASC_FEATURE_THREADS && load<u32>(helpersReady) > 0;
}

/** How many helpers are waiting for work, or at it. */
export function helperCount(): u32 {
  return load<u32>(helpersReady);
}

/** How many slices of updates, and collections, have been open to helpers. */
export function sharedUpdateCount(): u32 {
  return sharedUpdates;
}

/** Does the job's next unit, and returns whether there was one. */
function claimUnit(): bool {
  const unit = ASC_FEATURE_THREADS ? atomic.add<u32>(nextUnit, 1) : job.units;
  if (unit < job.units) job.doUnit(unit);
  return unit < job.units;
}

export function openJob(): void {
  if (!ASC_FEATURE_THREADS) return;
  atomic.add<u32>(phase, 1);
  atomic.notify(phase, -1);
}

/** A helper at work looks at this now and then, and leaves once it is false. */
export function isJobOpen(): bool {
  return ASC_FEATURE_THREADS && bool(atomic.load<u32>(phase) & 1);
}

/** Returns once no helper is at work. */
export function closeJob(): void {
  if (!ASC_FEATURE_THREADS) return;
  atomic.add<u32>(phase, 1);
  for (let spins: u32 = 0; atomic.load<u32>(helpersAtWork); ) spins = idle(spins);
  noticeGrowth();
  sharedUpdates++;
}

/** Does the job's units until `work` reaches the limit, with the helpers or alone, and returns whether all are done. */
export function doUnits(isShared: bool, limit: u64): bool {
  if (isShared) {
    openJob();
    while (work < limit && claimUnit()) {}
    closeJob();
  } else
    for (let unit = load<u32>(nextUnit); unit < job.units && work < limit; unit++) {
      job.doUnit(unit);
      store<u32>(nextUnit, unit + 1);
    }
  return load<u32>(nextUnit) >= job.units;
}

let collectionsSeen: u32 = 0;

function join(): void {
  noticeGrowth();
  if (collectionsSeen != job.collections) {
    collectionsSeen = job.collections;
    Arena.leaveChunk();
    UnionCache.clear();
  }
  const equation = job.equation;
  if (equation) {
    prepareWorkspace(equation.target.size);
    useDirty(job.dirty);
    if (equation.hasClosure) prepareClosure(equation.target.size, true);
    resetMemo(equation.termCount + 1);
    shareMemo(job.memo);
  }
  while (isJobOpen() && claimUnit()) {}
}

/** Sends the helpers home. The instance is not used again. */
export function dismiss(): void {
  if (!ASC_FEATURE_THREADS) return;
  atomic.store<u32>(phase, DISMISSED);
  atomic.notify(phase, -1);
}

/** A helper thread's whole life. */
export function help(): void {
  if (!ASC_FEATURE_THREADS) return;
  allowBlocking();
  atomic.add<u32>(helpersReady, 1);
  for (let done: u32 = 0; done != DISMISSED; ) {
    let seen = atomic.load<u32>(phase);
    for (let spins: u32 = 0; seen == done; seen = atomic.load<u32>(phase))
      if (++spins > SPINS_BEFORE_SLEEP) sleep(phase, done, -1);
    done = seen;
    if (!(seen & 1)) continue;
    // The job is this helper's to read only if it is still open after the helper has been counted in.
    atomic.add<u32>(helpersAtWork, 1);
    if (atomic.load<u32>(phase) == seen) join();
    atomic.sub<u32>(helpersAtWork, 1);
  }
}
