import fc from "fast-check";
import { expect, test } from "vitest";
import { query } from "../../src/index.js";
import { boundaryGraphs, grammars, graphsOf, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { abortedInProgress } from "../support/pauses.js";

const linear = (edges, grammar, options) => query(edges, grammar, { algorithm: "linear", ...options });

/** Expressions over terminals and helpers that stand for terminals. */
const flat = (symbols, depth) => {
  const symbol = fc.constantFrom(...symbols);
  if (depth === 0) return symbol;
  const part = flat(symbols, depth - 1);
  return fc.oneof(
    { arbitrary: symbol, weight: 3 },
    fc.tuple(fc.constantFrom("seq", "|"), part, part),
    fc.tuple(fc.constantFrom("*", "+", "?"), part),
  );
};

const TERMINALS = ["a", "b", "^a", "x_i", "y_i", "^x_i"];
const sides = fc.array(flat([...TERMINALS, "H", "K_i"], 2), { maxLength: 2 });
const heads = fc.constantFrom("S", "A", "B_i");
const middle = fc.oneof(heads, heads, fc.tuple(fc.constant("?"), heads), fc.tuple(fc.constant("|"), heads, heads));
const around = (inner) => fc.tuple(sides, inner, sides).map(([left, it, right]) => ["seq", ...left, it, ...right]);
const rules = fc
  .tuple(around(middle), around(fc.oneof(middle, around(middle))), sides)
  .map(([one, other, last]) => ["|", one, other, ["seq", ...last]]);
const linearGrammars = fc.record({
  S: rules,
  A: rules,
  B_i: rules,
  H: fc.oneof(flat(["a", "b", "^b"], 2), fc.constant(["|", "x_i", ["seq", "y_i", "a"]])),
  K_i: flat([...TERMINALS, "H"], 2),
});

async function expectOracle(edges, grammar, start) {
  const result = await linear(edges, textOf(grammar), { start });
  const expected = oracle(edges, grammar, start);
  expect(pairsOf(result).join()).toBe(expected.join());
  expect(result).toMatchObject({ count: expected.length, algorithm: "linear", backend: "js" });
}

test("linear grammars with groups, helpers and indices agree with the oracle", () =>
  fc.assert(fc.asyncProperty(fc.noBias(smallGraphs), linearGrammars, heads, expectOracle), runs(250)));

test("any grammar is either refused or agrees with the oracle, on either side of the word boundaries", async () => {
  let solved = 0;
  const graphs = fc.oneof({ arbitrary: smallGraphs, weight: 12 }, boundaryGraphs);
  await fc.assert(
    fc.asyncProperty(graphs, grammars, (edges, grammar) =>
      expectOracle(edges, grammar).then(
        () => void solved++,
        (error) => {
          if (error.code !== "unsuited-algorithm") throw error;
        },
      ),
    ),
    runs(500),
  );
  expect(solved).toBeGreaterThan(runs(500).numRuns / 5);
});

test("rows of many scattered words, which outgrow their room again and again, agree with closure", () =>
  fc.assert(
    fc.asyncProperty(graphsOf(2000, 6000, 5000), async (edges) => {
      const grammar = "S -> (a | c) S? b | x_i S y_i | ^a c";
      const [own, expected] = [await linear(edges, grammar), await query(edges, grammar, { algorithm: "closure" })];
      expect(own.count).toBe(expected.count);
      for (let from = 0; from < 2000; from += 40) expect(own.row(from)).toEqual(expected.row(from));
    }),
    runs(2),
  ));

test.each(["S -> a S b | a b", "S -> a S? b", "S A T\nS A B\nT S B\nA a\nB b"])(
  "%j joins every pair of two coprime cycles",
  async (grammar) => expect((await linear(twoCycles(65, 64), grammar)).count).toBe(65 * 64),
);

test("an index is kept across the inner nonterminal", async () => {
  const edges = [
    ["p", "call_i", "f", 1],
    ["q", "call_i", "f", 2],
    ["f", "ret_i", "r", 1],
    ["f", "ret_i", "s", 2],
  ];
  expect(pairsOf(await linear(edges, "S -> call_i S? ret_i"))).toEqual(["p r", "q s"]);
});

test.each([
  ["S -> a\n  | S S", 2, /"S -> S S" is not linear/],
  ["S -> a T b\nT -> (a S)* | b", 2, /"T -> \(a S\)\*" is not linear/],
  ["S -> x_i H S? y_i\nH -> x_i y_i", 2, /"H -> x_i y_i" chooses an index/],
])("%j is refused, with its rule and line", async (grammar, at, message) => {
  const failure = await linear(line("ab"), grammar).catch((error) => error);
  expect(failure).toMatchObject({ code: "unsuited-algorithm", line: at, message: expect.stringMatching(message) });
});

test("large grammars neither blow up nor overflow the stack", async () => {
  const kinds = Array.from({ length: 10_000 }, (_, kind) => kind);
  const chain = `${kinds.map((kind) => `N${kind} -> b N${kind + 1} | c`).join("\n")}\nN10000 -> c`;
  expect(pairsOf(await linear(line("bbc"), chain))).toEqual(["0 3", "1 3", "2 3"]);
  expect((await linear(line("a".repeat(50)), `S -> ${"a? ".repeat(40)}`)).row(0)).toHaveLength(41);
  const edges = kinds.flatMap((kind) => [
    [`from${kind}`, `o${kind}`, "hub"],
    ["hub", `c${kind}`, `to${kind}`],
  ]);
  const brackets = await linear(edges, `S -> ${kinds.map((kind) => `o${kind} S? c${kind}`).join(" | ")}`);
  expect([brackets.count, brackets.row("from7")]).toEqual([10_000, ["to7"]]);
  const doublings = kinds.slice(0, 60).map((kind) => `N${kind} -> N${kind + 1} N${kind + 1}`);
  await expect(linear(line("a"), `${doublings.join("\n")}\nN60 -> a`)).rejects.toThrow(/used too often/);
});

test("it keeps to the memory limit, and can be stopped", async () => {
  const edges = twoCycles(2001, 2000);
  await expect(linear(edges, "S -> a S? b", { memoryLimit: 2 ** 20 })).rejects.toMatchObject({ code: "out-of-memory" });
  const stopped = abortedInProgress(({ rounds }) => rounds > 0);
  await expect(linear(edges, "S -> a S? b", stopped)).rejects.toMatchObject({ name: "AbortError" });
});
