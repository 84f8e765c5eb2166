// What a solve asks of the device, in counts that do not depend on its speed.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { RowTable } from "../../../src/backends/row-table.js";
import { copy, product } from "../../../src/backends/system.js";
import { WebGpuBackend } from "../../../src/backends/webgpu/backend.js";
import { DenseSolver } from "../../../src/backends/webgpu/dense/solver.js";
import { levelsOf } from "../../../src/backends/webgpu/levels.js";
import { renumbered } from "../../../src/backends/webgpu/numbering.js";
import { SparseSolver } from "../../../src/backends/webgpu/sparse/solver.js";
import { WordMatrix } from "../../../src/backends/webgpu/words.js";
import { firstVertices } from "../../../src/graph/edges.js";
import { query } from "../../../src/index.js";
import { Monitor } from "../../../src/support/monitor.js";
import { cycle } from "../../support/graphs.js";
import * as plain from "../../support/oracle.js";
import { edgesOf, matrixOf, scattered } from "./strata.js";

const path = (length) => Array.from({ length }, (_, at) => [at, at + 1]);
const sum = (...terms) => ({ kind: "sum", terms });
/** Relation 1 is X = E ∪ X·E, which takes a round for each step. */
const stepwise = (size, pairs) => ({
  size,
  relations: [{ kind: "edges", edges: edgesOf(pairs) }, sum(copy(0), product(1, 0))],
});

async function open() {
  const backend = await WebGpuBackend.open();
  onTestFinished(() => backend.close());
  return backend;
}

async function expectRows(backend, matrix, rows) {
  const table = await backend.read(matrix);
  expect(rows.map((_, from) => table.row(from).join())).toEqual(rows.map((row) => plain.columnsOf(row).join()));
}

test("the rounds between readbacks grow, even if a readback takes 100 ms", async () => {
  const [backend, monitor] = [await open(), new Monitor()];
  const read = backend.gpu.read.bind(backend.gpu);
  backend.gpu.read = (...given) => new Promise((resume) => setTimeout(resume, 100)).then(() => read(...given));
  const { matrices } = await backend.solve(stepwise(241, path(240)), [1], monitor);
  expect(await backend.count(matrices[0])).toBe((240 * 241) / 2);
  const { dispatches, submits, readbacks } = backend.details;
  expect(monitor.rounds).toBeGreaterThanOrEqual(240);
  expect(readbacks).toBeLessThanOrEqual(9);
  expect(submits).toBeLessThanOrEqual(2 * readbacks);
  expect(dispatches).toBeGreaterThan(monitor.rounds);
});

test("a closure over a long cycle takes a few rounds, and its result reports the traffic", async () => {
  const { count, rounds, details } = await query(cycle(500, "a"), "S -> a S | a", { backend: "webgpu" });
  expect(count).toBe(500 ** 2);
  expect(rounds).toBeLessThan(16);
  expect(Object.keys(details)).toEqual(["dispatches", "submits", "readbacks"]);
});

test("a solve stops on its budget, and another goes on from its present state", async () => {
  const backend = await open();
  const system = stepwise(61, path(60));
  const first = await backend.solve(system, [1], new Monitor(), { budget: 35_000 });
  const [matrix] = first.matrices;
  expect(first.isFinished).toBe(false);
  expect(await backend.count(matrix)).toBeGreaterThan(60);

  const monitor = new Monitor();
  const relations = [system.relations[0], sum(copy(2), ...system.relations[1].terms), { kind: "matrix", matrix }];
  const second = await backend.solve({ ...system, relations }, [1], monitor);
  expect([second.isFinished, monitor.rounds < 50]).toEqual([true, true]);
  await expectRows(backend, second.matrices[0], plain.closure(plain.fromPairs(61, path(60))));
});

