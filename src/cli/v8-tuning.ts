// Settings for a process that is ours alone. The library leaves its host's settings as they are.

/**
 * V8 recompiles a WebAssembly function once it has run about 2 million bytes of code. Recompiling all the kernels takes
 * longer than most solves, and gains a third, so here a function must first run for about as long as its own
 * recompilation. On the race's cases, 2, 8 and 200 million were each slower.
 */
const TIERING_BUDGET = 30_000_000;

/** Call it late: Node's built-in modules lose their code cache once a flag has changed. */
export function tuneV8(): void {
  // A query calls most kernels, and compiling them together is quicker than one by one.
  // Node 22 and later have a large budget already. This file can go when Node 20 does.
  if (process.versions.v8.startsWith("11."))
    process
      .getBuiltinModule?.("node:v8")
      .setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET} --no-wasm-lazy-compilation`);
}
