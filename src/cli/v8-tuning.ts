// Settings for a process that is ours alone. The library leaves its host's settings as they are.

/**
 * V8 recompiles a WebAssembly function once it has run about 2 million bytes of code. Recompiling all the kernels takes
 * longer than most solves, and gains a third, so here a function must first run for about as long as its own
 * recompilation. Measured with bench/targets.mjs.
 */
const TIERING_BUDGET = 30_000_000;

/** Call it late: Node's built-in modules lose their code cache once a flag has changed. */
export function tuneV8(): void {
  // V8 complains aloud of a flag that it does not know, and this one is known to be in versions 11 to 13.
  if (/^1[123]\./.test(process.versions.v8) && !process.versions.deno)
    process.getBuiltinModule?.("node:v8").setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
}
