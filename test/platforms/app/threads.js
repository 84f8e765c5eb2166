// Solves ever larger queries on two threads, until the helper has done some of one. Helpers are started by an amount of
// work, so only the time that one takes to arrive is left to the machine, and that is what the larger sizes are for.
import { query } from "cfpq";

const SIZES = [4000, 16_000, 24_000, 32_000, 48_000, 64_000, 64_000];

/** No public call tells of helpers, so this asks the kernels, which count them and the updates that they share. */
function watchKernels() {
  let kernels;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      const instance = new Instance(...args);
      if (instance.exports.workerCount) kernels = instance.exports;
      return instance;
    },
  });
  return () => (kernels.sharedSliceCount() > 0 ? kernels.workerCount() : 0);
}

export async function threads() {
  const helpersThatWorked = watchKernels();
  const outcome = { helpers: 0, wrong: [], warnings: [] };
  const options = {
    threads: 2,
    backend: "wasm",
    algorithm: "closure",
    onWarning: (warning) => outcome.warnings.push(warning),
  };
  for (const size of SIZES) {
    // On a line, the words of even length join each vertex to every second one after it.
    const edges = Array.from({ length: size - 1 }, (_, at) => [at, "a", at + 1]);
    const { count } = await query(edges, "S -> S S | a S a | a a", options);
    if (count !== (size / 2) * (size / 2 - 1)) outcome.wrong.push({ size, count });
    outcome.helpers = helpersThatWorked();
    if (outcome.helpers > 0 || outcome.warnings.length > 0) break;
  }
  return outcome;
}
