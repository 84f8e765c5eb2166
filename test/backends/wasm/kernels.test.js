// The kernels' paths that only larger matrices take.
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { RowTable } from "../../../src/backends/row-table.js";
import { product } from "../../../src/backends/system.js";
import { WasmBackend } from "../../../src/backends/wasm/backend.js";
import { query } from "../../../src/index.js";
import { Monitor } from "../../../src/support/monitor.js";
import { grammars, graphsOf, runs, textOf } from "../../support/arbitrary.js";
import { SLOW_ON_TWO_CYCLES, twoCycles } from "../../support/graphs.js";
import * as plain from "../../support/oracle.js";

async function open() {
  const backend = await WasmBackend.open({ threads: 1 });
  onTestFinished(() => backend.close());
  return backend;
}

/** Each pair is there with the chance that `density` gives. */
function randomRows(size, density, seed) {
  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const columns = Array.from({ length: size }, (_, column) => column);
  return columns.map((from) => Uint32Array.from(columns.filter((to) => random() < density(from, to))));
}

const asBits = (rows) => rows.map((row) => row.reduce((bits, column) => bits | (1n << BigInt(column)), 0n));

test.each([511, 640, 1100])("dense products of side %i, by Four Russians, agree with plain bits", async (size) => {
  const backend = await open();
  const left = randomRows(size, (from) => (from % 7 ? 0.3 : 0.004), 1);
  // Sparse enough that the product is far from full, with rows of every form.
  const right = randomRows(size, (from) => [0, 0.004, 0.03, 0.03, 0.03][from % 5], 2).map((row, from) =>
    row.filter((to) => (to + from) % 3 > 0 || to < 9),
  );
  const [a, b] = await Promise.all(
    [left, right].map((rows) => backend.fromRows(RowTable.of(size, (from) => rows[from]))),
  );
  const table = await backend.read(await backend.product(a, b));
  expect(asBits(left.map((_, from) => table.row(from)))).toEqual(plain.product(asBits(left), asBits(right)));
});

test("sparse graphs of a thousand vertices, which keep lists and indices of what changed, agree with the js backend", () =>
  fc.assert(
    fc.asyncProperty(graphsOf(1000, 2200, 1200), grammars.map(textOf), async (edges, grammar) => {
      const [wasm, js] = [
        await query(edges, grammar, { backend: "wasm" }),
        await query(edges, grammar, { backend: "js" }),
      ];
      expect(wasm.count).toBe(js.count);
      for (let from = 0; from < 1000; from += 37) expect(wasm.row(from)).toEqual(js.row(from));
    }),
    runs(25),
  ));

test("dead rows are reclaimed", async () => {
  // On the way, this makes over 20 MB of rows.
  const { count } = await query(twoCycles(1025, 1024), SLOW_ON_TWO_CYCLES, { backend: "wasm", memoryLimit: 2 ** 24 });
  expect(count).toBe(1025 * 1024);
});

test.each(["product", "closure"])("a %s that is stopped half way leaves the backend fit for the next", async (kind) => {
  const backend = await open();
  const size = 3000;
  const rows = randomRows(size, (from, to) => (to > from ? 0.05 : 0), 3);
  const matrix = await backend.fromRows(RowTable.of(size, (from) => rows[from]));
  const system = {
    size,
    relations: [
      { kind: "matrix", matrix },
      {
        kind: "sum",
        terms: [
          { kind: "copy", source: 0 },
          { kind: "product", left: 0, right: kind === "product" ? 0 : 1 },
        ],
      },
    ],
  };
  const [first] = (await backend.solve(system, [1], new Monitor())).matrices;
  let pauses = 0;
  const impatient = { rounds: 0, due: true, pause: async () => ++pauses === 2 && Promise.reject(new Error("stop")) };
  await expect(backend.solve(system, [1], impatient)).rejects.toThrow("stop");
  const [second] = (await backend.solve(system, [1], new Monitor())).matrices;
  expect(await backend.count(second)).toBe(await backend.count(first));
});

test.each([
  ["a star", (from, size) => (from === size - 1 ? Array.from({ length: from }, (_, to) => to) : [])],
  ["a ring", (from, size) => [(from + 1) % size]],
])("a closure over %s can pause among the heavy products of its rows", async (_, successors) => {
  const backend = await open();
  const size = 1000;
  const dense = randomRows(size, () => 0.1, 4);
  const [left, heavy] = await Promise.all(
    [(from) => Uint32Array.from(successors(from, size)), (from) => dense[from]].map((rowOf) =>
      backend.fromRows(RowTable.of(size, rowOf)),
    ),
  );
  const relations = [
    { kind: "matrix", matrix: left },
    { kind: "matrix", matrix: heavy },
    { kind: "sum", terms: [product(0, 2), product(1, 1)] },
  ];
  const { kernels } = backend.instance;
  const { proceed } = kernels;
  // A row ORs about 100 rows of 8 blocks, so a slice has room for about ten rows.
  const slice = vi.spyOn(kernels, "proceed").mockImplementation(() => proceed(10_000));
  onTestFinished(() => slice.mockRestore());
  await backend.solve({ size, relations }, [2], new Monitor());
  expect(slice.mock.calls.length).toBeGreaterThan(50);
});

test("a component whose products alone fill the memory several times over is finished all the same", async () => {
  const backend = await open();
  const size = 2000;
  const dense = randomRows(size, () => 0.01, 5);
  const [ring, heavy] = await Promise.all(
    [(from) => Uint32Array.of((from + 1) % size), (from) => dense[from]].map((rowOf) =>
      backend.fromRows(RowTable.of(size, rowOf)),
    ),
  );
  const relations = [
    { kind: "matrix", matrix: ring },
    { kind: "matrix", matrix: heavy },
    { kind: "sum", terms: [product(0, 2), product(1, 1)] },
  ];
  const { kernels, limit } = backend.instance;
  // Collections are now due whenever the rows have grown by half. A search that began again after each would never end.
  kernels.collect();
  kernels.setMemoryLimit(0);
  onTestFinished(() => kernels.setMemoryLimit(limit / 2 ** 16));
  const { matrices, isFinished } = await backend.solve({ size, relations }, [2], new Monitor(), { budget: 2e7 });
  expect(isFinished).toBe(true);
  expect(await backend.count(matrices[0])).toBe(size * size);
});