test("a budget for rounds stops a long run of them, and not a short one that does more work", async () => {
  const backend = await open();
  const finishes = async (system) =>
    (await backend.solve(system, [1], new Monitor(), { roundsBudget: { work: 1, applies: () => true } })).isFinished;
  expect(await finishes(stepwise(300, scattered(300, 900, 4)))).toBe(true);
  expect(await finishes(stepwise(301, path(300)))).toBe(false);
});

test("a row's level is the longest chain of reads below it, and a cycle is one level", () => {
  const known = new Map([
    [
      0,
      matrixOf(5, [
        [0, 1],
        [1, 2],
        [2, 1],
        [2, 3],
        [0, 3],
      ]),
    ],
  ]);
  const levels = (...terms) => levelsOf({ size: 5, known, equations: new Map([[1, [copy(0), ...terms]]]) }).get(1);
  expect([...levels(product(0, 1))]).toEqual([2, 1, 1, 0, 0]);
  expect(levels(product(1, 1))).toBeUndefined();
});

test("vertices that are close in the graph come to share words", () => {
  // Vertex v is in clique v % 32, so in the given numbers no two pairs share a word.
  const pairs = Array.from({ length: 1024 * 32 }, (_, at) => [at % 1024, (at % 32) + 32 * (at >> 10)]);
  const { system } = renumbered(stepwise(1024, pairs));
  const words = ({ relations }) => WordMatrix.fromEdges(1024, relations[0].edges).words.length;
  expect([words(stepwise(1024, pairs)), words(system)]).toEqual([32 * 1024, 1024]);
});

describe("the choice of solver", () => {
  /** The solvers that `act` uses, in turn. */
  async function solversOf(act) {
    const used = [];
    for (const [name, { prototype }] of Object.entries({ sparse: SparseSolver, dense: DenseSolver })) {
      const { release } = prototype;
      const spy = vi.spyOn(prototype, "release").mockImplementation(function () {
        used.push(name);
        release.call(this);
      });
      onTestFinished(() => spy.mockRestore());
    }
    await act(await open());
    return used;
  }

  test.each([
    ["sparse", 2],
    ["dense", 600],
  ])("is the %s one from the start, for the square of a band %d wide", async (name, width) => {
    const size = 1000;
    const bandOf = (its) => RowTable.of(size, (row) => firstVertices(size).subarray(row, row + its));
    const used = await solversOf(async (backend) => {
      const matrix = await backend.fromRows(bandOf(width));
      const square = await backend.read(await backend.product(matrix, matrix));
      expect(square.edges().to.join()).toBe(
        bandOf(2 * width - 1)
          .edges()
          .to.join(),
      );
    });
    expect(used).toEqual([name]);
  });

  test("goes back to the sparse one for a long tail", async () => {
    // Squaring a clique is heavy, and X·E then takes a round for each step along a path out of it.
    const [clique, size] = [640, 740];
    const full = RowTable.of(size, (row) => firstVertices(row < clique ? clique : 0));
    const steps = edgesOf(path(size - 1).slice(clique - 1));
    const used = await solversOf(async (backend) => {
      const given = [
        { kind: "matrix", matrix: await backend.fromRows(full) },
        { kind: "edges", edges: steps },
      ];
      const relations = [...given, sum(product(0, 0), product(2, 1))];
      const { matrices } = await backend.solve({ size, relations }, [2], new Monitor());
      expect(await backend.count(matrices[0])).toBe(clique * size);
    });
    expect(used).toEqual(["dense", "sparse"]);
  });

  test("moves to the dense one when a recursion fills in", async () => {
    const pairs = scattered(700, 1500, 2);
    const system = { size: 700, relations: [{ kind: "edges", edges: edgesOf(pairs) }, sum(copy(0), product(1, 1))] };
    const used = await solversOf(async (backend) => {
      const { matrices } = await backend.solve(system, [1], new Monitor());
      await expectRows(backend, matrices[0], plain.closure(plain.fromPairs(700, pairs)));
    });
    expect(used).toEqual(["sparse", "dense"]);
  });
});
