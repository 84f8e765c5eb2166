// Worker threads. A job is work that is cut into units, such as a pass over many rows, or a collection. The main thread
// opens its job to the workers for one slice at a time, and works on it too, so it never waits for one to start.
import { noticeGrowth } from "../memory/heap";
import { allowBlocking, idle, sleep } from "../memory/sync";
import { Work } from "../memory/work";

@unmanaged
export class Job {
  /** What a worker does on joining, before its first unit. */
  prepare: () => void;
  doUnit: (unit: u32) => void;
  units: u32;
}

export const job = changetype<Job>(memory.data(offsetof<Job>(), 64));
/** The next unit that no thread has taken. */
const nextUnit = memory.data(4, 64);

/** Bridges the gap between two slices of a job. Spinning a hundred times longer gained nothing. */
const SPINS_BEFORE_SLEEP: u32 = 300_000;

/** Odd while a job is open, and one more at each change. */
const phase = memory.data(4, 64);
const DISMISSED: u32 = 0xfffffffe;
const workersReady = memory.data(4, 64);
const workersBusy = memory.data(4, 64);

let sharedSlices: u32 = 0;

export function hasWorkers(): bool {
  return ASC_FEATURE_THREADS && load<u32>(workersReady) > 0;
}

/** How many workers are waiting for a job, or at one. */
export function workerCount(): u32 {
  return load<u32>(workersReady);
}

/** How many slices of passes, and collections, have been open to workers. */
export function sharedSliceCount(): u32 {
  return sharedSlices;
}

export function handOutFrom(unit: u32): void {
  store<u32>(nextUnit, unit);
}

export function unitsHandedOut(): u32 {
  return load<u32>(nextUnit);
}

export function isJobHandedOut(): bool {
  return load<u32>(nextUnit) >= job.units;
}

/** Does the job's next unit, and returns whether there was one. */
function claimUnit(): bool {
  const unit = ASC_FEATURE_THREADS ? atomic.add<u32>(nextUnit, 1) : load<u32>(nextUnit);
  if (!ASC_FEATURE_THREADS) store<u32>(nextUnit, unit + 1);
  if (unit < job.units) job.doUnit(unit);
  return unit < job.units;
}

export function openJob(): void {
  if (!ASC_FEATURE_THREADS) return;
  atomic.add<u32>(phase, 1);
  atomic.notify(phase, -1);
}

/** A busy worker looks at this now and then, and leaves once it is false. */
export function isJobOpen(): bool {
  return ASC_FEATURE_THREADS && bool(atomic.load<u32>(phase) & 1);
}

/** Returns once no worker is busy. */
export function closeJob(): void {
  if (!ASC_FEATURE_THREADS) return;
  atomic.add<u32>(phase, 1);
  for (let spins: u32 = 0; atomic.load<u32>(workersBusy); ) spins = idle(spins);
  noticeGrowth();
  sharedSlices++;
}

/** Does the job's units, with the workers or alone, all of them or until the slice is over. Returns whether all are done. */
export function doUnits(isShared: bool, canPause: bool): bool {
  if (isShared) openJob();
  while (claimUnit() && !(canPause && Work.isSliceOver())) {}
  if (isShared) closeJob();
  return isJobHandedOut();
}

/** Sends the workers home. The instance is not used again. */
export function dismiss(): void {
  if (!ASC_FEATURE_THREADS) return;
  atomic.store<u32>(phase, DISMISSED);
  atomic.notify(phase, -1);
}

/** A worker thread's whole life. */
export function serve(): void {
  if (!ASC_FEATURE_THREADS) return;
  allowBlocking();
  atomic.add<u32>(workersReady, 1);
  for (let done: u32 = 0; done != DISMISSED; ) {
    let seen = atomic.load<u32>(phase);
    for (let spins: u32 = 0; seen == done; seen = atomic.load<u32>(phase))
      if (++spins > SPINS_BEFORE_SLEEP) sleep(phase, done, -1);
    done = seen;
    if (!(seen & 1)) continue;
    // The job is this worker's to read only if it is still open after the worker has been counted in.
    atomic.add<u32>(workersBusy, 1);
    if (atomic.load<u32>(phase) == seen) {
      noticeGrowth();
      job.prepare();
      while (isJobOpen() && claimUnit()) {}
    }
    atomic.sub<u32>(workersBusy, 1);
  }
}
