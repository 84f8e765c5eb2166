// Living under a cap on virtual memory (`ulimit -v`), as jobs on many clusters do. V8 reserves about 10 GiB of addresses
// for each WebAssembly memory, however small, and aborts the process if a new thread's reservations fail.

/** For `new Worker` in Node. By default each thread reserves 512 MiB of addresses for compiled JavaScript. */
export const THREAD_LIMITS = { codeRangeSizeMb: 64 } as const;
/** A thread's code range, stack and malloc arena take about 200 MiB of addresses. The rest is for its heap. */
const THREAD_BYTES = 384 * 2 ** 20;
/** The calling thread's heap must be able to grow too, and Node's own threads take malloc arenas as they wake. */
const CALLER_BYTES = 512 * 2 ** 20;

/** The addresses that this process may still take, in bytes. Only Linux tells, and Deno would ask for permission. */
function freeAddresses(): number {
  const fs = "Deno" in globalThis ? undefined : globalThis.process?.getBuiltinModule?.("node:fs");
  try {
    const cap = fs?.readFileSync("/proc/self/limits", "latin1").match(/^Max address space +(\d+)/m);
    const taken = cap && fs?.readFileSync("/proc/self/status", "latin1").match(/^VmSize:\s+(\d+) kB/m);
    return cap && taken ? Number(cap[1]) - 1024 * Number(taken[1]) : Infinity;
  } catch {
    return Infinity;
  }
}

/** How many of the `wanted` new threads can start safely. */
export const threadsThatFit = (wanted: number): number =>
  Math.max(0, Math.min(wanted, Math.floor((freeAddresses() - CALLER_BYTES) / THREAD_BYTES)));

const kept = new Set<Spare<unknown>>();
let isScarce = false;

/** Holds an idle WebAssembly instance for its next use, unless the solver needs its addresses first. */
export class Spare<T> {
  #instance: T | undefined;

  keep(instance: T): void {
    this.#instance = instance;
    kept.add(this);
  }

  /** An instance that does not suit is dropped. */
  take(suits?: (instance: T) => boolean): T | undefined {
    const instance = this.#instance;
    this.#instance = undefined;
    return instance && suits?.(instance) === false ? undefined : instance;
  }
}

/** Lets go of every idle instance. The runtime collects them before it refuses another memory. */
export function noteScarcity(): void {
  isScarce = true;
  for (const spare of kept) spare.take();
}

/**
 * Instantiates a module that only saves time. Undefined where WebAssembly is missing or forbidden, and once any memory has
 * been refused: each refusal costs several full garbage collections, and what addresses there are go to the solver.
 */
export function optionalInstance<T>(instantiate: () => T): T | undefined {
  try {
    return isScarce ? undefined : instantiate();
  } catch (error) {
    if (error instanceof RangeError) isScarce = true;
    return undefined;
  }
}
