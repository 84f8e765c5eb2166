import Benchmark from "benchmark";

/** A sample repeats its call until it has lasted this long: thousands of times the clock's resolution. */
const SAMPLE_SECONDS = 0.02;

/** Times an async function: `minSamples` samples, then more for `sampleMs`. Resolves to each one's ms a call. */
export function sample(call, { minSamples, sampleMs }) {
  return new Promise((resolve, reject) => {
    new Benchmark({
      defer: true,
      fn: (deferred) => call().then(() => deferred.resolve(), reject),
      minSamples,
      minTime: SAMPLE_SECONDS,
      maxTime: sampleMs / 1000,
      onComplete: ({ target }) => resolve(target.stats.sample.map((seconds) => 1000 * seconds)),
    }).run();
  });
}
