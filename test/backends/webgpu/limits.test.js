// Matrices that outgrow their room, and work that passes a device's limits.
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { WebGpuBackend } from "../../../src/backends/webgpu/backend.js";
import { submitsOf } from "../../../src/backends/webgpu/commands.js";
import { Gpu } from "../../../src/backends/webgpu/gpu.js";
import { query } from "../../../src/index.js";
import { graphsOf, plainGrammars, runs, textOf } from "../../support/arbitrary.js";
import { closureOn, unionOn } from "../../support/backends.js";
import { cramped, newDevice } from "../../support/devices.js";
import { cycle } from "../../support/graphs.js";
import * as plain from "../../support/oracle.js";

/** Lets a test shrink the work that one dispatch may have. */
const budget = vi.hoisted(() => ({ work: undefined }));
vi.mock("../../../src/backends/webgpu/commands.js", async (original) => {
  const real = await original();
  return {
    ...real,
    get MAX_WORK() {
      return budget.work ?? real.MAX_WORK;
    },
  };
});

/** Room for 16 tiles in a shard. */
const TINY = { bindingBytes: 8192 };
const edgesOf = (pairs) => ({
  from: Uint32Array.from(pairs, ([from]) => from),
  to: Uint32Array.from(pairs, ([, to]) => to),
});
const scattered = (size, length, seed) =>
  fc.sample(fc.noBias(fc.tuple(fc.nat(size - 1), fc.nat(size - 1))), { numRuns: length, seed });

async function expectRows(backend, matrix, rows) {
  const table = await backend.read(matrix);
  expect(rows.map((_, from) => table.row(from).join())).toEqual(rows.map((row) => plain.columnsOf(row).join()));
  expect(await backend.count(matrix)).toBe(plain.toPairs(rows).length);
}

describe("on a device with tiny bindings and dispatches", () => {
  test("every operation is right", async () => {
    const backend = await WebGpuBackend.open({ device: cramped(await newDevice(), TINY) });
    const pairs = [scattered(200, 180, 1), scattered(200, 3000, 2)];
    const [a, b] = pairs.map((its) => plain.fromPairs(200, its));
    const [left, right] = [
      await backend.fromEdges(200, edgesOf(pairs[0])),
      await backend.fromEdges(200, edgesOf(pairs[1])),
    ];
    await expectRows(backend, await backend.product(left, right), plain.product(a, b));
    await expectRows(backend, await unionOn(backend, left, right), plain.union(a, b));
    await expectRows(
      backend,
      await backend.difference(right, left),
      b.map((row, vertex) => row & ~a[vertex]),
    );
    await expectRows(backend, await backend.transpose(right), plain.transpose(b));
    await expectRows(backend, await closureOn(backend, left), plain.closure(a));
    await expectRows(backend, await backend.fromRows(await backend.read(right)), b);

    const [outer, inner] = [scattered(5, 9, 3), scattered(45, 200, 4)];
    await expectRows(
      backend,
      await backend.kronecker(await backend.fromEdges(5, edgesOf(outer)), await backend.fromEdges(45, edgesOf(inner))),
      plain.fromPairs(
        225,
        outer.flatMap(([i, j]) => inner.map(([k, l]) => [45 * i + k, 45 * j + l])),
      ),
    );
    backend.close();
  });

  test("random queries agree with the oracle", async () => {
    const device = cramped(await newDevice(), { bindingBytes: 16384 });
    const dyck = { S: ["*", ["|", "a", ["seq", "x_i", "S", "y_i"]]] };
    await fc.assert(
      fc.asyncProperty(graphsOf(190, 700, 300), fc.oneof(plainGrammars, fc.constant(dyck)), async (edges, grammar) => {
        const result = await query(edges, textOf(grammar), { backend: "webgpu", device });
        expect(plain.pairsOf(result).join()).toBe(plain.oracle(edges, grammar).join());
      }),
      runs(6),
    );
  });

  test("a hub's brackets are split, and still joined on their index", async () => {
    const calls = Array.from({ length: 1500 }, (_, at) => at).flatMap((at) => [
      [`caller${at % 50}`, "call_i", "hub", at],
      ["hub", "ret_i", `site${at % 60}`, at],
    ]);
    const expected = [...new Set(calls.map((_, at) => `caller${at % 50} site${at % 60}`))].sort();
    for (const device of [undefined, cramped(await newDevice(), TINY)]) {
      const result = await query(calls, "S -> call_i S? ret_i", { backend: "webgpu", device });
      expect(Array.from(result, (pair) => pair.join(" ")).sort()).toEqual(expected);
    }
  });

  test("32 rows that no binding can hold are a clear error", async () => {
    const star = Array.from({ length: 2000 }, (_, leaf) => ["hub", "a", leaf]);
    const device = cramped(await newDevice(), TINY);
    await expect(query(star, "S -> a", { backend: "webgpu", device })).rejects.toMatchObject({
      code: "limit",
      message: expect.stringContaining("binding of 8192 bytes"),
    });
  });
});

