// The options that shape a question: avoid, relations, countBy and ignoreUnknown.
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { batch, Engine, explain, findForest, findPath, query, queryEach } from "../../src/index.js";
import { all } from "../batch/support.js";
import { boundaryGraphs, grammars, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { oracle, pairsOf } from "../support/oracle.js";

const worker = new Engine({ worker: true });
afterAll(() => worker.close());

const picks = fc.option(fc.array(fc.nat(), { maxLength: 12 }), { nil: undefined, freq: 2 });
const choices = fc.record({ from: picks, to: picks, avoid: picks });

function chosenIn(edges, drawn) {
  const names = (list) => list?.map((pick) => String(edges[pick % edges.length][0]));
  return { from: names(drawn.from), to: names(drawn.to), avoid: names(drawn.avoid?.slice(0, 2)) };
}

/** Each vertex has a loop of an unused label, so it stays in the graph when its neighbours go. */
function expectedPairs(edges, grammar, start, { from, to, avoid = [] }) {
  const kept = edges.filter((edge) => !avoid.includes(String(edge[0])) && !avoid.includes(String(edge[2])));
  return oracle(kept, grammar, start).filter((pair) => {
    const [source, target] = pair.split(" ");
    return (!from || from.includes(source)) && (!to || to.includes(target));
  });
}

function tally(pairs, end) {
  const counts = new Map();
  for (const pair of pairs) {
    const vertex = pair.split(" ")[end === "from" ? 0 : 1];
    counts.set(vertex, 1 + (counts.get(vertex) ?? 0));
  }
  return counts;
}

function expectAnswer(result, pairs, target = "0") {
  expect([result.count, pairsOf(result)]).toEqual([pairs.length, pairs]);
  for (const end of ["from", "to"]) expect(result.countBy(end)).toEqual(tally(pairs, end));
  const column = result.column(target).map((source) => `${source} ${target}`);
  expect(column.sort()).toEqual(pairs.filter((pair) => pair.endsWith(` ${target}`)));
}

describe("relations between chosen vertices, avoiding others, are the oracle's", () => {
  test.each([
    ["on js", new Engine({ backend: "js" }), 60],
    ["on wasm", new Engine({ backend: "wasm" }), 120],
    ["by another algorithm", new Engine({ algorithm: "gll" }), 30],
    ["on a worker", worker, 40],
  ])("%s", async (_, engine, count) => {
    async function check(edges, grammar, drawn) {
      const options = { ...chosenIn(edges, drawn), relations: Object.keys(grammar).reverse(), countBy: "to" };
      const result = await engine.query(edges, textOf(grammar), options);
      expect(Object.keys(result.relations)).toEqual(options.relations);
      for (const [name, part] of Object.entries(result.relations)) {
        const pairs = expectedPairs(edges, grammar, name, options);
        expectAnswer(part, pairs);
        expect(part.counts).toEqual(tally(pairs, "to"));
      }
      expect(pairsOf(result)).toEqual(pairsOf(result.relations[options.relations[0]]));
    }
    await fc.assert(fc.asyncProperty(smallGraphs, grammars, choices, check), runs(count));
    await fc.assert(fc.asyncProperty(boundaryGraphs, grammars, choices, check), runs(1));
  });

  test("in batch jobs, whole or split", async () => {
    async function check(edges, grammar, drawn, countBy) {
      const job = { id: 1, graph: edges, grammar: textOf(grammar), ...chosenIn(edges, drawn), countBy };
      const relations = Object.keys(grammar);
      const jobs = [job, job, { ...job, relations }, { ...job, relations, split: 3 }];
      const [alone, , whole, split] = await all(batch(jobs));
      expect(split).toEqual(whole);
      expect(alone).toEqual({ id: 1, ...whole.relations.S });
      for (const name of relations) {
        const { pairs, counts } = whole.relations[name];
        const expected = expectedPairs(edges, grammar, name, job);
        expect(countBy ? new Map(counts) : pairsOf(pairs)).toEqual(countBy ? tally(expected, countBy) : expected);
      }
    }
    const ends = fc.constantFrom(undefined, "from", "to");
    await fc.assert(fc.asyncProperty(smallGraphs, grammars, choices, ends, check), runs(40));
  });
});

test.each([{}, { from: [0, 3] }, { from: [0, 1], to: [1, 4] }])("a partition is counted under %j", async (ends) => {
  const edges = [
    [0, 2],
    [1, 2],
    [3, 5],
    [4, 5],
  ].flatMap(([from, to]) => [
    [from, "a", to],
    [to, "b", from],
  ]);
  const grammar = "S -> a S b S | epsilon";
  const result = await query(edges, grammar, { ...ends, algorithm: "bidirected" });
  expectAnswer(result, pairsOf(await query(edges, grammar, { ...ends, algorithm: "closure" })), "1");
});

/** The short way from in to out is through clean. */
const FLOW = ["in clean", "clean out", "in x", "x y", "y out"].map((edge) => edge.split(" "));
const AVOID = { label: "step", avoid: "clean" };

test("paths, distances and forests keep off avoided vertices", async () => {
  const grammar = "S -> step*";
  const result = await query(FLOW, grammar, AVOID);
  expect((await findPath(FLOW, grammar, "in", "out", { ...AVOID, shortest: true })).length).toBe(3);
  expect((await result.path("in", "out", { shortest: true })).length).toBe(3);
  expect(await result.path("clean", "clean")).toBeUndefined();
  expect(await findPath(FLOW, grammar, "clean", "clean", AVOID)).toBeUndefined();
  const distances = [...(await result.distances())];
  expect(pairsOf(distances.map(([from, to]) => [from, to]))).toEqual(pairsOf(result));
  expect(distances).toContainEqual(["in", "out", 3]);
  expect([...(await findForest(FLOW, grammar, AVOID)).subgraph()].flat()).not.toContain("clean");
});

test("each relation has paths of its own, and the warnings cover them all", async () => {
  const grammar = "One -> step\nMany -> step step+ | stpe";
  const { relations, warnings } = await query(FLOW, grammar, { label: "step", relations: "One, Many" });
  expect((await relations.Many.path("in", "y")).length).toBe(2);
  expect(await relations.One.path("in", "y")).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining('"stpe" matches no edge')]);
  const { equations } = await explain(FLOW, grammar, { label: "step", relations: ["One", "Many"] });
  expect(equations.map((equation) => equation.split(" ")[0])).toEqual(expect.arrayContaining(["One", "Many"]));
});

