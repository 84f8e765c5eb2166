import fc from "fast-check";
import { expect, test } from "vitest";
import { parseGraph, query } from "../../src/index.js";
import { boundaryGraphs, runs } from "../support/arbitrary.js";
import { oracle } from "../support/oracle.js";

test("every pair question gets the oracle's answer, with and without chosen sources", () =>
  fc.assert(
    fc.asyncProperty(boundaryGraphs, fc.option(fc.array(fc.nat(30)), { nil: undefined }), async (edges, sources) => {
      const graph = await parseGraph(edges);
      const size = graph.vertexCount;
      const from = Uint32Array.from({ length: size * size }, (_, at) => at / size);
      const to = from.map((_, at) => at % size);
      const answers = (await query(graph, "S -> (a | b)+", { from: sources })).hasEach(from, to);
      const [fromNames, toNames] = [graph.namesOf(from), graph.namesOf(to)];
      const found = fromNames.flatMap((name, at) => (answers[at] ? [`${name} ${toNames[at]}`] : []));
      const expected = oracle(edges, { S: ["+", ["|", "a", "b"]] });
      expect(found.sort()).toEqual(expected.filter((pair) => sources?.includes(Number.parseInt(pair, 10)) ?? true));
    }),
    runs(8),
  ));

test("what is not a vertex's number is refused, and never read as another vertex", async () => {
  const graph = await parseGraph([["ann", "a", "bob"]]);
  const result = await query(graph, "S -> a");
  expect(result.hasEach(graph.numbersOf(["ann", "bob"]), graph.numbersOf(["bob", "bob"]))).toEqual(Uint8Array.of(1, 0));
  for (const bad of [2, -1, 0.5, Number.NaN, "0", 0n, undefined, 2 ** 32])
    expect(() => result.hasEach([0, bad], [1, 1])).toThrow(/at position 1 is not two vertex numbers below 2/);
  expect(() => result.hasEach([0], [1, 1])).toThrow(/same length/);
  expect(() => result.hasEach(0, 1)).toThrow(/two arrays/);
});
