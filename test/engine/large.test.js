// The default algorithm against an independent oracle, on graphs large enough for its rewrites and its threads.
// A failure names its case; `-t "on mesh"` runs one shape, and SEED and RUNS give other and more cases.
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { bySquaring } from "../../src/algorithms/closure/squaring.js";
import { query as internalQuery } from "../../src/api/query.js";
import { WasmBackend } from "../../src/backends/wasm/backend.js";
import { explain, parseGraph, query } from "../../src/index.js";
import { grammars, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { bitsetOracle } from "../support/bitset-oracle.js";
import { withEagerThreads, withRowsLeaving } from "../support/kernels.js";
import { graphOfShape, namedGrammars, shapes } from "../support/large.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { randomOf, times } from "../support/random.js";

vi.mock("../../src/algorithms/closure/squaring.js", { spy: true });

const { seed } = fc.readConfigureGlobal();
const SIZES = [300, 1000, 4100, 20_000];
/** About a fifth of a second of the oracle. A longer run also takes harder cases. */
const MAX_STEPS = 1_000_000 * Math.min(runs(1).numRuns, 8);
const CASES_PER_SHAPE = runs(3).numRuns;
const MIB = 2 ** 20;

/** The largest graph of at most `mostSize` vertices that the oracle can solve in time, if there is one. */
function solvable(shape, grammar, mostSize, random) {
  let solved;
  for (const size of SIZES.filter((size) => size <= mostSize)) {
    const graph = graphOfShape(shape, size, random);
    const rows = bitsetOracle(graph, grammar, MAX_STEPS);
    if (!rows) break;
    solved = { edges: graph.edges, rows };
  }
  return solved;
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

/** A function that runs the query with some options, checks the answer, and gives the result unless memory ran out. */
function checkerOf(graph, text, rows, name) {
  return async (options) => {
    const about = `${name} (${rows.length} vertices) with ${JSON.stringify(options).slice(0, 200)}:\n${text}`;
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
  };
}

/** Asks for all pairs, for their count alone, for some sources and targets, with rows leaving early, in little memory, and on threads. */
async function checkEveryWay({ edges, rows }, text, name, random) {
  const graph = await parseGraph(edges);
  const check = checkerOf(graph, text, rows, name);
  const some = () => times(random.pick([1, 5, 60, 400]), () => random.below(rows.length));
  const endpoints = () => random.pick([{ from: some() }, { to: some() }, { from: some(), to: some() }]);

  const { count } = await check({ threads: 1 });
  expect((await internalQuery(graph, text, { countOnly: true })).count, `the count of ${name}`).toBe(count);
  await withRowsLeaving(async () => {
    await check(random.pick([{}, {}, endpoints()]));
    expect((await internalQuery(graph, text, { countOnly: true })).count, `the count of ${name}`).toBe(count);
  });
  await check({ from: some() });
  await check(endpoints());
  await check({ memoryLimit: random.pick([1, 1.5, 2, 3, 4, 6, 12]) * MIB, ...random.pick([{}, {}, endpoints()]) });
  const options = { threads: random.pick([2, 2, 3]), ...random.pick([{}, {}, endpoints(), { memoryLimit: 16 * MIB }]) };
  await withEagerThreads(() => check({ algorithm: "closure", ...options }));
}

async function chosenCase(shape, size, mix, name) {
  const generated = graphOfShape(shape, size, randomOf(seed), mix);
  const [graph, text] = [await parseGraph(generated.edges), textOf(namedGrammars[name])];
  return { graph, text, check: checkerOf(graph, text, bitsetOracle(generated, namedGrammars[name]), name) };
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
      const solved = solvable(shape, grammar, SIZES.at(-1 - (at % 3)), random);
      if (!solved) continue;
      await checkEveryWay(solved, textOf(grammar), `case ${at}, ${name}`, random);
      checked++;
    }
  },
  CASES_PER_SHAPE * 30_000,
);

const many = times(100, (at) => 7 * at);

test.each([
  ["Arden's rule", "sparse", 4100, "even", "left recursion", {}, /S = b a\*/],
  ["a join on indices", "program", 4100, "even", "indexed dyck", {}, /x_i S y_i/],
  ["dropping loops", "program", 4100, "even", "alias", {}, /loopless/],
  ["solving backwards", "sparse", 20_000, "rare", "rare start", {}, /backwards/],
  ["walks from a few sources", "mesh", 4100, "even", "dyck", { from: [0, 70] }, /walk the equations/],
  ["reversal for targets", "program", 4100, "even", "points-to", { to: many }, /reverse the grammar/],
])("%s is planned, and gives the oracle's answer", async (_, shape, size, mix, name, options, sign) => {
  const { graph, text, check } = await chosenCase(shape, size, mix, name);
  const { equations, strategy } = await explain(graph, text, options);
  expect([...equations, strategy].join("\n")).toMatch(sign);
  expect((await check(options)).count).toBeGreaterThan(0);
});

