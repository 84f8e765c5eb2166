// Helper threads. The main thread opens its job to them and works on it too, so it never waits for one to start.
import { Arena } from "./arena";
import { work } from "./dense";
import { Equation } from "./equation";
import { noticeGrowth } from "./heap";
import { job, nextUnit } from "./job";
import { resetMemo } from "./memo";
import { MemoTable } from "./memo-table";
import { sharedBases, useSharedBases } from "./shared-bases";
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

export function sharedUpdateCount(): u32 {
  return sharedUpdates;
}

/** Makes this thread's memo stand in front of the team's, which starts empty. */
export function shareMemo(equation: Equation): void {
  if (!job.memo) job.memo = MemoTable.empty();
  job.memo.reset(equation.termCount + 1);
  resetMemo(equation.termCount + 1, job.memo);
}

/** Does the job's next unit, and returns whether there was one. */
function claimUnit(): bool {
  const unit = ASC_FEATURE_THREADS ? atomic.add<u32>(nextUnit, 1) : job.units;
  if (unit < job.units) job.doUnit(unit);
  return unit < job.units;
}

/** Works with the helpers until the job is done, or `work` reaches the limit. */
export function workTogether(limit: u64): void {
  if (!ASC_FEATURE_THREADS) return;
  job.sharedBases = sharedBases;
  atomic.add<u32>(phase, 1);
  atomic.notify(phase, -1);
  while (work < limit && claimUnit()) {}
  atomic.add<u32>(phase, 1);
  for (let spins: u32 = 0; atomic.load<u32>(helpersAtWork); ) spins = idle(spins);
  noticeGrowth();
  sharedUpdates++;
}

let collectionsSeen: u32 = 0;

function join(openPhase: u32): void {
  noticeGrowth();
  if (collectionsSeen != job.collections) {
    collectionsSeen = job.collections;
    Arena.leaveChunk();
    UnionCache.clear();
  }
  const equation = job.equation;
  if (equation) {
    prepareWorkspace(equation.target.size);
    useSharedBases(job.sharedBases);
    resetMemo(equation.termCount + 1, job.memo);
  }
  while (ASC_FEATURE_THREADS && atomic.load<u32>(phase) == openPhase && claimUnit()) {}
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
    if (atomic.load<u32>(phase) == seen) join(seen);
    atomic.sub<u32>(helpersAtWork, 1);
  }
}
