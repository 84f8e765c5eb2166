// What threads need to share one memory. In the build without threads, all of this compiles to nothing.
//
// Each thread has its own instance of the module, so one rule says whose any state is:
//   a module's variables, and what they allocate   belong to one thread: its work counter, scratch rows, memo and search
//   static memory (`memory.data`)                  is shared: the heap, the arena, the interned bases, the pool's job
// Matrices and equations are shared too, since the job points at them. Only the main thread makes, frees or moves them.
// Static memory must start as zeros, which the optimiser leaves out of the module: each worker would write them again.

const SPINS_BEFORE_NAP: u32 = 100_000;
const NAP_NS: i64 = 50_000;

/** Nonzero once any thread has stopped in mid-kernel. The host reads it, and drops the instance. */
export const failure = memory.data(4, 64);
const OUT_OF_MEMORY: u32 = 1;
const CRASHED: u32 = 2;
const neverWoken = memory.data(4, 64);

/** A browser's main thread may not. */
let mayBlock = false;

export function allowBlocking(): void {
  mayBlock = true;
}

export function failureAddress(): usize {
  return failure;
}

export function outOfMemory(): void {
  store<u32>(failure, OUT_OF_MEMORY);
  unreachable();
}

/** A worker's host calls this when it is thrown out of a kernel, so that no one waits for it. */
export function abandon(): void {
  if (!load<u32>(failure)) store<u32>(failure, CRASHED);
}

/**
 * Sleeps while a word has this value. In Node 20, the baseline compiler's code for `atomic.wait` corrupts the locals
 * of the function around it, which gave wrong answers. This is a variable so that the optimiser cannot inline it.
 */
export const sleep = (address: usize, value: u32, timeoutNs: i64): void => {
  if (ASC_FEATURE_THREADS) atomic.wait<i32>(address, value, timeoutNs);
};

/** One turn of a busy wait. Takes and returns the number of turns so far. */
export function idle(spins: u32): u32 {
  if (ASC_FEATURE_THREADS && spins >= SPINS_BEFORE_NAP) {
    if (atomic.load<u32>(failure)) unreachable();
    // The thread that is waited for may need this core.
    if (mayBlock) sleep(neverWoken, 0, NAP_NS);
    return spins;
  }
  return spins + 1;
}

export class Lock {
  @inline
  static acquire(lock: usize): void {
    if (ASC_FEATURE_THREADS)
      for (let spins: u32 = 0; atomic.load<u32>(lock) || atomic.xchg<u32>(lock, 1); ) spins = idle(spins);
  }

  @inline
  static release(lock: usize): void {
    if (ASC_FEATURE_THREADS) atomic.store<u32>(lock, 0);
  }
}