describe("a matrix that outgrows its room in mid-fixpoint", () => {
  // Vertex v is on cycle v % 67, so the edges take few tiles, and their closure takes all 4,624.
  const [cycles, length] = [67, 32];
  const vertices = Array.from({ length: cycles * length }, (_, vertex) => [vertex, "unused", vertex]);
  const edges = vertices.concat(
    ...Array.from({ length: cycles }, (_, its) => cycle(length, "a", (at) => its + cycles * at)),
  );

  test.each([
    ["grows", undefined],
    ["splits into shards", { bindingBytes: 2 ** 19, groups: 8 }],
  ])("%s, and loses nothing", async (_, limits) => {
    const device = limits && cramped(await newDevice(), limits);
    const result = await query(edges, "S -> a S | a", { backend: "webgpu", device });
    expect(result.count).toBe(cycles * length ** 2);
    expect([...result].every(([from, to]) => from % cycles === to % cycles)).toBe(true);
  });
});

describe("the work in one submit", () => {
  test("is bounded by cutting a product into windows", async ({ onTestFinished }) => {
    budget.work = 2 ** 15;
    const dispatch = vi.spyOn(Gpu.prototype, "dispatch");
    onTestFinished(() => {
      budget.work = undefined;
      dispatch.mockRestore();
    });
    const pairs = scattered(200, 220, 5);
    const backend = await WebGpuBackend.open();
    const closure = await closureOn(backend, await backend.fromEdges(200, edgesOf(pairs)));
    await expectRows(backend, closure, plain.closure(plain.fromPairs(200, pairs)));
    expect(Math.max(...dispatch.mock.calls.map(([{ work }]) => work))).toBeLessThanOrEqual(budget.work);
    backend.close();
  });

  test("is bounded by cutting a run of commands, which keep their order", () => {
    const [heavy, light, write] = [
      { kind: "dispatch", work: 2 ** 34 },
      { kind: "dispatch", work: 1 },
      { kind: "write" },
    ];
    const lengths = (commands) => Array.from(submitsOf(commands), (submit) => submit.length);
    expect(lengths([heavy, heavy, light, heavy])).toEqual([2, 2]);
    expect(lengths([write, write, light, write, light])).toEqual([3, 2]);
    expect(lengths(Array(300).fill(light))).toEqual([256, 44]);
  });
});

test("the last tile of the largest matrix has a key, and a larger matrix is refused", async () => {
  const size = 32 * 65_535;
  const backend = await WebGpuBackend.open();
  const matrix = await backend.fromEdges(
    size,
    edgesOf([
      [size - 1, 0],
      [0, size - 1],
    ]),
  );
  const square = await backend.read(await backend.product(matrix, matrix));
  expect([square.count, square.has(0, 0), square.has(size - 1, size - 1)]).toEqual([2, true, true]);
  await expect(backend.fromEdges(size + 1, edgesOf([]))).rejects.toMatchObject({ code: "limit" });
  backend.close();
});
