import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { query } from "../../src/api/query.js";
import { parseGraph, queryEach } from "../../src/index.js";
import { grammars, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { cycle, line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { ANBN } from "./support.js";

vi.mock("../../src/api/query.js", { spy: true });

/** Some graphs have edges of their own for `y_r_i`, and the others walk `y_i` backwards. */
const mixedGraphs = fc
  .tuple(smallGraphs, fc.boolean())
  .map(([edges, hasOwn]) => (hasOwn ? [...edges, [0, "y_r_i", "extra", 1]] : edges));

describe.each(backendNames)("on %s", (backend) => {
  test("each graph of a joint solve gets the oracle's answer for it alone", () =>
    fc.assert(
      fc.asyncProperty(fc.array(mixedGraphs, { minLength: 2, maxLength: 5 }), grammars, async (graphs, grammar) => {
        query.mockClear();
        const results = await queryEach(graphs, textOf(grammar), { backend });
        const expected = graphs.map((edges) => oracle(edges, grammar));
        expect(results.map(pairsOf)).toEqual(expected);
        expect(results.map(({ count }) => count)).toEqual(expected.map(({ length }) => length));
        expect(query).toHaveBeenCalledTimes(1);
        expect(results[0].backend).toBe(backend);
      }),
      runs(backend === "webgpu" ? 6 : 100),
    ));
});

test("x_r falls back to ^x only in the graphs that have no x_r", async () => {
  const results = await queryEach([line("x"), [...line("x"), [5, "x_r", 6]], [], line("y")], "S -> x_r");
  expect(results.map(pairsOf)).toEqual([["1 0"], ["5 6"], [], []]);
});

test("each graph numbers its own indices", async () => {
  const graphs = [line(["x_7", "y_7"]), line(["x_7", "y_9"]), line(["x_9", "x_7", "y_7", "y_9"]), line("xy")];
  const results = await queryEach(graphs, "S -> x_i S? y_i");
  expect(results.map(pairsOf)).toEqual([["0 2"], [], ["0 4", "1 3"], []]);
});

test("each graph resolves its own RDF names", async () => {
  const turtle = (namespace) => parseGraph(`<urn:s> <${namespace}knows> <urn:o> .`, { format: "turtle" });
  const graphs = await Promise.all(["http://one.example/", "http://two.example/#"].map(turtle));
  expect((await queryEach(graphs, "S -> knows")).map(({ count }) => count)).toEqual([1, 1]);
  expect((await queryEach(graphs, "S -> <http://one.example/knows>")).map(({ count }) => count)).toEqual([1, 0]);
});

test("large graphs are solved alone, and results keep their order across several joint solves", async () => {
  const sizes = Array.from({ length: 80 }, (_, at) => (at % 20 === 7 ? 600 : 300 + at));
  const results = await queryEach(
    sizes.map((size) => cycle(size, "a")),
    "S -> a+",
  );
  expect(results.map(({ count }) => count)).toEqual(sizes.map((size) => size * size));
  expect(results[79].has(0, 378)).toBe(true);
  expect(results[0].has(0, 378)).toBe(false);
});

test("graphs that pass a limit only together are solved one by one", async () => {
  const edges = Array.from({ length: 500 }, (_, at) => [at, "x_i", (at * 7 + 1) % 500, at % 2]);
  const many = Array.from({ length: 5000 }, (_, at) => [0, "x_i", 1, at]);
  const graphs = Array(8).fill(edges).concat([many]);
  const grammar = "S -> x_i (a | x_i)*";
  query.mockClear();
  const results = await queryEach(graphs, grammar);
  expect(query.mock.settledResults.map(({ type }) => type)).toEqual(["rejected", ...graphs.map(() => "fulfilled")]);
  expect(results[0].count).toBe((await query(edges, grammar)).count);
});

test("an algorithm that was asked for is the one that runs", async () => {
  const results = await queryEach([twoCycles(2, 3), twoCycles(3, 4)], ANBN, { algorithm: "linear" });
  expect(results).toMatchObject([6, 12].map((count) => ({ count, algorithm: "linear" })));
});

test("a joint solve under a cost gives that cost's paths", async () => {
  const [result] = await queryEach([line("ab"), line("b")], "S -> (a S b)*", { cost: 1 });
  expect([...(await result.path(0, 1))]).toEqual([["0", "a", "1"]]);
  expect([...(await result.distances())]).toEqual([["0", "1", 1]]);
});

test("a joint solve adds no warning of its own about the grammar", async () => {
  const onWarning = vi.fn();
  await queryEach([line("a"), line("a")], "S -> a S", { onWarning });
  expect(onWarning.mock.calls).toEqual([0, 1].map((at) => [expect.stringMatching(`^graph ${at}: .*derives no word`)]));
});

test("warnings and errors name their graph", async () => {
  const warnings = [];
  await queryEach([line("ab"), line("a")], ANBN, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringMatching(/^graph 1: .*"b" matches no edge/)]);
  await expect(queryEach([line("ab"), [[1]]], ANBN)).rejects.toMatchObject({
    code: "bad-graph",
    message: expect.stringMatching(/^graph 1: /),
  });
  await expect(queryEach("0 1 a", ANBN)).rejects.toThrow(/list of graphs/);
  await expect(queryEach([], ANBN, { from: 0 })).rejects.toThrow(/all pairs/);
});
