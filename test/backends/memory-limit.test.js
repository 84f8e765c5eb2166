import { describe, expect, test } from "vitest";
import { query } from "../../src/index.js";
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
