import { instance } from "@viz-js/viz";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findForest } from "../../src/index.js";
import { grammars, graphsOf, runs, textOf } from "../support/arbitrary.js";
import { line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { expectWitness, unwalked } from "./checks.js";
import { accepts } from "./recogniser.js";

async function first(forest, limit) {
  const paths = [];
  for await (const path of forest.paths({ limit })) paths.push(path);
  return paths;
}

const visits = (path) => [path.from, ...Array.from(path, (edge) => edge[2])].join("");

describe("the example of Grigorev and Ragozina", () => {
  const parse = (options) => findForest(twoCycles(3, 2), "S -> a S b | Middle\nMiddle -> a b", options);

  test("has its pairs", async () => {
    expect(pairsOf((await parse()).pairs())).toEqual(["0 0", "0 3", "1 0", "1 3", "2 0", "2 3"]);
    expect(pairsOf((await parse({ from: 0 })).pairs())).toEqual(["0 0", "0 3"]);
    expect(pairsOf((await parse({ to: 3 })).pairs())).toEqual(["0 3", "1 3", "2 3"]);
  });

  test("has its paths, without end", async () => {
    const paths = await first(await parse({ from: 0 }), 50);
    expect(paths.slice(0, 2).map(visits)).toEqual(["0120303", "0120120303030"]);
    expect(paths.map(({ length }) => length)).toEqual(paths.map((_, at) => 6 * (at + 1)));
  });

  test("has one middle vertex", async () => {
    const forest = await parse();
    expect(forest.spans("Middle")).toEqual([{ from: "2", to: "3", via: ["0"] }]);
    expect(() => forest.spans("middle")).toThrow(/heads no rule/);
  });
});

test("on complete graphs the forest's size is a cubic", async () => {
  let sizes = [];
  for (let size = 2; size <= 8; size++) {
    const vertices = [...Array(size).keys()];
    const edges = vertices.flatMap((from) => vertices.flatMap((to) => [..."nlr"].map((label) => [from, label, to])));
    sizes.push((await findForest(edges, "S -> n | l S r | S S")).nodeCount);
  }
  for (let order = 0; order < 3; order++) sizes = sizes.slice(1).map((size, at) => size - sizes[at]);
  // The third differences of 3n³, as in the paper.
  expect(sizes).toEqual([18, 18, 18, 18]);
});

describe("on random graphs and grammars", () => {
  const graphs = fc.integer({ min: 1, max: 4 }).chain((size) => graphsOf(size, size + 2, 2));

  /** Every walk of up to `most` edges, either way along them, as "from edge edge …". */
  function acceptedWalks(edges, grammar, most) {
    const usable = edges.filter(([, label]) => label !== "unused").map((edge) => edge.map(String));
    const steps = [...usable, ...usable.map(([from, label, to, ...index]) => [to, `^${label}`, from, ...index])];
    const walks = [...new Set(edges.map(([from]) => String(from)))].map((from) => ({ from, to: from, walked: [] }));
    for (const { from, to, walked } of walks)
      for (const step of walked.length < most ? steps : [])
        if (step[0] === to) walks.push({ from, to: step[2], walked: [...walked, step] });
    const accepted = walks.filter(({ walked }) => accepts(grammar, walked));
    return [...new Set(accepted.map(({ from, walked }) => [from, ...walked].join(" ")))].sort();
  }

  test("the roots are the pairs, and paths come once each, shortest first", async () => {
    const check = async (edges, grammar) => {
      const forest = await findForest(edges, textOf(grammar));
      expect(pairsOf(forest.pairs())).toEqual(oracle(edges, grammar));
      const paths = [];
      for await (const path of forest.paths()) if (paths.push(path) > 5 && path.length > 2) break;
      const lengths = paths.map(({ length }) => length);
      expect(lengths).toEqual(lengths.toSorted((a, b) => a - b));
      const short = paths.filter(({ length }) => length <= 2).map((path) => [path.from, ...path].join(" "));
      expect(short.sort()).toEqual(acceptedWalks(edges, grammar, 2));
      for (const path of paths) expectWitness(path, edges, grammar, path.from, path.to);
      const subgraph = forest.subgraph();
      expect(subgraph).toEqual(expect.arrayContaining(paths.flatMap((path) => Array.from(path, unwalked))));
    };
    await fc.assert(fc.asyncProperty(graphs, grammars, check), runs(120));
  });
});

/** The number of trees under a node of a forest without cycles. */
const treesOf = (nodes, at) =>
  nodes[at]?.packed?.reduce((sum, { left, right }) => sum + treesOf(nodes, left) * treesOf(nodes, right), 0) ?? 1;

test("an ambiguous word has all its trees, and is one path", async () => {
  const forest = await findForest([...line("aaaaaa"), [0, "a", 1]], "S -> S S | a", { from: 0, to: 6 });
  const { nodes, roots } = forest.toJSON();
  expect(treesOf(nodes, roots[0])).toBe(42);
  expect(await first(forest)).toHaveLength(1);
});

test("a word with endless trees is still one path", async () => {
  expect(await first(await findForest(line("a"), "S -> S S | S | a | eps", { from: 0, to: 1 }))).toHaveLength(1);
});

test("the first of 2^60 paths of one length come at once", async () => {
  const edges = [...line("a".repeat(60)), ...line(`${"b".repeat(60)}c`)];
  const forest = await findForest(edges, "S -> P c\nP -> (a | b)*", { from: 0 });
  const words = new Set();
  for await (const path of forest.paths()) if (words.add(String([...path])).size === 100) break;
  expect(words.size).toBe(100);
});

test("the subgraph leaves out what no accepted path uses", async () => {
  const edges = [
    [0, "a", 1],
    [2, "b", 1],
    [1, "a", 3],
    [0, "c", 2],
  ];
  expect((await findForest(edges, "S -> a ^b")).subgraph()).toEqual([
    ["0", "a", "1"],
    ["2", "b", "1"],
  ]);
});

test("the JSON has its documented form", async () => {
  const forest = await findForest(
    [
      ["u", "x", "v", 7],
      ["v", "y_7", "w"],
    ],
    "S -> x_i y_i",
  );
  const rule = "S -> x_i y_i";
  expect(JSON.parse(JSON.stringify(forest))).toEqual({
    version: 1,
    roots: [0],
    nodes: [
      { kind: "nonterminal", symbol: "S", from: "u", to: "w", packed: [{ rule, left: 1, right: 2 }] },
      { kind: "intermediate", slot: "S -> x_i · y_i", from: "u", to: "v", index: "7", packed: [{ rule, right: 3 }] },
      { kind: "terminal", edge: ["v", "y_7", "w"] },
      { kind: "terminal", edge: ["u", "x", "v", "7"] },
    ],
  });
});

test("Graphviz shows names as they are", async () => {
  const [from, to] = ['"]; x -> y [a="\\', "\\N &lt;<b>\n"];
  const dot = (await findForest([[from, "a", to]], "S -> a | eps | a S")).toDot();
  const viz = await instance();
  expect(viz.renderString(dot, { format: "svg" })).toContain(
    String.raw`>(&quot;]; x &#45;&gt; y [a=&quot;\, a, \N &amp;lt;&lt;b&gt;\n)</text>`,
  );
  expect(viz.renderJSON(dot).objects.every(({ name }) => /^n\d+(p\d+)?$/.test(name))).toBe(true);
});
