import fc from "fast-check";
import { expect, test } from "vitest";
import { findForest, query, refine } from "../../src/index.js";
import { accepts } from "../paths/recogniser.js";
import { grammars, graphsOf, or, runs, seq, textOf } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { line } from "../support/graphs.js";
import { pairsOf } from "../support/oracle.js";

const CALLS = "S -> (call_i S ret_i | store_i | load_i)*";
const FIELDS = "S -> (store_i S load_i | call_i | ret_i)*";
const NESTED = "S -> (call_i S ret_i | store_i S load_i)*";

/** Languages that overlap far more often than two random ones. */
const overlapping = fc.constantFrom(
  { S: ["*", or(seq("x_i", "S", "y_i"), "a", "b")] },
  { S: ["*", or(seq("a", "S", "b"), "x_i", "y_i")] },
  { S: ["+", or(seq("b", ["?", "S"], "x_i"), "a", "y_i")] },
  { S: seq(["*", or("a", "x_i")], ["*", or("b", "y_i")]) },
);
const someOf = (size) => fc.uniqueArray(fc.nat(size - 1), { minLength: 1, maxLength: 2 });
const posedWith = (sizes, edgesPerVertex) =>
  sizes.chain((size) =>
    fc.tuple(
      graphsOf(size, edgesPerVertex * size, size),
      fc.record({ from: someOf(size), to: someOf(size) }, { requiredKeys: [] }),
    ),
  );
const listsOf = (languages) => fc.array(languages, { minLength: 2, maxLength: 3 });

function* walksFrom(vertex, edges, most) {
  yield [];
  for (const edge of most > 0 ? edges : [])
    if (edge[0] === vertex) for (const rest of walksFrom(edge[2], edges, most - 1)) yield [edge, ...rest];
}

test("no short path that is in every language loses its pair or an edge", async () => {
  let longPaths = 0;
  await fc.assert(
    fc.asyncProperty(posedWith(fc.integer({ min: 2, max: 6 }), 2), listsOf(overlapping), async ([given, ends], all) => {
      const result = await refine(given, all.map(textOf), ends);
      const remaining = pairsOf(result.subgraph);
      const edges = given.filter(([, label]) => label !== "unused").map((edge) => edge.map(String));
      for (const from of (ends.from ?? new Set(given.map(([vertex]) => vertex))).values())
        for (const walk of walksFrom(String(from), edges, 4)) {
          const to = Number(walk.at(-1)?.[2] ?? from);
          if (ends.to?.includes(to) === false || !all.every((rules) => accepts(rules, walk))) continue;
          expect(result.has(from, to)).toBe(true);
          for (const edge of walk) expect(remaining).toContain(edge.join(" "));
          if (walk.length > 2) longPaths++;
        }
    }),
    runs(100),
  );
  expect(longPaths).toBeGreaterThan(20);
});

/** The method as the paper states it, on parse forests. */
async function byForests(given, texts, ends) {
  // Each vertex and each label stays, whichever edges go.
  const inert = given.filter(([, label]) => label === "unused");
  let edges = given;
  for (let before; before !== edges.length; ) {
    before = edges.length;
    for (const text of texts) edges = [...inert, ...(await findForest(edges, text, ends)).subgraph()];
  }
  const answers = await Promise.all(texts.map(async (text) => pairsOf((await findForest(edges, text, ends)).pairs())));
  const pairs = answers[0].filter((pair) => answers.every((answer) => answer.includes(pair)));
  return { pairs, edges: pairsOf(edges.slice(inert.length)) };
}

test.each(backendNames)("on %s, it is as sharp as the method on parse forests", (backend) =>
  fc.assert(
    fc.asyncProperty(
      posedWith(fc.integer({ min: 1, max: 9 }), 4),
      listsOf(fc.oneof(overlapping, overlapping, grammars)),
      async ([edges, ends], all) => {
        const result = await refine(edges, all.map(textOf), { ...ends, backend });
        const expected = await byForests(edges, all.map(textOf), ends);
        expect({ pairs: pairsOf(result), edges: pairsOf(result.subgraph) }).toEqual(expected);
        expect(result.count).toBe(expected.pairs.length);
      },
    ),
    runs({ js: 25, wasm: 100, webgpu: 3 }[backend]),
  ),
);

test("it finds o.f = x; y = get(o), which one grammar of nested brackets misses", async () => {
  const edges = line(["store_1", "call_1", "load_1", "ret_1"]);
  expect((await query(edges, NESTED)).has(0, 4)).toBe(false);
  const result = await refine(edges, [CALLS, FIELDS]);
  expect(result.row(0)).toEqual(["0", "4"]);
  expect((await result.path(0, 4)).length).toBe(4);
});

/** From s to t, one way matches only the calls, and the other only the fields. */
const TWO_WAYS = [
  ["s", "call_1", "a"],
  ["a", "ret_1", "b"],
  ["b", "store_1", "t"],
  ["s", "store_2", "c"],
  ["c", "load_2", "d"],
  ["d", "call_2", "t"],
];

test("it drops a pair that each grammar joins by another path", async () => {
  for (const grammar of [CALLS, FIELDS]) expect((await query(TWO_WAYS, grammar)).has("s", "t")).toBe(true);
  expect((await refine(TWO_WAYS, [CALLS, FIELDS])).has("s", "t")).toBe(false);
});

test("it is sharper for chosen vertices", async () => {
  // Paths that go on from t keep both ways alive.
  const edges = [...TWO_WAYS, ["t", "load_1", "u"], ["t", "ret_2", "v"]];
  expect((await refine(edges, [CALLS, FIELDS])).has("s", "t")).toBe(true);
  const chosen = await refine(edges, [CALLS, FIELDS], { from: "s", to: "t" });
  expect([chosen.count, chosen.subgraph.count]).toEqual([0, 0]);
});

test("avoided vertices and sets hold for every grammar", async () => {
  const edges = [...line("aa"), [0, "a", "x"], ["x", "a", 2]];
  const texts = ["S -> a+", "%extended\nS -> a [!Clean] a"];
  const result = await refine(edges, texts, { sets: { Clean: new Set([1]).values() } });
  expect([pairsOf(result), pairsOf(result.subgraph), result.warnings]).toEqual([["0 2"], ["0 a x", "x a 2"], []]);
  expect((await refine(edges, texts, { sets: { Clean: [1] }, avoid: "x" })).count).toBe(0);
  await expect(refine(edges, texts)).rejects.toThrow('the set "Clean" is not given');
});

test("each grammar is checked", async () => {
  expect((await refine(line("a"), ["S -> a", "S -> a | z"])).warnings).toEqual([
    expect.stringMatching(/"z" matches no/),
  ]);
  await expect(refine(line("a"), ["S -> a", "%extended\nS -> a & a"])).rejects.toThrow(/refinement cannot take.*"&"/);
  for (const few of ["S -> a", ["S -> a"]])
    await expect(refine(line("a"), few)).rejects.toThrow(/two or more grammars/);
});
