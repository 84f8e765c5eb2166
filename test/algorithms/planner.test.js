import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { solveRelations } from "../../src/algorithms/closure/closure.js";
import { JsBackend } from "../../src/backends/js/backend.js";
import { copy, product } from "../../src/backends/system.js";
import { endpointsOf } from "../../src/engine/endpoints.js";
import { firstVertices } from "../../src/graph/edges.js";
import { explain, parseGrammar, parseGraph, query } from "../../src/index.js";
import { Monitor } from "../../src/support/monitor.js";
import { grammars, or, plainGrammars, runs, seq, smallGraphs, textOf } from "../support/arbitrary.js";
import { backendNames, openers } from "../support/backends.js";
import { line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { tickBy } from "../support/pauses.js";

const options = { algorithm: "closure", threads: 1 };

test.each(backendNames)("on %s, a solve that runs out of budget says so, and can be carried on", async (name) => {
  const backend = await openers[name]();
  onTestFinished(() => backend.close());
  const from = firstVertices(101);
  const to = from.map((at) => (at + 1) % 101);
  // X = I ∪ X·E walks one edge further round the cycle in each round.
  const terms = [copy(0), product(2, 1)];
  const relations = [{ kind: "identity" }, { kind: "edges", edges: { from, to } }, { kind: "sum", terms }];
  const trial = await backend.solve({ size: 101, relations }, [2], new Monitor(), { budget: 100 });
  expect(trial.isFinished).toBe(false);
  relations.push({ kind: "matrix", matrix: trial.matrices[0] });
  terms.push(copy(3));
  const { matrices, isFinished } = await backend.solve({ size: 101, relations }, [2], new Monitor(), { budget: 1e12 });
  expect([isFinished, await backend.count(matrices[0])]).toEqual([true, 101 * 101]);
});

describe("squaring", () => {
  const BRACKET = "S -> a S b | a b";
  const edges = twoCycles(257, 256);

  test.each([
    `T -> S\n${BRACKET}`,
    `T -> S | S missing | S b\n${BRACKET}`,
    "T -> S | U\nS -> a U b | a b\nU -> a S b | a b",
  ])("serves any stratum of %j", async (text) => {
    const direct = await query(edges, BRACKET, options);
    const { count, rounds } = await query(edges, text, { ...options, start: "T" });
    expect([direct.count, count]).toEqual([257 * 256, 257 * 256]);
    expect(Math.max(direct.rounds, rounds)).toBeLessThan((257 * 256) / 16);
  });

  test("begins at the same round, however fast the clock runs", async () => {
    const { rounds } = await query(edges, BRACKET, options);
    tickBy(1000);
    expect((await query(edges, `T -> S\n${BRACKET}`, { ...options, start: "T" })).rounds).toBe(rounds);
  });

  test("agrees with the oracle when every budget runs out, for all pairs and from a source", async () => {
    const { solve } = JsBackend.prototype;
    const spy = vi.spyOn(JsBackend.prototype, "solve").mockImplementation(function (system, outputs, monitor, its) {
      return solve.call(this, system, outputs, monitor, { budget: its?.budget && -1 });
    });
    onTestFinished(() => spy.mockRestore());
    const nested = fc.constantFrom(
      { N: or(seq("a", "N", "b"), "c") },
      { N: seq(or("a", seq("c", "a")), ["?", "N"], ["+", "b"]) },
      { N: or(seq("a", "M", "b"), seq()), M: seq("b", ["?", "N"], "a") },
      { N: or(seq("M", "N", "b"), "M"), M: seq("a", ["?", "M"], "^a") },
    );
    const uses = fc.constantFrom(
      "N",
      seq("N", "A"),
      seq("x_i", "N", "y_i"),
      seq(["*", "N"], "A", "N"),
      seq("N", "S", "a"),
    );
    const check = async (random, rules, use, rest) => {
      const edges = [...random, ...twoCycles(5, 4)];
      const grammar = { ...rest, A: rest.A ?? "c", S: or(use, "c"), ...rules };
      const expected = oracle(edges, grammar);
      const answer = async (ends) =>
        pairsOf(await query(edges, textOf(grammar), { ...options, backend: "js", ...ends }));
      expect(await answer()).toEqual(expected);
      expect(await answer({ from: 1 })).toEqual(expected.filter((pair) => pair.startsWith("1 ")));
    };
    await fc.assert(fc.asyncProperty(smallGraphs, nested, uses, plainGrammars, check), runs(100));
  });
});

describe("reversal", () => {
  test("serves a part of any rule", async () => {
    const edges = [["source", "n", 0], ["other", "m", "source"], ...line("e".repeat(30_000))];
    const result = await query(edges, "S -> m T | T\nT -> T e | n", { ...options, memoryLimit: 2 ** 24 });
    expect([result.count, result.has("other", 30_000)]).toEqual([2 * 30_001, true]);
  });

  test("agrees with the oracle", () => {
    // Vertices in no walked edge make the graph large enough, and every label's edges few.
    // Under a memory limit, there is no trial forwards.
    const padding = Array.from({ length: 2100 }, (_, at) => [`p${at}`, "padding", `q${at}`]);
    const real = (pair) => !/[pq]/.test(pair);
    const check = async (edges, rules) => {
      const grammar = { ...rules, T: or(seq("a", ["*", or("S", "b")]), seq("^b", ["*", "a"], "S", ["?", "T"], "c")) };
      const result = await query([...edges, ...padding], textOf(grammar), {
        ...options,
        start: "T",
        memoryLimit: 2 ** 28,
      });
      expect(pairsOf(result).filter(real)).toEqual(oracle(edges, grammar, "T"));
    };
    return fc.assert(fc.asyncProperty(smallGraphs, grammars, check), runs(40));
  });
});

test("several nonterminals come from one system, for all pairs and for chosen ends", () => {
  const ends = fc.constantFrom({}, { from: 0 }, { to: 0 });
  const check = async (edges, rules, chosen) => {
    const graph = await parseGraph(edges);
    const problem = { graph, grammar: parseGrammar(textOf(rules)), ...endpointsOf(graph, chosen) };
    const names = Object.keys(rules);
    const relations = await solveRelations(problem, names, { backend: openers.js, monitor: new Monitor() });
    const isChosen = (pair) => pair.split(" ").every((end, at) => end === `${[chosen.from, chosen.to][at] ?? end}`);
    for (const [at, relation] of relations.entries()) {
      const pairs = [...firstVertices(relation.size)].flatMap((from) =>
        Array.from(relation.row(from), (to) => `${from} ${to}`),
      );
      expect(pairs.filter(isChosen).sort()).toEqual(oracle(edges, rules, names[at]).filter(isChosen).sort());
    }
  };
  return fc.assert(fc.asyncProperty(smallGraphs, plainGrammars, ends, check), runs(100));
});

test("explain gives the start symbol, the equations and the strategy", async () => {
  const text = "Top -> Nest\nNest -> a Nest b | a b";
  expect(await explain(twoCycles(3, 2), text, { start: "Top" })).toMatchObject({
    start: "Top",
    equations: ["Nest = a Nest? b", "Top = Nest"],
    strategy: expect.stringMatching(/all pairs.*Nest by squaring/),
  });
  expect((await explain(line("ab"), text, { start: "Top", to: 2 })).strategy).toMatch(/^reverse.*demand$/);
  expect((await explain(line("ab"), "S -> a S b | a b", { algorithm: "gll" })).equations).toEqual([
    "S ⊇ a S b",
    "S ⊇ a b",
  ]);
});
