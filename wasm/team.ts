// One update of an equation, shared between the main thread and any helpers that are awake.
//
// The main thread posts a job and works on it too, so it never waits for a helper to start. A job is cut into units
// that threads claim in order: runs of a closure's schedule, or else ranges of vertices.
import { Arena } from "./arena";
import { Bitmap, Stack } from "./arrays";
import { collections } from "./collect";
import { Equation } from "./equation";
import { settleWord } from "./gather";
import { noticeGrowth } from "./heap";
import { resetMemo } from "./memo";
import { MemoTable } from "./memo-table";
import { Schedule } from "./schedule";
import { sharedBases, useSharedBases } from "./shared-bases";
import { allowBlocking, idle, sleep } from "./sync";
import { UnionCache } from "./union-cache";
import { prepareWorkspace } from "./workspace";

/** A range is whole words of every bitmap, and there are about this many. */
const RANGES: u32 = 256;
/** Between two jobs the main thread is seldom away for longer than this many looks. */
const SPINS_BEFORE_SLEEP: u32 = 200_000;

@unmanaged
class Job {
  equation: Equation;
  dirty: Bitmap;
  schedule: Schedule | null;
  sharedBases: Stack;
  memo: MemoTable;
  units: u32;
  collections: u32;
}

const job = changetype<Job>(memory.data(offsetof<Job>(), 64));
/** Odd while a job is open, and one more at each change. */
const phase = memory.data(4, 64);
const DISMISSED: u32 = 0xfffffffe;
const nextUnit = memory.data(4, 64);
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

export function sharedUpdateCount(): u32 {
  return sharedUpdates;
}

function wordsPerRange(size: u32): u32 {
  return (size >> 6) / RANGES + 1;
}

function work(): void {
  if (!ASC_FEATURE_THREADS) return;
  const equation = job.equation;
  const schedule = job.schedule;
  const size = equation.target.size;
  const words = wordsPerRange(size);
  for (let unit = atomic.add<u32>(nextUnit, 1); unit < job.units; unit = atomic.add<u32>(nextUnit, 1)) {
    if (schedule) schedule.settleRun(equation, unit);
    else
      for (let word = unit * words; word < (unit + 1) * words && word << 6 < size; word++)
        settleWord(equation, job.dirty, word);
  }
}

/** Makes this thread's memo stand in front of the team's, which starts empty. */
export function shareMemo(equation: Equation): void {
  if (!job.memo) job.memo = MemoTable.empty();
  job.memo.reset(equation.termCount + 1);
  resetMemo(equation.termCount + 1, job.memo);
}

/** Settles the scheduled components, or with no schedule, the dirty vertices. */
export function settleTogether(equation: Equation, dirty: Bitmap, schedule: Schedule | null): void {
  if (!ASC_FEATURE_THREADS) return;
  const target = equation.target;
  job.equation = equation;
  job.dirty = dirty;
  job.schedule = schedule;
  job.sharedBases = sharedBases;
  job.units = schedule ? schedule.runEnds.length : RANGES;
  job.collections = collections;
  store<u32>(nextUnit, 0);
  target.beginSharing(schedule != null);
  atomic.add<u32>(phase, 1);
  atomic.notify(phase, -1);
  work();
  atomic.add<u32>(phase, 1);
  for (let spins: u32 = 0; atomic.load<u32>(helpersAtWork); ) spins = idle(spins);
  noticeGrowth();
  target.endSharing();
  sharedUpdates++;
}

let collectionsSeen: u32 = 0;

function join(): void {
  noticeGrowth();
  if (collectionsSeen != job.collections) {
    collectionsSeen = job.collections;
    Arena.leaveChunk();
    UnionCache.clear();
  }
  prepareWorkspace(job.equation.target.size);
  useSharedBases(job.sharedBases);
  resetMemo(job.equation.termCount + 1, job.memo);
  work();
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
