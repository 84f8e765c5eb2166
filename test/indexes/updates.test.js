// After each step of random edits, an index and its changes must agree with a solve from scratch.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildIndex, openIndex, parseGrammar, query } from "../../src/index.js";
import { grammars, runs, textOf } from "../support/arbitrary.js";
import { EARLIER, extendedGrammars, extendedText } from "../support/extended.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { randomOf, times } from "../support/random.js";
import { checkUpdate, edited } from "./support.js";

const seeds = fc.noShrink(fc.nat());

/** Mostly single edges, sometimes batches that delete and insert, and now and then the same edge in both. */
function randomEdits(edges, newEdge, { below, pick }) {
  const some = () => (edges.length > 0 && below(8) > 0 ? pick(edges) : newEdge());
  const form = below(8);
  if (form < 3) return { insert: [newEdge()] };
  if (form < 6) return { delete: [some()] };
  const deleted = times(below(5), some);
  return { delete: deleted, insert: [...times(below(5), newEdge), ...deleted.slice(0, below(2))] };
}

/** Returns the number of updates that were incremental. */
async function checkEdits({ grammar, options = {}, edges: first, newEdge, random, steps, expected }) {
  let edges = first;
  let index = await buildIndex(edges, grammar, options);
  let incremental = 0;
  expect(pairsOf(index)).toEqual(await expected(edges));
  for (let step = 0; step < steps; step++) {
    if (random.below(16) === 0) index = await openIndex(await index.save(), { backend: options.backend });
    const edits = randomEdits(edges, newEdge, random);
    edges = edited(edges, edits);
    incremental += (await checkUpdate(index, edits, await expected(edges))).isIncremental;
  }
  return incremental;
}

function edgesAmong(size, { below, pick }) {
  return () =>
    below(5) < 3
      ? [below(size), pick(["a", "a", "b", "b", "c"]), below(size)]
      : [below(size), pick(["x_i", "y_i"]), below(size), below(3)];
}

describe("against the oracle", () => {
  const STEPS = 12;

  async function check(arbitrary, count, textFor, options, oracleOptions) {
    let [incremental, all] = [0, 0];
    const property = fc.asyncProperty(arbitrary, seeds, async (rules, seed) => {
      const random = randomOf(seed);
      const size = 4 + random.below(12);
      // Later edges may have vertices that the first ones lack.
      const edges = times(size + random.below(size), edgesAmong(size, random));
      const expected = (now) => oracle(now, rules, "S", oracleOptions);
      const newEdge = edgesAmong(size + 3, random);
      incremental += await checkEdits({
        grammar: textFor(rules),
        options,
        edges,
        newEdge,
        random,
        steps: STEPS,
        expected,
      });
      all += STEPS;
    });
    await fc.assert(property, runs(count));
    expect(incremental / all).toBeGreaterThan(0.3);
  }

  test("plain and indexed grammars", () => check(grammars, 80, textOf));

  test("on the js backend", () => check(grammars, 15, textOf, { backend: "js" }));

  test("extended grammars, with set members that come and go", () => {
    const sets = { T: [0, 2, 5, 9, 14, 17] };
    return check(extendedGrammars, 60, extendedText, { sets, ignoreUnknown: true }, { sets, earlier: EARLIER });
  });
});

describe("against a query, on rows of many words", () => {
  const brackets = times(5, (kind) => `o${kind} S c${kind}`);
  const cases = [
    ["transitive closure", "S -> a+", ["a"], 1.1],
    ["value flow", "S -> S S | x_i S y_i | a | eps", ["a", "a", "a", "a", "a", "a", "a", "x_i", "x_i", "y_i"], 1.3],
    ["aliases", "S -> ^b V b\nV -> (S? ^a)* S? (a S?)*", ["a", "b"], 1.1],
    [
      "fused brackets",
      `S -> S S | ${brackets.join(" | ")} | a | eps`,
      ["a", ...brackets.flatMap((text) => text.split(" S "))],
      2,
    ],
    [
      "indices in labels",
      "S -> (a | x_i S? y_i)+",
      ["a", "a", "x_0", "x_1", "x--2", "y_i_0", "y_1", "y_2", "x_i"],
      1.5,
    ],
    ["a difference", "%extended\nS -> (a+ - b+) | (a b* & . .)", ["a", "b"], 2],
  ];

  test.each(cases)("%s", async (_, text, labels, density) => {
    const grammar = parseGrammar(text);
    const expected = async (edges) => pairsOf(await query(edges, grammar));
    const property = fc.asyncProperty(seeds, async (seed) => {
      const random = randomOf(seed);
      const { below, pick } = random;
      const newEdge = () => {
        const label = pick(labels);
        return [below(200), label, below(200), ...(label.endsWith("_i") ? [below(2)] : [])];
      };
      const edges = times(200 * density, newEdge);
      expect(await checkEdits({ grammar, edges, newEdge, random, steps: 30, expected })).toBeGreaterThan(0);
    });
    await fc.assert(property, runs(1));
  });
});

test("labels that come and go change what other names in the grammar match", async () => {
  const grammar = parseGrammar("%extended\nS -> (p_r | knows | a | !q)+ | load_i=7 load_7");
  const type = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";
  const labels = ["p", "p_r", "knows", "<http://x.org/knows>", "a", type, "q", "q_r", "load_7", "load_8", "load"];
  const expected = async (edges) => pairsOf(await query(edges, grammar));
  const property = fc.asyncProperty(seeds, async (seed) => {
    const random = randomOf(seed);
    const newEdge = () => [random.below(14), random.pick(labels), random.below(14)];
    await checkEdits({ grammar, edges: times(10, newEdge), newEdge, random, steps: 25, expected });
  });
  await fc.assert(property, runs(8));
});
