import { describe, expect, test } from "vitest";
import { JsBackend } from "../../src/backends/js/backend.js";
import { copy, product } from "../../src/backends/system.js";
import { firstVertices } from "../../src/graph/edges.js";
import { query } from "../../src/index.js";
import { Monitor } from "../../src/support/monitor.js";
import { line } from "../support/graphs.js";

describe.each(["js", "wasm"])("on %s", (backend) => {
  const solve = (length, memoryLimit) =>
    query(line("a".repeat(length)), "S -> a a", { backend, algorithm: "closure", memoryLimit });

  test("a query within the limit gets its answer", async () => {
    expect((await solve(100, 2 ** 21)).count).toBe(99);
  });

  test.each([
    [512, "512 bytes"],
    [1.5 * 2 ** 20, "1.5 MiB"],
  ])("one past a limit of %i gets an error that names it", async (limit, printed) => {
    await expect(solve(200_000, limit)).rejects.toMatchObject({
      code: "out-of-memory",
      message: expect.stringContaining(`the memory limit of ${printed}`),
    });
  });
});

test("on js, solves that were given up do not count against the limit", async () => {
  const backend = new JsBackend({ memoryLimit: 400_000 });
  const from = firstVertices(199);
  const relations = [
    { kind: "edges", edges: { from, to: from.map((vertex) => vertex + 1) } },
    { kind: "sum", terms: [copy(0), product(0, 1)] },
  ];
  for (let turn = 0; turn < 8; turn++) {
    const { matrices, isFinished } = await backend.solve({ size: 200, relations }, [1], new Monitor(), {
      budget: 50_000,
    });
    expect(isFinished).toBe(false);
    backend.free(matrices[0]);
  }
});