const isUnnamedEdges = (relation) => relation?.kind === "edges" && !relation.edges.name;

// These choices do not show in the plan, so they are looked for in the equations that the backend is given.
test.each([
  [
    "a mask of closing edges",
    "line",
    "indexed dyck",
    {},
    ({ terms = [] }, all) => terms.some(({ right, source }) => isUnnamedEdges(all[right ?? source])),
  ],
  ["a demand set by reach", "mesh", "brackets", { from: many }, ({ demand }, all) => all[demand]?.kind === "reach"],
  [
    "a demand set by search",
    "line",
    "dyck",
    { from: many, memoryLimit: 64 * MIB },
    ({ demand }, all) => isUnnamedEdges(all[demand]),
  ],
])("%s is used, and gives the oracle's answer", async (_, shape, name, options, isSign) => {
  const { check } = await chosenCase(shape, 4100, "even", name);
  const solve = vi.spyOn(WasmBackend.prototype, "solve");
  onTestFinished(() => solve.mockRestore());
  expect((await check(options)).count).toBeGreaterThan(0);
  expect(solve.mock.calls.some(([{ relations }]) => relations.some((one) => isSign(one, relations)))).toBe(true);
});

test.each([{}, { from: [0] }, { to: many.slice(0, 40) }])(
  "squaring runs below the start symbol: %#",
  async (options) => {
    const { check } = await chosenCase("cycles", 300, "even", "brackets below the start");
    bySquaring.mockClear();
    await check(options);
    expect(bySquaring).toHaveResolvedWith(expect.anything());
  },
);

test.each([
  ["wide rows", "random", 1500, "skewed", "closure"],
  ["brackets", "hierarchy", 4100, "skewed", "same generation"],
  ["a stratum of several relations", "program", 6000, "even", "field alias"],
])("threads share %s, and no memory limit changes the answer", async (_, ...chosen) => {
  const { check } = await chosenCase(...chosen);
  expect(await withEagerThreads(() => check({ threads: 2 }))).toBeGreaterThan(0);
  // The limits nearest to the query's need are the ones under which it collects garbage most often.
  let memoryLimit = MIB / 4;
  while (!(await check({ memoryLimit })) && memoryLimit < 256 * MIB) memoryLimit *= 1.5;
  expect(memoryLimit).toBeGreaterThan(MIB / 4);
  expect(memoryLimit).toBeLessThan(256 * MIB);
  await withEagerThreads(() => check({ threads: 2, memoryLimit: 1.5 * memoryLimit }));
});

/** The forms that a table's rows have, by the layout of src/backends/row-format.ts. */
function formsOf({ handles, stored }) {
  const forms = new Set();
  for (const handle of handles) {
    forms.add(["base", "single", "inline", "overlay"][handle & 3]);
    if (handle === 0 || handle & 3) continue;
    const [page, at] = [stored.pages[stored.places[handle >>> 1]], stored.places[(handle >>> 1) + 1]];
    forms.add(page[at] > 0 ? "bitmap" : page[at + 1] > 256 ? "long list" : "list");
  }
  return forms;
}

test.each([
  ["in order", "hierarchy", 20_000, "skewed", "closure", ["single", "inline", "overlay", "list"], true],
  ["in order", "mesh", 4100, "even", "closure", ["bitmap", "overlay"], true],
  ["in order", "hierarchy", 20_000, "even", "same generation", ["inline", "list"], true],
  ["in rounds", "random", 1000, "even", "dyck", ["bitmap"], false],
])(
  "rows are evaluated %s on a %s graph, and can leave the kernels",
  async (_, shape, size, mix, name, forms, isOnePass) => {
    const { graph, text, check } = await chosenCase(shape, size, mix, name);
    const { held, rounds, count } = await check({ algorithm: "closure", threads: 1 });
    expect([...formsOf(held.relation)]).toEqual(expect.arrayContaining(forms));
    expect(rounds === 1).toBe(isOnePass);
    for (const threads of [1, 2]) {
      const ask = async () => {
        await check({ algorithm: "closure", threads });
        expect((await internalQuery(graph, text, { threads, countOnly: true })).count).toBe(count);
      };
      const departures = await withRowsLeaving(threads === 1 ? ask : () => withEagerThreads(ask));
      if (isOnePass && threads === 1) expect(departures).toBeGreaterThan(1);
    }
  },
);
