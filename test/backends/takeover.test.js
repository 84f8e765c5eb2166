// `auto`'s trial of a GPU, on a clock that only the backends move. The "GPU" is the js backend, except in the last test.
import { expect, onTestFinished, test, vi } from "vitest";
import { closure } from "../../src/algorithms/closure/closure.js";
import { FIRST_TRIAL_MS, GpuWatch, realSurroundings } from "../../src/backends/hybrid/watch.js";
import { JsBackend } from "../../src/backends/js/backend.js";
import { WasmBackend } from "../../src/backends/wasm/backend.js";
import { WebGpuBackend } from "../../src/backends/webgpu/backend.js";
import { parseGrammar, parseGraph } from "../../src/index.js";
import { CfpqError } from "../../src/support/errors.js";
import { Monitor } from "../../src/support/monitor.js";
import { twoCycles } from "../support/graphs.js";

// Two coprime cycles pair every vertex of one with every vertex of the other, a few pairs in each of many rounds. The
// grammar is not one bracket, so it is not squared, and its last rule reads the stratum from above.
const [A, B] = [151, 150];
const GRAMMAR = "T -> S S?\nS -> a U | a b\nU -> S b | U c S";
const graph = await parseGraph([...twoCycles(A, B), ["x", "c", "y"]]);
const problem = { graph, grammar: parseGrammar(GRAMMAR) };
const rowsOf = ({ relation }) => Array.from({ length: relation.size }, (_, from) => relation.row(from).join());
const expected = rowsOf(await closure(problem, { backend: async () => new JsBackend(), monitor: new Monitor() }));

/** A slice of WebAssembly's rounds takes `sliceMs`, and `gpuOf` gets a function that moves the clock on. */
async function solveWith(gpuOf, sliceMs = 100) {
  const run = { ms: 0, slices: 0, opened: 0, warnings: [] };
  const monitor = new Monitor({ onWarning: (warning) => run.warnings.push(warning) });
  const wasm = await WasmBackend.open({ threads: 1 });
  const { kernels } = wasm.instance;
  const { proceed } = kernels;
  let isInRounds = false;
  const slices = vi.spyOn(kernels, "proceed").mockImplementation(() => {
    run.ms += isInRounds ? sliceMs : 0;
    run.slices += Number(isInRounds);
    return proceed(1000);
  });
  const openGpu = async () => {
    run.opened++;
    return gpuOf((ms) => (run.ms += ms));
  };
  const watch = new GpuWatch({ now: () => run.ms, openGpu }, monitor);
  wasm.relief = (underway) => {
    isInRounds = true;
    return watch.watch(underway);
  };
  try {
    const solution = await closure(problem, { backend: async () => wasm, monitor });
    expect(rowsOf(solution)).toEqual(expected);
    return { ...run, gpuStrata: watch.gpuStrata };
  } finally {
    slices.mockRestore();
    wasm.close();
  }
}

/** Each leg makes `pauses` pauses, `ms` apart, and does a little work. Leg `lostAt` fails, and leg `slowAt` crawls. */
const fakeGpu =
  ({ ms, pauses = 1, lostAt, slowAt }) =>
  (wait) => {
    const gpu = new JsBackend();
    const solve = gpu.solve.bind(gpu);
    let legs = 0;
    gpu.solve = async (system, outputs, monitor, { budget }) => {
      if (++legs === lostAt) throw new CfpqError("device", "the WebGPU device was lost");
      for (let pause = 0; pause < pauses; pause++) {
        wait(legs === slowAt ? 1e6 * ms : ms);
        if (monitor.due) await monitor.pause();
      }
      return solve(system, outputs, monitor, { budget: budget / 4 });
    };
    return gpu;
  };

const alone = await solveWith(() => undefined);

test("with no GPU, one is looked for once, and nothing else changes", () => {
  expect(alone.ms).toBeGreaterThan(4 * FIRST_TRIAL_MS);
  expect(alone).toMatchObject({ opened: 1, gpuStrata: 0, warnings: [], ms: 100 * alone.slices });
});

test("a stratum that ends soon looks for none", async () => {
  expect(await solveWith(fakeGpu({ ms: 1 }), 0.01)).toMatchObject({ opened: 0, slices: alone.slices });
});

test("a fast GPU takes over", async () => {
  const run = await solveWith(fakeGpu({ ms: 1 }));
  expect(run).toMatchObject({ opened: 1, gpuStrata: 1, warnings: [] });
  expect(run.ms).toBeLessThan(alone.ms / 2);
});

test.each([
  ["that never ends a leg", { ms: 1, pauses: 1e7 }],
  ["whose legs end too late", { ms: 1, pauses: 20_000 }],
])("a slow GPU %s costs at most a tenth more", async (_, pace) => {
  const run = await solveWith(fakeGpu(pace));
  expect(run).toMatchObject({ gpuStrata: 0, warnings: [], slices: alone.slices });
  expect(run.opened).toBeGreaterThan(1);
  expect(run.ms).toBeGreaterThan(alone.ms);
  expect(run.ms).toBeLessThanOrEqual(1.1 * alone.ms);
});

// Starting again from a lower bound costs WebAssembly a round over all of it, which three whole legs repay.
test.each([1, 4])("a GPU that is lost in leg %i changes no answer, and what it had found is kept", async (lostAt) => {
  const run = await solveWith(fakeGpu({ ms: 1, lostAt }));
  expect(run).toMatchObject({ opened: 1, gpuStrata: 0, warnings: [expect.stringContaining("device was lost")] });
  expect(run.slices < alone.slices).toBe(lostAt > 1);
});

test("a GPU that takes over and then falls behind hands its pairs back", async () => {
  const gpus = [fakeGpu({ ms: 1, slowAt: 3 })];
  const run = await solveWith((wait) => gpus.pop()?.(wait));
  expect(run).toMatchObject({ gpuStrata: 0, warnings: [] });
  expect(run.slices).toBeLessThan(alone.slices);
});

test("the shaders finish a stratum from WebAssembly's state, but a software adapter is never chosen", async () => {
  const gpu = await WebGpuBackend.open();
  onTestFinished(() => gpu.close());
  // Late in the solve, so that few rounds are left for the software adapter.
  expect((await solveWith(() => gpu, FIRST_TRIAL_MS / (0.9 * alone.slices))).gpuStrata).toBe(1);
  expect(await realSurroundings({}).openGpu()).toBeUndefined();
});
