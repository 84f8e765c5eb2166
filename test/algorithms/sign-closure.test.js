import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { query } from "../../src/index.js";
import { boundaryGraphs, or, plainGrammars, runs, seq, smallGraphs, textOf } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";

const maybe = (item) => ["?", item];

const DYCK = "S -> S S | a S b | eps";
const SEMI_DYCK = "S -> S S | a S b | b S a | eps";
const algorithm = "sign-closure";

const spellings = [
  { S: or(seq("S", "S"), seq("a", "S", "b"), seq()) },
  { S: or(seq("a", "S", "b", "S"), seq("c", "S"), seq()) },
  { S: or(seq("S", "b", "S", "a"), seq()) },
  { S: ["*", or(seq("a", "S", "^a"), "c", "x_i")] },
  { S: or(seq("S", "S"), seq("a", "S", "b"), seq("a", "b")) },
  { S: ["+", or(seq("a", maybe("S"), "b"), "c")] },
  { S: or(seq("A", "B"), seq("A", "T"), seq("S", "S")), T: seq("S", "B"), A: "a", B: "b" },
  { S: or(seq("P", "S"), seq()), P: seq("x_i", "S", "b") },
  { S: or(seq("S", "S"), seq("a", "S", "b"), seq("b", "S", "a"), seq()) },
  { S: or(seq("a", "S", "b", "S"), seq("b", "S", "a", "S"), seq("c", "S"), seq()) },
  { S: ["+", or(seq("a", maybe("S"), "b"), seq("b", maybe("S"), "a"), "c")] },
  { S: seq("a", "B", maybe("S")), B: or("b", seq("a", "B", "B")) },
  { S: or(seq("A", "b"), seq("S", "c"), seq()), A: or(seq("S", "a"), seq("A", "A", "b"), seq("A", "c")) },
  {
    S: or(seq("a", "B"), seq("b", "A")),
    A: or("a", seq("a", "S"), seq("b", "A", "A")),
    B: or("b", seq("b", "S"), seq("a", "B", "B")),
  },
  {
    S: or(seq("a", "D", "b", "S"), seq("b", "E", "a", "S"), seq()),
    D: or(seq("a", "D", "b", "D"), seq()),
    E: or(seq("b", "E", "a", "E"), seq()),
  },
  { S: seq("Z", "c", "Z"), Z: ["+", seq("a", maybe("Z"), "b")] },
];

/** The pairs joined at a cost, by a search of (vertex, height). No shortest such path strays beyond n² + 1. */
function pairsAtCost(edges, cost) {
  const vertices = [...new Set(edges.flatMap(([from, , to]) => [from, to]))];
  const steps = { a: 1, b: -1, c: 0 };
  return pairsOf(
    vertices.flatMap((source) => {
      const seen = new Map([[`${source} 0`, [source, 0]]]);
      for (const [vertex, height] of seen.values())
        for (const [from, label, to] of edges)
          if (from === vertex && Math.abs(height + steps[label]) <= vertices.length ** 2 + 1)
            seen.set(`${to} ${height + steps[label]}`, [to, height + steps[label]]);
      return vertices.filter((target) => seen.has(`${target} ${cost}`)).map((target) => [source, target]);
    }),
  );
}

/** Figure 16: each level is two copies of the last, in a pair of brackets. */
const nested = (levels) => (levels === 0 ? "ab" : `a${nested(levels - 1).repeat(2)}b`);

describe.each(backendNames.flatMap((backend) => ["boolean", "agmy"].map((encoding) => [backend, encoding])))(
  "on %s with %s",
  (backend, encoding) => {
    const solve = (edges, grammar, options) => query(edges, grammar, { algorithm, backend, encoding, ...options });
    const share = { webgpu: 1 / 30, js: 1 / 2 }[backend] ?? 1;
    const agrees = (graphs, count) =>
      fc.assert(
        fc.asyncProperty(graphs, fc.noBias(fc.constantFrom(...spellings)), async (edges, grammar) => {
          const result = await solve(edges, textOf(grammar));
          expect(pairsOf(result).join()).toBe(oracle(edges, grammar).join());
          expect(result).toMatchObject({ algorithm, backend });
        }),
        runs(count * share),
      );

    test("the usual spellings agree with the oracle", () => agrees(smallGraphs, 150));
    test("and do so either side of the word and block boundaries", () =>
      agrees(
        boundaryGraphs.filter((edges) => backend === "wasm" || edges.length < 200),
        8,
      ));

    test("the paths of cost -1, 0 and +1 are those that a search finds", () =>
      fc.assert(
        fc.asyncProperty(smallGraphs, fc.constantFrom(-1, 0, 1), async (edges, cost) => {
          const result = await solve(edges, `${SEMI_DYCK} | c`, { cost });
          expect(pairsOf(result)).toEqual(pairsAtCost(edges, cost));
        }),
        runs(30 * share),
      ));

    test("figure 12: the paths that one flat pass misses", async () => {
      expect(pairsOf(await solve(line("aababb"), DYCK)).filter((pair) => pair[0] !== pair[2])).toEqual([
        "0 6",
        "1 3",
        "1 5",
        "3 5",
      ]);
      expect((await solve(line("aababababb"), SEMI_DYCK)).row(0)).toEqual(["0", "10"]);
    });

    test("figure 16: the worst cases take a round a level at most", async () => {
      for (const levels of backend === "webgpu" ? [3] : [1, 2, 3]) {
        const result = await solve(line(nested(levels)), DYCK);
        expect(result.row(0)).toEqual(["0", String(2 ** (levels + 2) - 2)]);
        expect(result.rounds).toBeLessThanOrEqual(levels + 2);
      }
    });

    test("a path of odd length never costs 0, as it would by figure 11", async () => {
      const edges = [
        [0, "a", 1],
        [0, "b", 1],
        [1, "b", 0],
      ];
      for (const grammar of [DYCK, SEMI_DYCK]) expect(pairsOf(await solve(edges, grammar))).not.toContain("0 1");
    });

    test("a graph with no edges has no pairs", async () => {
      expect((await solve([], DYCK)).count).toBe(0);
    });
  },
);

