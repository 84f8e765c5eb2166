import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { closure } from "../../../src/algorithms/closure/closure.js";
import { JsBackend } from "../../../src/backends/js/backend.js";
import { WasmBackend } from "../../../src/backends/wasm/backend.js";
import { Instance, MAX_BYTES } from "../../../src/backends/wasm/instance.js";
import { parseGrammar, parseGraph } from "../../../src/index.js";
import { Monitor } from "../../../src/support/monitor.js";
import { grammars, graphsOf, runs, textOf } from "../../support/arbitrary.js";
import { line } from "../../support/graphs.js";
import { tickBy } from "../../support/pauses.js";

// Keeps the kernels in V8's baseline compiler, whose fault wasm/sync.ts works around, and leaves more time for races.
setFlagsFromString("--wasm-tiering-budget=2000000000");

const ALIASES = "S -> (M? ^a)* (M | ^x_i S x_i)? (a M?)*\nM -> ^b S b";

async function backendWithWorkers(options) {
  const backend = await WasmBackend.open(options);
  onTestFinished(() => backend.close());
  backend.pool.start(new Monitor());
  while (backend.pool.isArriving) await setTimeout(5);
  expect(backend.instance.kernels.workerCount()).toBe(options.threads - 1);
  backend.instance.kernels.shareEveryPass();
  return backend;
}

async function rowsOn(backend, edges, text) {
  const problem = { graph: await parseGraph(edges), grammar: parseGrammar(text) };
  const { relation } = await closure(problem, { backend: async () => backend, monitor: new Monitor() });
  return Array.from({ length: relation.size }, (_, from) => relation.row(from).join()).join("\n");
}

const [largeGraph] = fc.sample(graphsOf(4000, 8000, 8000), 1);

test.each([2, 4])("%i threads give the reference backend's answers", async (threads) => {
  const backend = await backendWithWorkers({ threads });
  await fc.assert(
    fc.asyncProperty(
      graphsOf(300, 900, 300),
      fc.oneof(grammars.map(textOf), fc.constant(ALIASES)),
      async (edges, text) => {
        expect(await rowsOn(backend, edges, text)).toBe(await rowsOn(new JsBackend(), edges, text));
      },
    ),
    runs(15),
  );
  expect(backend.instance.kernels.sharedSliceCount()).toBeGreaterThan(15);
});

test("threads, one thread and the build without shared memory agree, through collections and above 2 GiB", async () => {
  const expected = await rowsOn(new WasmBackend(await Instance.create(MAX_BYTES, false), 1), largeGraph, ALIASES);
  const backend = await backendWithWorkers({ threads: 3 });
  backend.instance.kernels.allocateWords(2 ** 29);
  for (let turn = 0; turn < 4; turn++) {
    expect((await rowsOn(backend, largeGraph, ALIASES)) === expected).toBe(true);
    backend.instance.kernels.collect();
  }
});

test("running out of memory on any thread is one clear error", async () => {
  const backend = await backendWithWorkers({ threads: 3, memoryLimit: 2 ** 21 });
  await expect(rowsOn(backend, largeGraph, ALIASES)).rejects.toMatchObject({ code: "out-of-memory" });
});

test("workers are started by the work done, whatever the clock says", async () => {
  tickBy(0);
  const startsWorkers = async (length) => {
    const backend = await WasmBackend.open({ threads: 2 });
    onTestFinished(() => backend.close());
    const problem = {
      graph: await parseGraph(line("a".repeat(length))),
      grammar: parseGrammar("S -> S S | a S a | a a"),
    };
    await closure(problem, { backend: async () => backend, monitor: new Monitor(), countOnly: true });
    return backend.pool.hasStarted;
  };
  expect(await startsWorkers(1000)).toBe(false);
  expect(await startsWorkers(16_000)).toBe(true);
});

test("threads that cannot be had get one warning, however small the query", async () => {
  const warnings = [];
  const backend = new WasmBackend(await Instance.create(MAX_BYTES, false), 2);
  const problem = { graph: await parseGraph(line("aaa")), grammar: parseGrammar("S -> a+") };
  await closure(problem, {
    backend: async () => backend,
    monitor: new Monitor({ onWarning: (it) => warnings.push(it) }),
  });
  expect(warnings).toEqual([expect.stringContaining("cross-origin isolated")]);
});
