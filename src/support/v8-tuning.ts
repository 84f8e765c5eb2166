// Settings for a process that is ours alone, as the command's is. The library leaves its host's settings as they are.
// Node 22 and later have a large budget already, so this file can go when Node 20 does.

/**
 * V8 recompiles a WebAssembly function once it has run about 2 million bytes of code. Recompiling all the kernels takes
 * longer than most solves, and gains a third, so here a function must first run for about as long as its own
 * recompilation. On the race's cases, 30 and 70 million did about as well, and 10 and 200 million worse. A query also
 * calls most kernels, and compiling them together is quicker than one by one.
 *
 * JavaScript likewise waits ten times as long as usual, since Node cannot exit while a function is being optimised. That
 * saves a tenth of a process of 50 ms, and longer ones take the same time within the noise.
 */
const TUNED = "--wasm-tiering-budget=50000000 --no-wasm-lazy-compilation --ticks-before-optimization=30";
const DEFAULT_BUDGET = "--wasm-tiering-budget=1800000";
const DEFAULTS = `${DEFAULT_BUDGET} --wasm-lazy-compilation --ticks-before-optimization=3`;

let v8: { setFlagsFromString(flags: string): void } | undefined;

/** Call it late: Node's built-in modules lose their code cache while a flag is changed. */
export function tuneV8(): void {
  if (process.versions.v8.startsWith("11.")) v8 = process.getBuiltinModule?.("node:v8");
  v8?.setFlagsFromString(TUNED);
}

/** With this many edges, a solve outlasts the recompilation, and the generated families take a tenth less if it is early. */
const MANY_EDGES = 2 ** 18;

/** Call it before the kernels are compiled. */
export function tuneV8ForGraph(edgeCount: number): void {
  if (edgeCount >= MANY_EDGES) v8?.setFlagsFromString(DEFAULT_BUDGET);
}

/** Undoes `tuneV8`, if it was called. Without that code cache, a thread takes three times as long to start. */
export function untuneV8(): void {
  v8?.setFlagsFromString(DEFAULTS);
}
