// Solves ever larger queries on two threads, until one lasts long enough for its helper to join in.
import { query } from "cfpq";

const SIZES = [12_000, 24_000, 48_000, 96_000, 192_000, 384_000];
/** The graph is many lines of this many vertices, which makes rows heavy enough to share. */
const LINE = 2000;

/** No public call tells of helpers, so this asks the kernels, which count each one as it enters them. */
function watchKernels() {
  let kernels;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, args) {
      const instance = new Instance(...args);
      if (instance.exports.helperCount) kernels = instance.exports;
      return instance;
    },
  });
  return () => kernels?.helperCount() ?? 0;
}

export async function threads() {
  const helperCount = watchKernels();
  const outcome = { helpers: 0, wrong: [], warnings: [] };
  const options = {
    threads: 2,
    backend: "wasm",
    algorithm: "closure",
    onWarning: (warning) => outcome.warnings.push(warning),
    onProgress() {
      outcome.helpers = Math.max(outcome.helpers, helperCount());
    },
  };
  for (const size of SIZES) {
    // On a line, the words of even length join each vertex to every second one after it.
    const edges = Array.from({ length: size }, (_, at) => [at, "a", at + 1]).filter(([, , to]) => to % LINE !== 0);
    const { count } = await query(edges, "S -> S S | a S a | a a", options);
    if (count !== (size / 2) * (LINE / 2 - 1)) outcome.wrong.push({ size, count });
    if (outcome.helpers > 0 || outcome.warnings.length > 0) break;
  }
  return outcome;
}
