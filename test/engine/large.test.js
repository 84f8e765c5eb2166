// The default algorithm against an independent oracle, on graphs large enough for its rewrites and its threads.
// A failure names its case; `-t "on mesh"` runs one shape, and SEED and RUNS give other and more cases.
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseGraph, query } from "../../src/index.js";
import { grammars, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { bitsetOracle } from "../support/bitset-oracle.js";
import { graphOfShape, namedGrammars, shapes } from "../support/large.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { randomOf } from "../support/random.js";
import { withEagerThreads } from "../support/threads.js";

const { seed } = fc.readConfigureGlobal();
const [LEAST_SIZE, MOST_SIZE] = [300, 20_000];
const SIZES = [LEAST_SIZE, 700, 1500, 4100, 9000, MOST_SIZE];
/** About a third of a second of the oracle. */
const MAX_STEPS = 2_000_000;
const CASES_PER_SHAPE = runs(4).numRuns;
const MIB = 2 ** 20;

/** What the cases have covered, for the last test. */
const seen = { sizes: [], pairs: 0, sharedUpdates: 0, outOfMemory: 0, withinLimit: 0 };

/** A graph of at most `size` vertices that the oracle can solve in time, if there is one. */
function solvable(shape, grammar, size, random) {
  const graph = graphOfShape(shape, size, random);
  const rows = bitsetOracle(graph, grammar, MAX_STEPS);
  if (rows) return { edges: graph.edges, rows };
  return size > LEAST_SIZE ? solvable(shape, grammar, Math.max(LEAST_SIZE, size >> 3), random) : undefined;
}

function expectRows(result, rows, about) {
  const { relation } = result.held;
  const wrong = rows.findIndex((row, from) => {
    const found = relation.row(from);
    return found.length !== row.length || found.some((to, at) => to !== row[at]);
  });
  if (wrong >= 0) expect([...relation.row(wrong)], `row ${wrong} of ${about}`).toEqual([...rows[wrong]]);
  expect(result.count, about).toBe(rows.reduce((sum, row) => sum + row.length, 0));
}

/** Asks for all pairs, for some sources and targets, on threads, and in little memory. */
async function check({ edges, rows }, text, name, random) {
  const graph = await parseGraph(edges);
  async function ask(options, how = "") {
    const about = `${name} (${rows.length} vertices) ${how}with ${JSON.stringify(options).slice(0, 200)}:\n${text}`;
    const [sources, targets] = [options.from, options.to].map((vertices) => vertices && new Set(vertices));
    const expected = rows.map((row, from) =>
      sources?.has(from) === false ? [] : targets ? row.filter((to) => targets.has(to)) : row,
    );
    const result = await query(graph, text, options).catch((error) => {
      if (options.memoryLimit && error.code === "out-of-memory") return undefined;
      throw new Error(about, { cause: error });
    });
    if (result) expectRows(result, expected, about);
    return result;
  }
  const some = () => Array.from({ length: random.pick([1, 5, 60, 400]) }, () => random.below(rows.length));
  const endpoints = () => random.pick([{ from: some() }, { to: some() }, { from: some(), to: some() }]);

  const { count } = await ask({ threads: 1 });
  expect((await query(graph, text, {})).count, `the count of ${name}`).toBe(count);
  await ask({ from: some() });
  await ask(endpoints());
  for (const memoryLimit of [random.pick([1, 1.5, 2]) * MIB, random.pick([3, 4, 6, 12]) * MIB])
    seen[(await ask({ memoryLimit, ...(random.below(3) === 0 && endpoints()) })) ? "withinLimit" : "outOfMemory"]++;
  const extra = random.pick([{}, {}, endpoints(), { memoryLimit: 16 * MIB }]);
  const threads = random.pick([2, 2, 3]);
  seen.sharedUpdates += await withEagerThreads(() => ask({ algorithm: "closure", threads, ...extra }, "eagerly "));
  seen.sizes.push(rows.length);
  seen.pairs += count;
}

test("the bitset oracle agrees with the plain one", () => {
  fc.assert(
    fc.property(smallGraphs, fc.oneof(grammars, fc.constantFrom(...Object.values(namedGrammars))), (edges, grammar) => {
      const size = edges.filter(([, label]) => label === "unused").length;
      const pairs = bitsetOracle({ size, edges }, grammar).flatMap((row, from) => Array.from(row, (to) => [from, to]));
      expect(pairsOf(pairs)).toEqual(oracle(edges, grammar));
    }),
    runs(150),
  );
});

test.each(Object.keys(shapes).map((shape, at) => [shape, at]))(
  "queries on %s graphs have the oracle's answers",
  async (shape, shapeNumber) => {
    const named = Object.entries(namedGrammars);
    for (let at = 0, checked = 0; checked < CASES_PER_SHAPE; at++) {
      const number = seed + shapeNumber * CASES_PER_SHAPE + at;
      const random = randomOf(1000 * number + shapeNumber);
      // The named grammars take turns, so that even a short run has all of them.
      const [name, grammar] =
        at % 5 === 3
          ? ["a random grammar", fc.sample(grammars, { seed: number, numRuns: 1 })[0]]
          : named[number % named.length];
      const solved = solvable(shape, grammar, random.pick(SIZES), random);
      if (!solved) continue;
      await check(solved, textOf(grammar), `case ${at}, ${name}`, random);
      checked++;
    }
  },
  CASES_PER_SHAPE * 30_000,
);

test("the cases were large, ran on threads, and met their memory limits", () => {
  expect(Math.max(...seen.sizes)).toBe(MOST_SIZE);
  expect(seen.pairs).toBeGreaterThan(100_000);
  expect(seen.sharedUpdates).toBeGreaterThan(seen.sizes.length);
  expect(seen.outOfMemory).toBeGreaterThan(0);
  expect(seen.withinLimit).toBeGreaterThan(seen.sizes.length / 2);
});
