// The algorithms that take any grammar, through its grounded normal form.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { query } from "../../src/index.js";
import { boundaryGraphs, grammars, graphsOf, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { abortedInProgress } from "../support/pauses.js";

const ANBN = "S -> a S b | a b";
const tinyGraphs = fc.integer({ min: 1, max: 6 }).chain((size) => graphsOf(size, 4 * size));

describe.each(["circuit", "grid", "dyck-reduction"])("%s", (algorithm) => {
  describe.each(backendNames)("on %s", (backend) => {
    const agrees = (graphs, count) =>
      fc.assert(
        fc.asyncProperty(graphs, grammars, async (edges, grammar) => {
          const result = await query(edges, textOf(grammar), { algorithm, backend });
          const expected = oracle(edges, grammar);
          expect(pairsOf(result).join()).toBe(expected.join());
          expect(result).toMatchObject({ count: expected.length, algorithm, backend });
        }),
        runs(count * ({ webgpu: 1 / 25, js: 1 / 4 }[backend] ?? 1)),
      );

    test("random grammars agree with the oracle", () =>
      agrees(algorithm === "circuit" || backend === "webgpu" ? tinyGraphs : smallGraphs, 200));

    if (algorithm !== "circuit" && backend === "wasm")
      test("and do so either side of the word and block boundaries", () => agrees(boundaryGraphs, 10));

    test("two coprime cycles give every pair of an a vertex and a b vertex", async () => {
      expect((await query(twoCycles(3, 2), ANBN, { algorithm, backend })).count).toBe(3 * 2);
    });

    test("a graph with no edges has no pairs", async () => {
      expect((await query([], "S -> a*", { algorithm, backend })).count).toBe(0);
    });
  });

  test("an indexed start symbol takes any one index", async () => {
    const edges = [
      [0, "x", 1, 1],
      [1, "y", 2, 1],
      [1, "y", 3, 2],
      [4, "x", 1, 2],
    ];
    expect(pairsOf(await query(edges, "A_i -> x_i y_i", { algorithm }))).toEqual(["0 2", "4 3"]);
  });

  test("an indexed rule applies though no edge has an index", async () => {
    expect(pairsOf(await query(line("aa"), "S -> a A_i\nA_i -> a | x_i", { algorithm }))).toEqual(["0 2"]);
  });

  test.each([0, 2])("it stops when it is aborted after %i rounds", async (least) => {
    const options = { algorithm, backend: "js", ...abortedInProgress(({ rounds }) => rounds >= least) };
    await expect(query(twoCycles(5, 4), ANBN, options)).rejects.toMatchObject({ name: "AbortError" });
  });
});

describe("circuit", () => {
  const algorithm = "circuit";

  test("takes at most 30 rounds on cycles of 13 and 12 edges, where paths reach 312", async () => {
    const { count, rounds } = await query(twoCycles(13, 12), ANBN, { algorithm });
    expect(count).toBe(13 * 12);
    expect(rounds).toBeLessThanOrEqual(30);
  });

  test("reports the depth and size of the rounds that it ran", async () => {
    // 3 rules, and 4 nonterminals on 5 vertices: 100 triples.
    const { rounds, details } = await query(line("aabb"), ANBN, { algorithm });
    expect(details.depth).toBe(rounds * (3 + 8 + 8));
    expect(details.size).toBe(rounds * (6 * 5 ** 3 + 2 * 100 ** 3 + 2 * 100 ** 2));
  });

  test("refuses what cannot fit, with the estimate", async () => {
    await expect(query(twoCycles(501, 500), ANBN, { algorithm })).rejects.toMatchObject({
      code: "limit",
      message: expect.stringMatching(/1000 vertices .* estimated 4.26\d TiB, and the memory limit is 4 GiB/),
    });
    const small = query(twoCycles(33, 32), ANBN, { algorithm, memoryLimit: 2 ** 24 });
    await expect(small).rejects.toMatchObject({ code: "limit" });
  });
});

describe("grid", () => {
  const algorithm = "grid";

  test.each(["S -> a S | a", "S -> S a | a"])("closes the whole of %j in one round", async (grammar) => {
    const { count, rounds } = await query(line("a".repeat(200)), grammar, { algorithm });
    expect(count).toBe((200 * 201) / 2);
    expect(rounds).toBeLessThanOrEqual(3);
  });

  test("takes a round for each zigzag, which is not logarithmic", async () => {
    const { rounds } = await query(twoCycles(13, 12), ANBN, { algorithm });
    expect(rounds).toBeGreaterThanOrEqual(13 * 12);
  });
});

test.each(["grid", "dyck-reduction"])("%s takes 2,000 indices", async (algorithm) => {
  const edges = Array.from({ length: 2000 }, (_, at) => [
    [`from${at}`, "x", `in${at}`, at],
    [`in${at}`, "y", `to${at}`, at],
  ]).flat();
  const result = await query(edges, "S -> x_i S? y_i", { algorithm, memoryLimit: 2 ** 27 });
  expect([result.count, result.row("from7")]).toEqual([2000, ["to7"]]);
});

describe("what cannot fit is refused before it is listed", () => {
  const indexed = Array.from({ length: 1000 }, (_, at) => [at, "x", at + 1, at]);
  const refusal = (words) => ({ code: "limit", message: expect.stringMatching(words) });

  test.each([
    ["grid", line("a".repeat(1000)), "S -> a+", /a round of grid, with \d+ new facts, needs/],
    ["grid", indexed, "S -> x_i A_i\nA_i -> x_i | eps", /a list of the \d+ facts/],
    ["grid", line("a".repeat(5000)), `S -> ${"a a | ".repeat(200)} a`, /a list of \d+ implications/],
    ["circuit", indexed, `S -> ${"x_i ".repeat(40)}`, /a copy of each indexed rule for each of 1000 indices/],
    ["dyck-reduction", line("a".repeat(20_000)), `S -> ${"a ".repeat(40)}`, /a Dyck graph of about \d+ edges/],
  ])("by %s (%#)", (algorithm, edges, grammar, words) =>
    expect(query(edges, grammar, { algorithm, memoryLimit: 2 ** 24 })).rejects.toMatchObject(refusal(words)),
  );
});
