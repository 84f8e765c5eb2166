// Under `auto`, when a product goes to the GPU. The shaders are real. The speeds are made up, so that small graphs will do.
import fc from "fast-check";
import { beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { gpuWins, IDEAL } from "../../src/backends/hybrid/cost.js";
import { productMs, wasmMs } from "../../src/backends/hybrid/workload.js";
import { platformDevice } from "../../src/backends/webgpu/device.js";
import { timingOf } from "../../src/backends/webgpu/timing.js";
import { explain, query } from "../../src/index.js";
import { grammars, graphsOf, runs, textOf } from "../support/arbitrary.js";
import { intercepted, named } from "../support/devices.js";
import { line } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";

vi.mock("../../src/backends/webgpu/timing.js");
vi.mock("../../src/backends/hybrid/workload.js", { spy: true });

const FAST = { latencyMs: 1, workPerMs: 1e9 };
const SLOW = { latencyMs: 1e9, workPerMs: 1e-3 };
const [edges] = fc.sample(graphsOf(70, 400, 400), { numRuns: 1, seed: 1 });
const grammar = { S: ["seq", "a", ["*", "c"], "b", "a"] };

beforeEach(() => {
  vi.resetAllMocks();
});

/** Solves the one query, checks its answer, and tells what happened. */
async function outcome(options) {
  const warnings = [];
  const result = await query(edges, textOf(grammar), { onWarning: (message) => warnings.push(message), ...options });
  expect(pairsOf(result)).toEqual(oracle(edges, grammar));
  expect(result.backend).toBe("wasm");
  return { gpuProducts: result.details?.gpuProducts ?? 0, warnings };
}

test("a small query does not so much as look at the device", async () => {
  const untouchable = new Proxy({}, { get: () => expect.unreachable() });
  const device = { limits: untouchable, queue: untouchable, lost: untouchable, adapterInfo: untouchable };
  expect(await outcome({ device })).toEqual({ gpuProducts: 0, warnings: [] });
  expect((await explain(edges, textOf(grammar), { device })).reasons.gpu).toMatch(/^not started/);
});

describe("where WebAssembly would be slow", () => {
  beforeEach(() => {
    productMs.mockReturnValue(1e4);
    wasmMs.mockReturnValue(1e4);
    timingOf.mockResolvedValue(FAST);
  });
  // One device serves them all, because a software adapter takes seconds to compile the dense kernel.
  const onSubmit = vi.fn((submit) => submit());
  let device;
  beforeAll(async () => {
    device = intercepted(named(await platformDevice(), "Test GPU"), (_, submit) => onSubmit(submit));
  });

  test("a fast GPU takes the products, and explain says so", async () => {
    const { gpuProducts, warnings } = await outcome({ device });
    expect([gpuProducts > 1, warnings]).toEqual([true, []]);
    expect((await explain(edges, textOf(grammar), { device })).reasons.gpu).toMatch(/^Test GPU, timed at/);
  });

  test("random queries, solved in stages, agree with the oracle", async () => {
    await fc.assert(
      fc.asyncProperty(graphsOf(20, 90, 30), grammars, async (graph, rules) => {
        const result = await query(graph, textOf(rules), { device, algorithm: "closure" });
        expect(pairsOf(result).join()).toBe(oracle(graph, rules).join());
      }),
      runs(25),
    );
  });

  test.each(["grid", "sign-closure"])("%s sends its products too, though the edges are few", async (algorithm) => {
    productMs.mockImplementation((_size, pairs) => (pairs === 7 ? 0 : 1e4));
    const result = await query(line("aaabbba"), "S -> (a S b)*", { algorithm, device });
    expect([result.count, result.details.gpuProducts > 0]).toEqual([8 + 3, true]);
  });

  test("a slow GPU takes none", async () => {
    timingOf.mockResolvedValue(SLOW);
    expect(await outcome({ device })).toEqual({ gpuProducts: 0, warnings: [] });
  });

  test("nor does any when wasm was asked for", async () => {
    expect(await outcome({ device, backend: "wasm" })).toEqual({ gpuProducts: 0, warnings: [] });
  });

  test.each([
    ["Unnamed", true],
    ["llvmpipe (LLVM 15.0.6, 256 bits)", false],
    ["SwiftShader driver 5.0.0", false],
    ["Microsoft Basic Render Driver", false],
  ])("the software adapter %s is never timed or used", async (name, isFallback) => {
    const software = { device: named(await platformDevice(), name, isFallback) };
    expect(await outcome(software)).toEqual({ gpuProducts: 0, warnings: [] });
    expect((await explain(edges, textOf(grammar), software)).reasons.gpu).toContain(`${name}, runs on the CPU`);
    expect(timingOf).not.toHaveBeenCalled();
  });

  test("a device lost in mid-solve leaves the rest to WebAssembly, with one warning", async () => {
    onSubmit.mockImplementation((submit) => (onSubmit.mock.calls.length === 4 ? device.destroy() : submit()));
    expect(await outcome({ device })).toEqual({
      gpuProducts: 1,
      warnings: [expect.stringMatching(/goes on in WebAssembly.*was lost/)],
    });
  });
});

describe("the cost model", () => {
  /** What the model sees of squaring a matrix with so many distinct rows, of so many columns each. */
  function square(size, distinct, population) {
    const table = { size, lengthOfHandle: () => population };
    const handles = new Set(Array.from({ length: distinct }, (_, row) => row + 1));
    const shape = { rows: distinct, innerWords: size / 32, columnWords: size / 32 };
    return { left: table, right: table, leftRows: handles, rightRows: handles, shape };
  }
  const alone = { threads: 1 };

  test("favours a fast GPU for distinct dense rows, unless memory is short or threads are many", () => {
    const product = square(32768, 32768, 8000);
    expect([gpuWins(product, FAST, alone), gpuWins(product, SLOW, alone)]).toEqual([true, false]);
    expect(gpuWins(product, FAST, { ...alone, memoryLimit: 2 ** 20 })).toBe(false);
    expect(gpuWins(product, FAST, { threads: 16 })).toBe(false);
  });

  test("favours no GPU for sparse rows, equal rows, or few rows", () => {
    for (const product of [square(32768, 32768, 100), square(32768, 16, 8000), square(4096, 4096, 1000)])
      expect(gpuWins(product, IDEAL, alone)).toBe(false);
  });
});