test.each([
  [{ relations: ["S", "T"] }, '"T" heads no rule'],
  [{ relations: [] }, "one or more nonterminals"],
  [{ relations: ["S"], start: "S" }, "the start option is for one relation"],
  [{ countBy: "source" }, "one of from, to"],
  [{ avoid: "claen" }, 'the "avoid" vertex "claen" is in no edge'],
])("%j is refused", (options, message) =>
  expect(query(FLOW, "S -> step", { label: "step", ...options })).rejects.toThrow(message),
);

test("queryEach takes them for each graph", async () => {
  const graphs = [FLOW, FLOW.slice(2)];
  const options = { label: "step", ignoreUnknown: true, countBy: "to" };
  const outs = async (more) =>
    (await queryEach(graphs, "S -> step+\nT -> step", { ...options, ...more })).map(({ counts }) => counts.get("out"));
  expect(await outs({})).toEqual([4, 3]);
  expect(await outs({ avoid: new Set(["clean", "x"]).values() })).toEqual([1, 1]);
  expect(await outs({ relations: ["T", "S"] })).toEqual([2, 1]);
});

describe("under ignoreUnknown", () => {
  const options = { label: "step", ignoreUnknown: true };

  test("a vertex that the graph lacks has no pairs, wherever it is named", async () => {
    const named = { ...options, from: ["in", "?"], to: ["?", "y"], avoid: "?", sets: { Mid: ["x", "?"] } };
    const grammar = "%extended\nS -> step [Mid] step";
    const result = await query(FLOW, grammar, named);
    expect([pairsOf(result), result.warnings]).toEqual([["in y"], []]);
    const [outcome] = await all(batch([{ id: 1, graph: FLOW, grammar, ...named }]));
    expect(outcome.pairs).toEqual([["in", "y"]]);
    expect((await query(FLOW, "S -> step*", { ...options, from: "?" })).count).toBe(0);
    expect(await findPath(FLOW, "S -> step*", "?", "?", options)).toBeUndefined();
  });

  test("one that is only declared gets a warning", async () => {
    const graph = JSON.stringify({ nodes: [{ id: 9 }], links: [{ source: 0, target: 1 }] });
    const { warnings } = await query(graph, "S -> step*", { ...options, from: 9 });
    expect(warnings).toEqual([expect.stringContaining("--keep-vertices")]);
  });
});
