import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { query } from "../../src/index.js";
import { boundaryGraphs, grammars, graphsOf, or, runs, seq, smallGraphs, textOf } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";

/** The shapes that the planner rewrites. Random grammars seldom hit them. */
const typical = [
  { S: or(seq("S", "S"), seq("x_i", "S", "y_i"), "a", seq()) },
  { S: or(seq("S", "b", "S"), seq("a", "S"), seq("S", "c"), "b") },
  { S: seq("^b", "V", "b"), V: seq(["*", seq(["?", "S"], "^a")], ["?", "S"], ["*", seq("a", ["?", "S"])]) },
  {
    S: or(seq("R", "S"), seq("S", "A"), seq("F_i", "x_i"), "M", seq()),
    F_i: seq("^x_i", "S"),
    M: seq("^b", "S", "b"),
    A: or(seq("A", "A"), seq("a", "M"), "a", seq()),
    R: "^A",
  },
  { S: seq(["*", or("a", seq("x_i", "L", "y_i"))], "c"), L: seq("S", "^S") },
  { S: or(...["a", "b", "c", "^a", "^b"].map((open, at, all) => seq(open, ["?", "S"], all[(at + 1) % 5]))) },
  { S: seq("x_i", ["*", "a"], "y_i", ["?", "S"], "^x_i") },
];

describe.each(backendNames)("on %s", (backend) => {
  const agrees = (graphs, shapes, count) =>
    fc.assert(
      fc.asyncProperty(graphs, shapes, async (edges, grammar) => {
        const result = await query(edges, textOf(grammar), { backend, algorithm: "closure" });
        const expected = oracle(edges, grammar);
        expect(pairsOf(result).join()).toBe(expected.join());
        expect(result).toMatchObject({ count: expected.length, backend });
      }),
      runs(backend === "webgpu" ? count / 8 : count),
    );

  test("random grammars agree with the oracle on small graphs", () => agrees(smallGraphs, grammars, 600));
  test("and on graphs either side of the word and block boundaries", () => agrees(boundaryGraphs, grammars, 40));
  test("and so do the grammars of program analysis", () =>
    agrees(fc.oneof(smallGraphs, boundaryGraphs), fc.constantFrom(...typical), 60));

  test("two coprime cycles give every pair of an a vertex and a b vertex", async () => {
    expect((await query(twoCycles(13, 12), "S -> a S b | a b", { backend })).count).toBe(13 * 12);
  });

  test("a single bracket that nests thousands deep is solved by squaring", async () => {
    const { count, rounds } = await query(twoCycles(101, 100), "S -> a T | a b\nT -> S b", { backend });
    expect(count).toBe(101 * 100);
    expect(rounds).toBeLessThan(2000);
  });

  test("squaring agrees with the oracle, and so does giving it up where the powers fill in", () => {
    const shapes = fc.constantFrom(
      or(seq("a", "S", "b"), "c"),
      or(seq("a", "a", ["?", "S"], "b"), "c"),
      or(seq(or("a", "x_i"), "S", "b", ["?", "c"]), seq()),
    );
    const graphs = graphsOf(24, 100).map((edges) => [
      ...twoCycles(41, 29),
      [0, "c", 0],
      ...edges.map(([from, label, to, ...index]) => [`v${from}`, label, `v${to}`, ...index]),
    ]);
    return agrees(
      graphs,
      shapes.map((S) => ({ S })),
      8,
    );
  });

  test("a graph with no edges has no pairs", async () => {
    expect((await query([], "S -> a*", { backend })).count).toBe(0);
  });
});

describe("the planner", () => {
  const chain = line("a".repeat(500));

  test.each(["S -> a S | a", "S -> S a | a", "S -> S S | a", "S A T\nS a\nT A T\nT a\nA a", "S -> a T\nT -> S | eps"])(
    "solves %j as a closure, not a loop",
    async (grammar) => {
      const { count, rounds } = await query(chain, grammar, { backend: "wasm", algorithm: "closure" });
      expect(count).toBe((500 * 501) / 2);
      expect(rounds).toBeLessThan(6);
    },
  );

  test("solves a query that fans out from few edges without the closure of the rest", async () => {
    const edges = [["source", "n", 99_990], ...line("e".repeat(100_000))];
    const result = await query(edges, "S -> S e | n", { memoryLimit: 2 ** 24 });
    expect(result.row("source").sort()).toEqual(Array.from({ length: 11 }, (_, at) => String(99_990 + at)).sort());
    expect(result.count).toBe(11);
  });

  const kinds = Array.from({ length: 10_000 }, (_, kind) => kind);

  test("fuses 10,000 kinds of bracket that are written out", async () => {
    const edges = kinds.flatMap((kind) => [
      [`from${kind}`, `o${kind}`, "hub"],
      ["hub", `c${kind}`, `to${kind}`],
    ]);
    const result = await query(edges, `S -> ${kinds.map((kind) => `o${kind} S? c${kind}`).join(" | ")}`, {
      memoryLimit: 2 ** 25,
    });
    expect([result.count, result.row("from7")]).toEqual([10_000, ["to7"]]);
  });

  test("takes a chain of 10,000 nonterminals", async () => {
    const rules = kinds.map((kind) => `N${kind} -> b N${kind + 1} | c`).join("\n");
    expect(pairsOf(await query(line("bbc"), `${rules}\nN10000 -> c`))).toEqual(["0 3", "1 3", "2 3"]);
  });

  test("takes a rule of 40 optional symbols, and a word of 2^60 letters", async () => {
    expect((await query(line("a".repeat(50)), `S -> ${"a? ".repeat(40)}`)).row(0)).toHaveLength(41);
    expect((await query(line(Array(50).fill("x_i")), `S -> x_i ${"x_i? ".repeat(40)}`)).row(0)).toHaveLength(41);
    const doublings = kinds.slice(0, 60).map((kind) => `N${kind} -> N${kind + 1} N${kind + 1}`);
    expect((await query(twoCycles(7, 1), `${doublings.join("\n")}\nN60 -> a`)).row(0)).toEqual([
      String(2n ** 60n % 7n),
    ]);
  });
});
