import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findForest, findSubgraph, query } from "../../src/index.js";
import { boundaryGraphs, grammars, graphsOf, runs, textOf } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { extendedText, pathGrammars } from "../support/extended.js";
import { line, twoCycles } from "../support/graphs.js";
import { pairsOf } from "../support/oracle.js";
import { times } from "../support/random.js";

const someOf = (size) => fc.uniqueArray(fc.nat(size - 1), { maxLength: 3 });
const endsIn = (size) =>
  fc.oneof(
    fc.constant({}),
    fc.record({ from: someOf(size), to: someOf(size), avoid: someOf(size) }, { requiredKeys: [] }),
  );
const posed = fc.integer({ min: 1, max: 9 }).chain((size) => fc.tuple(graphsOf(size, 5 * size, size), endsIn(size)));

async function expectTheForests(edges, grammar, options, backend) {
  const subgraph = await findSubgraph(edges, grammar, { ...options, backend });
  const expected = (await findForest(edges, grammar, options)).subgraph();
  expect([...subgraph]).toEqual(expected);
  expect(subgraph.count).toBe(expected.length);
}

describe.each(backendNames)("on %s, the subgraph is the forest's", (backend) => {
  const count = { js: 60, wasm: 240, webgpu: 12 }[backend];

  test("for any grammar and endpoints", () =>
    fc.assert(
      fc.asyncProperty(posed, grammars, ([edges, ends], rules) =>
        expectTheForests(edges, textOf(rules), ends, backend),
      ),
      runs(count),
    ));

  test("in the extended syntax", () =>
    fc.assert(
      fc.asyncProperty(posed, pathGrammars, ([edges, ends], rules) =>
        expectTheForests(edges, extendedText(rules), { ...ends, sets: { T: [0] } }, backend),
      ),
      runs(count / 4),
    ));
});

test.each([
  ["many kinds of bracket, which the compiler joins", "S -> a S b | b S c | c S a | ^a S ^b | a | c"],
  ["an alias relation, whose loops the compiler drops", "S -> a M? b\nM -> ^c V c\nV -> (M? ^a)* M? (a M?)*"],
  ["a start symbol that is such a relation", "S -> ^c V c\nV -> (S? ^a)* S? (a S?)*"],
  ["points-to analysis", "S -> (a | x_i A y_i)* b\nA -> S ^S"],
  ["an index that is kept through a repetition", "S -> x_i (a | y_i)* x_i S?"],
  ["three edges with one index", "S -> x_i a y_i S? x_i | b"],
])("the subgraph is the forest's for %s", (_, grammar) =>
  fc.assert(
    fc.asyncProperty(posed, ([edges, ends]) => expectTheForests(edges, grammar, ends, "wasm")),
    runs(40),
  ),
);

test("a query has the same pairs on the subgraph, on either side of a word and of a block", () =>
  fc.assert(
    fc.asyncProperty(boundaryGraphs, grammars, endsIn(31), async (edges, rules, ends) => {
      const { graph } = await findSubgraph(edges, textOf(rules), ends);
      const [before, after] = [await query(edges, textOf(rules), ends), await query(graph, textOf(rules), ends)];
      expect(after.count).toBe(before.count);
      const again = await findSubgraph(edges, textOf(rules), { ...ends, backend: "js" });
      expect([...again]).toEqual([...graph.edges()]);
    }),
    runs(15),
  ));

test("parallel edges are told apart by their index, and a repeated edge counts once", async () => {
  const edges = [...times(50, (at) => ["u", "call_i", "p", at]), ["p", "ret_i", "w", 7], ["p", "ret_i", "w", 7]];
  expect([...(await findSubgraph(edges, "S -> call_i S? ret_i"))]).toEqual([
    ["u", "call_i", "p", "7"],
    ["p", "ret_i", "w", "7"],
  ]);
});

test("an edge that stands for a nonterminal is kept", async () => {
  const edges = [...line("aSb"), [5, "a", 6]];
  expect(pairsOf(await findSubgraph(edges, "S -> a S b", { headEdges: true }))).toEqual(["0 a 1", "1 S 2", "2 b 3"]);
});

test("a cost chooses the paths", async () => {
  const edgesAt = async (cost) => pairsOf(await findSubgraph(line("aab"), "S -> (a S b)*", { from: 0, to: 3, cost }));
  expect([await edgesAt(0), await edgesAt(1)]).toEqual([[], ["0 a 1", "1 a 2", "2 b 3"]]);
});

test("a vertex test adds no loop", async () => {
  const subgraph = await findSubgraph(line("aba"), "%extended\nS -> a [T] b?", { sets: { T: [1] } });
  expect(pairsOf(subgraph)).toEqual(["0 a 1", "1 b 2"]);
});

test("a regular query lists no pairs, so a long line is quick", async () => {
  expect((await findSubgraph(line(`b${"a".repeat(50_000)}bb`), "S -> a* b")).count).toBe(50_003);
});

test("brackets nest as deeply as the cycles need", async () => {
  const edges = [...twoCycles(31, 30), [0, "a", "aside"]];
  for (const ends of [{}, { from: 0, to: 0 }])
    expect((await findSubgraph(edges, "S -> a S b | a b", ends)).count).toBe(61);
});

test.each([
  ["S -> a & b", /the subgraph cannot take this grammar: .*intersection \("&"\)/],
  ["S -> a - b", /the subgraph cannot take this grammar: .*difference \("-"\)/],
])("%s is refused", (rule, message) => expect(findSubgraph(line("ab"), `%extended\n${rule}`)).rejects.toThrow(message));

test("it can be stopped", async () => {
  const stop = new AbortController();
  const options = { from: 0, to: 0, signal: stop.signal, onProgress: () => stop.abort(new Error("enough")) };
  await expect(findSubgraph(twoCycles(2001, 2000), "S -> a S b | a b | a a S b b", options)).rejects.toThrow("enough");
});
