// The sparse and the dense solver, each against the oracle, and what the sparse one does when it finds no room.
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { product } from "../../../src/backends/system.js";
import { DenseSolver } from "../../../src/backends/webgpu/dense/solver.js";
import { scheduleOf } from "../../../src/backends/webgpu/dense/steps.js";
import { platformDevice } from "../../../src/backends/webgpu/device.js";
import { Gpu } from "../../../src/backends/webgpu/gpu.js";
import { SparseSolver } from "../../../src/backends/webgpu/sparse/solver.js";
import { Monitor } from "../../../src/support/monitor.js";
import { runs } from "../../support/arbitrary.js";
import { altered, cramped, newDevice } from "../../support/devices.js";
import * as plain from "../../support/oracle.js";
import { edgesOf, leastSolution, matrixOf, rowsOf, scattered, strataOf } from "./strata.js";

const solvers = {
  sparse: (gpu, stratum) => new SparseSolver(gpu, stratum, new Monitor()),
  dense: (gpu, stratum) => new DenseSolver(gpu, stratum, scheduleOf(stratum), new Monitor()),
};

async function open(device) {
  const gpu = new Gpu(device ?? (await platformDevice()));
  onTestFinished(() => gpu.close());
  return gpu;
}

async function valuesAfter(solver, stratum, advance) {
  await advance();
  const values = await solver.read([...stratum.equations.keys()]);
  solver.release();
  return values;
}

async function solved(gpu, name, stratum, work = 2 ** 28) {
  const solver = solvers[name](gpu, stratum);
  const finish = async () => (await solver.advance(6, work)).isSolved || finish();
  return (await valuesAfter(solver, stratum, finish)).map(rowsOf);
}

const stratumOf = (size, known, ...equations) => ({
  size,
  known: new Map(known.map((pairs, relation) => [relation, matrixOf(size, pairs)])),
  equations: new Map(equations.map((operations, at) => [known.length + at, operations])),
});
const range = (length, make) => Array.from({ length }, (_, at) => make(at));
const copy = (source) => ({ kind: "copy", source });

describe.each([
  ["sparse", "dense"],
  ["dense", "sparse"],
])("the %s solver", (name, other) => {
  const strata = fc.constantFrom(1, 33, 70, 140).chain(strataOf);

  test("finds the least solution of any stratum", async () => {
    const gpu = await open();
    const agrees = async (stratum) => {
      expect(await solved(gpu, name, stratum)).toEqual(leastSolution(stratum));
    };
    await fc.assert(fc.asyncProperty(strata, agrees), runs(15));
  });

  test(`goes on from wherever the ${other} one stops`, async () => {
    const gpu = await open();
    async function agrees(stratum, rounds) {
      const first = solvers[other](gpu, stratum);
      const bounds = await valuesAfter(first, stratum, () => first.advance(rounds, 2 ** 28));
      const known = new Map([...stratum.known, ...bounds.map((value, at) => [3 + at, value])]);
      expect(await solved(gpu, name, { ...stratum, known })).toEqual(leastSolution(stratum));
    }
    await fc.assert(fc.asyncProperty(strata, fc.integer({ min: 1, max: 4 }), agrees), runs(5));
  });

  test("joins a hub's brackets on their index, however many share one", async () => {
    const opening = edgesOf(range(300, (at) => [at, 0, at % 3]));
    const close = edgesOf(range(280, (at) => [at % 2, at, at % 4]));
    const stratum = stratumOf(300, [[[0, 1]]], [{ kind: "bracket", open: opening, inner: 0, close }]);
    expect(await solved(await open(), name, stratum)).toEqual(leastSolution(stratum));
  });
});

test("the dense solver gathers along more edges than one invocation takes", async () => {
  const stratum = stratumOf(1100, [range(1100, (at) => [7, at]), scattered(1100, 900, 1)], [product(0, 1)]);
  expect(await solved(await open(), "dense", stratum)).toEqual(leastSolution(stratum));
});

test("the sparse solver reads rows that take several teams", async () => {
  const size = 8300;
  const spread = range(260, (at) => size - 1 - 31 * at);
  const hubs = spread.flatMap((vertex) => [
    [7, vertex],
    [vertex, 9],
  ]);
  const near = range(32, (row) => spread.map((vertex) => [row, vertex - (row % 4)])).flat();
  const few = [
    [9, 7],
    [3, 7],
    [9, size - 1],
  ];
  const stratum = stratumOf(size, [hubs, few, near], [copy(1), product(0, 3)], [product(1, 0)], [product(1, 2)]);
  expect(await solved(await open(), "sparse", stratum)).toEqual(leastSolution(stratum));
});

describe("the sparse solver loses nothing", () => {
  test("when its cells run out, and its lists are short", async () => {
    const device = cramped(await platformDevice(), { bindingBytes: 2 ** 22, groups: 128 });
    const pairs = scattered(2000, 2500, 7);
    const growing = stratumOf(2000, [pairs], [copy(0), product(0, 1)], [copy(0), product(0, 2)]);
    const closure = plain.closure(plain.fromPairs(2000, pairs));
    expect(await solved(await open(device), "sparse", growing)).toEqual([closure, closure]);
  });

  test("when exchanges fail for no reason, as WGSL allows", async () => {
    const real = await newDevice();
    const flaky = `struct Exchange { old_value: u32, exchanged: bool }
      fn flaky(cell: u32, key: u32) -> Exchange {
        if (key % 3u == 0u) { return Exchange(atomicLoad(&keys[cell]), false); }
        let real = atomicCompareExchangeWeak(&keys[cell], 0u, key);
        return Exchange(real.old_value, real.exchanged);
      }`;
    let patched = 0;
    const patch = (code) =>
      code.replace(/atomicCompareExchangeWeak\(&keys\[(.*?)\], 0u,/, (_, cell) => ++patched && `flaky(${cell},`);
    const device = altered(real, {
      createShaderModule: ({ code }) =>
        real.createShaderModule({ code: code.includes("Weak") ? patch(code) + flaky : code }),
    });
    const stratum = stratumOf(700, [scattered(700, 700, 3)], [copy(0), product(0, 1)]);
    expect(await solved(await open(device), "sparse", stratum)).toEqual(leastSolution(stratum));
    expect(patched).toBeGreaterThan(0);
  });

  test("when a round may have almost no work", async () => {
    const wide = range(4, (row) => range(40, (at) => [row, 32 * at + row])).flat();
    const stratum = stratumOf(1300, [range(40, (at) => [at, at % 4]), wide], [product(0, 1)]);
    expect(await solved(await open(), "sparse", stratum, 500)).toEqual(leastSolution(stratum));
  });

  test("when hundreds of rules read one relation", async () => {
    const sources = range(300, (at) => [[at, 300 + (at % 2)]]);
    const operations = [copy(0), ...sources.map((_, at) => product(at + 1, 301))];
    const stratum = stratumOf(
      302,
      [
        [
          [300, 5],
          [301, 6],
        ],
        ...sources,
      ],
      operations,
    );
    expect(await solved(await open(), "sparse", stratum)).toEqual(leastSolution(stratum));
  });
});