test.each(["boolean", "agmy"])("%s products grow no faster than log² n on two coprime cycles", async (encoding) => {
  const perLogSquared = [];
  for (const log of [3, 4, 5, 6, 7, 8]) {
    const half = 2 ** (log - 1);
    const { count, details } = await query(twoCycles(half + 1, half), "S -> (a S? b)+", { algorithm, encoding });
    expect(count).toBe((half + 1) * half);
    perLogSquared.push(details.products / log ** 2);
  }
  expect(Math.max(...perLogSquared)).toBe(perLogSquared[0]);
});

test("a Dyck path of cost ±1 is one bracket between two balanced paths", async () => {
  const edges = line("baabb");
  expect(pairsOf(await query(edges, DYCK, { algorithm, cost: 1 }))).toEqual(["1 2", "1 4", "2 3"]);
  expect(pairsOf(await query(edges, DYCK, { algorithm, cost: -1 }))).toEqual(["0 1", "0 5", "2 5", "3 4", "4 5"]);
});

test("in a semi-Dyck grammar, the bracket that is mentioned first costs +1", async () => {
  const grammar = "S -> (down S up | up S down)*";
  for (const algorithm of ["sign-closure", "closure"])
    expect(pairsOf(await query(line(["down", "down"]), grammar, { algorithm, cost: 1 }))).toEqual(["0 1", "1 2"]);
});

test("whatever random grammar it accepts, it answers rightly", () =>
  fc.assert(
    fc.asyncProperty(smallGraphs, fc.constantFrom(...spellings), plainGrammars, async (edges, base, extra) => {
      const grammar = { ...extra, ...base, S: or(base.S, extra.S) };
      const answer = await query(edges, textOf(grammar), { algorithm }).then(pairsOf, ({ code }) => code);
      if (answer !== "unsuited-algorithm") expect(answer).toEqual(oracle(edges, grammar));
    }),
    runs(300),
  ));

test.each([
  ["S -> a S b | a b", 1, /"S -> a S b".*do not give every balanced word/],
  ["S -> S S | eps\nS -> a S b\nS -> c S d", 3, /"S -> c S d" has a second pair/],
  ["S -> S S | eps\nS -> call_i S ret_i", 2, /"S -> call_i S ret_i" has a pair of brackets for each index/],
  ["S -> S S | a S b | eps\nS -> a a S b", 2, /"S -> a a S b"/],
  ["S -> (a S a)*", 1, /opens and closes with one terminal/],
  ["S -> c*", 1, /no brackets/],
])("%j is refused, by its rule", async (grammar, line, message) => {
  const reason = { line, message: expect.stringMatching(message) };
  await expect(query([], grammar, { algorithm })).rejects.toMatchObject({ code: "unsuited-algorithm", ...reason });
  await expect(query([], grammar, { cost: 1 })).rejects.toMatchObject({ code: "bad-option", ...reason });
});

test.each([
  "S -> ((a | c) S b)*",
  "S -> O S C S | eps\nO -> a | ^a\nC -> b | c",
  "S -> S S | a S b | c S b | a S ^a | c S ^a | eps",
  "S -> ((a | c) S b | b S (a | c) | ^a | ^b)*",
])("a bracket may have several labels: %j", (grammar) =>
  fc.assert(
    fc.asyncProperty(smallGraphs, fc.constantFrom(undefined, -1, 1), async (edges, cost) => {
      const expected = pairsOf(await query(edges, grammar, { algorithm: "closure", cost }));
      expect(pairsOf(await query(edges, grammar, { algorithm, cost }))).toEqual(expected);
    }),
    runs(30),
  ),
);

test("each label of a bracket has its cost", async () => {
  const result = await query(line("acb"), "S -> ((a | c) S b)*", { algorithm, cost: 1 });
  expect(pairsOf(result)).toEqual(["0 1", "0 3", "1 2"]);
});

test.each(["S -> (a S b | c S b | a S d)*", "S -> ((a | c) S b | c)*", "S -> ((a_i | c_i) S b_i)*"])(
  "the labels of %j are not one bracket",
  (grammar) => expect(query([], grammar, { algorithm })).rejects.toMatchObject({ code: "unsuited-algorithm" }),
);

test("a cost is -1, 0 or 1", () => expect(query([], DYCK, { cost: 2 })).rejects.toMatchObject({ code: "bad-option" }));

test("agmy refuses a graph that its dense matrices cannot hold", async () => {
  const edges = line("ab".repeat(500));
  const options = { algorithm, memoryLimit: 2 ** 22 };
  await expect(query(edges, DYCK, { ...options, encoding: "agmy" })).rejects.toMatchObject({
    code: "limit",
    message: expect.stringMatching(/estimated 7.6\d+ MiB.*boolean/),
  });
});
