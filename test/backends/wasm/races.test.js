// The systems, slices and stops are seeded, but the threads' turns are not: a failure here may take a few runs to repeat.
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { JsBackend } from "../../../src/backends/js/backend.js";
import { RowTable } from "../../../src/backends/row-table.js";
import { copy, product } from "../../../src/backends/system.js";
import { WasmBackend } from "../../../src/backends/wasm/backend.js";
import { Instance, MAX_BYTES } from "../../../src/backends/wasm/instance.js";
import { Monitor } from "../../../src/support/monitor.js";
import { runs } from "../../support/arbitrary.js";
import { growingSystem, OUTPUTS, randomFrom } from "./growing-systems.js";
import { compileStallingKernels } from "./stalling-kernels.js";

let module;
beforeAll(async () => {
  module = await compileStallingKernels();
});

function open(threads) {
  const backend = new WasmBackend(new Instance(module, true, MAX_BYTES), threads);
  onTestFinished(() => backend.close());
  // Collections are now due whenever the rows have grown by half.
  backend.instance.kernels.setMemoryLimit(0);
  // Each collection also moves the outputs' finished rows to the host.
  backend.spill = { above: 0, limit: Infinity };
  return backend;
}

async function startWorkers({ pool }) {
  pool.start(new Monitor());
  while (pool.isArriving) await setTimeout(5);
}

async function textOf(backend, matrix) {
  const table = await backend.read(matrix);
  backend.free(matrix);
  return Array.from({ length: table.size }, (_, from) => `${from}: ${table.row(from)}`).join("\n");
}

async function answersOn(backend, system, monitor = new Monitor()) {
  const { matrices } = await backend.solve(system, OUTPUTS, monitor);
  return Promise.all(matrices.map((matrix) => textOf(backend, matrix)));
}

async function countOn(backend, system, output) {
  const [matrix] = (await backend.solve(system, [output], new Monitor(), { countOnly: true })).matrices;
  const count = await backend.count(matrix);
  backend.free(matrix);
  return count;
}

const NONE = new Uint32Array(0);
const STOP = new Error("stop");

async function solveAndStop(backend, system, slices) {
  let left = slices;
  const monitor = { rounds: 0, due: true, pause: async () => left-- === 0 && Promise.reject(STOP) };
  await answersOn(backend, system, monitor).catch((error) => expect(error).toBe(STOP));
}

const seeds = fc.noShrink(fc.noBias(fc.nat()));

test.each([1, 2, 3, 8])("a pool of %i is exact through short slices, collections and stops", async (threads) => {
  const backend = open(threads);
  const { kernels } = backend.instance;
  await startWorkers(backend);
  const { proceed } = kernels;
  await fc.assert(
    fc.asyncProperty(seeds, async (seed) => {
      const random = randomFrom(seed);
      const system = growingSystem(seed);
      const expected = await answersOn(new JsBackend(), system);
      kernels.shareEveryPass();
      for (const budget of [200, 1_000_000]) {
        kernels.proceed = () => proceed(1 + random(budget));
        await solveAndStop(backend, growingSystem(seed + 1), random(20));
        expect(await answersOn(backend, system)).toEqual(expected);
        for (const output of OUTPUTS)
          expect(await countOn(backend, system, output)).toBe(await countOn(new JsBackend(), system, output));
      }
    }),
    runs(10),
  );
  expect(kernels.sharedSliceCount() > 0).toBe(threads > 1);
});

test("a worker does not take a nonlinear component for a linear one when the main thread finishes it first", async () => {
  const backend = open(3);
  await startWorkers(backend);
  backend.instance.kernels.shareEveryPass();
  // X = E ∪ T·B and T = A·X, on many separate pairs of vertices. A joins each pair in a cycle, and their rows all differ.
  const size = 128;
  const edges = (targetOf) => {
    const from = Uint32Array.from({ length: size }, (_, vertex) => vertex);
    return { kind: "edges", edges: { from, to: from.map(targetOf) } };
  };
  const relations = [
    { kind: "sum", terms: [copy(2), product(1, 4)] },
    { kind: "sum", terms: [product(3, 0)] },
    edges((vertex) => vertex),
    edges((vertex) => (vertex + size / 2) % size),
    edges((vertex) => (vertex % 4 === 3 ? vertex : vertex + 1)),
  ];
  const system = { size, relations };
  const rowsOn = async (its) => textOf(its, (await its.solve(system, [0], new Monitor())).matrices[0]);
  const expected = await rowsOn(new JsBackend());
  for (let turn = 0; turn < 60; turn++) expect((await rowsOn(backend)) === expected).toBe(true);
});

test("rounds go on from any lower bound that is handed back, even one that their operands do not yet imply", async () => {
  const backend = open(1);
  const { kernels } = backend.instance;
  const { proceed } = kernels;
  kernels.proceed = () => proceed(200);
  let handbacks = 0;
  for (let seed = 0; seed < 24; seed++) {
    const [system, random, js] = [growingSystem(seed), randomFrom(seed), new JsBackend()];
    backend.relief = ({ stratum }) => {
      let isDue = true;
      async function someOfTheAnswer() {
        isDue = false;
        handbacks++;
        const tables = [];
        for (const matrix of (await js.solve(system, stratum, new Monitor())).matrices) {
          const whole = await js.read(matrix);
          tables.push(RowTable.of(system.size, (from) => (random(4) ? NONE : whole.row(from).filter(() => random(3)))));
        }
        return { tables, isFinished: false };
      }
      return () => (isDue ? someOfTheAnswer() : undefined);
    };
    expect(await answersOn(backend, system)).toEqual(await answersOn(js, system));
  }
  expect(handbacks).toBeGreaterThan(4);
});

test("an update takes on workers between any two of its slices", () =>
  fc.assert(
    fc.asyncProperty(seeds, async (seed) => {
      const backend = open(3);
      const { kernels } = backend.instance;
      const { proceed } = kernels;
      kernels.proceed = () => proceed(20);
      kernels.shareEveryPass();
      let slices = randomFrom(seed)(60);
      const monitor = { rounds: 0, due: true, pause: async () => slices-- === 0 && startWorkers(backend) };
      const system = growingSystem(seed);
      expect(await answersOn(backend, system, monitor)).toEqual(await answersOn(new JsBackend(), system));
      backend.close();
    }),
    runs(8),
  ));

test("threads that collect the same rows at once keep one copy of each", async () => {
  const backend = open(4);
  const { kernels } = backend.instance;
  await startWorkers(backend);
  // Every word of vertices has the same 64 rows, so the threads meet at each of them.
  const size = 512;
  const pairs = Array.from({ length: size }, (_, from) =>
    Array.from({ length: 9 }, (_, at) => [from, (from % 64) + at]),
  ).flat();
  const edges = { from: Uint32Array.from(pairs, ([from]) => from), to: Uint32Array.from(pairs, ([, to]) => to) };
  const matrix = await backend.fromEdges(size, edges);
  const before = await backend.read(matrix);
  for (let turn = 1; turn <= 200; turn++) {
    kernels.collect();
    expect(kernels.sharedSliceCount()).toBe(turn);
    // A table holds each distinct handle's row once, so a second copy would lengthen it.
    const after = await backend.read(matrix);
    expect(after).toEqual(before);
  }
});
