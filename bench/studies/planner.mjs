// Measures the thresholds of the planner and the compiler. For each, the engine is built with other values of that one
// constant, and timed on inputs from both sides of it. A time is the least of a few runs, on one thread.
//   node bench/studies/planner.mjs [CONSTANT]...
import { readFileSync } from "node:fs";
import { markdownRow } from "../support/figures.mjs";
import { bundleSource } from "../support/internals.mjs";
import { seeded } from "../support/random.mjs";

const RUNS = 3;
const { below } = seeded(1);
const times = (length, edge) => Array.from({ length }, (_, at) => edge(at));
const line = (length, labelAt) => times(length, (at) => [at, labelAt(at), at + 1]);
const random = (size, count, labelAt) => times(count, (at) => [below(size), labelAt(at), below(size)]);
const cycle = (length, label, first) =>
  times(length, (at) => [at && first + at, label, (at + 1) % length && first + at + 1]);
const parents = (size) => times(size - 1, (at) => [at + 1, below(at + 1)]);
const alternating = (at) => "ab"[at % 2];
const DYCK = "S -> S S | a S b | eps";

// An input is its edges, its grammar and its options.
const cycles = (length) => [[...cycle(length + 1, "a", 0), ...cycle(length, "b", length)], "S -> a S? b"];
const tangle = (size) => [random(size, 2.4 * size, alternating), "S -> a S? b"];
const fan = (size, firsts) => [
  [...random(size, 1.1 * size, () => "e"), ...random(size, firsts, () => "n")],
  "S -> n e*",
];
const chain = (size, sources) => [line(size, alternating), DYCK, { from: times(sources, (at) => 2 * at) }];
const scatter = (size, sources) => {
  const edges = random(size, 2.2 * size, alternating);
  return [edges, DYCK, { from: times(sources, (at) => edges[at][0]) }];
};
const kinds = (count) => [
  parents(5000).flatMap(([child, parent], at) => [
    [child, `o${at % count}`, parent],
    [parent, `c${at % count}`, child],
  ]),
  `S -> ${times(count, (kind) => `o${kind} S? c${kind}`).join(" | ")}`,
];
/** A random graph of 50,000 vertices, with so many edges of each label. */
const labelled = (counts) => Object.entries(counts).flatMap(([label, count]) => random(50_000, count, () => label));
const masked = (closing) => [labelled({ e: 55_000, o_1: 500, c_1: closing }), "S -> o_i e* c_i"];
const selected = (count) => [labelled({ e: 40_000, f: 75_000, n: count, m: 400_000 }), "S -> n T m\nT -> e T? f"];

const STUDIES = {
  WORK_BEFORE_REVERSAL: [
    [0, 4, 16, 64],
    {
      "random graph": () => fan(100_000, 1000),
      chain: () => [[[0, "n", 1], ...line(100_000, () => "e")], "S -> n e*"],
    },
  ],
  WORK_BEFORE_SQUARING: [[0, 64, 256, 4096], { "two cycles": () => cycles(512), "random graph": () => tangle(3000) }],
  MAX_FILL: [[1, 4, 64], { "two cycles": () => cycles(512), "random graph": () => tangle(3000) }],
  WORK_BEFORE_SEARCH: [[0, 256, 4096], { chain: () => chain(40_000, 1), "random graph": () => scatter(5000, 8) }],
  FEW_SOURCES: [
    [0, 8, 64],
    { "chain, 4": () => chain(20_000, 4), "chain, 32": () => chain(20_000, 32), "random, 32": () => scatter(5000, 32) },
  ],
  VERTICES_PER_FIRST_EDGE: [
    [1, 64, Infinity],
    {
      "1 in 1,000": () => fan(100_000, 100),
      "1 in 100": () => fan(100_000, 1000),
      "1 in 10": () => fan(100_000, 10_000),
    },
  ],
  FUSED_KINDS: [
    [2, 4, Infinity],
    { "2 kinds": () => kinds(2), "4 kinds": () => kinds(4), "64 kinds": () => kinds(64) },
  ],
  VERTICES_PER_CLOSING_EDGE: [[0, 4, Infinity], { "1 in 100": () => masked(500), "1 in 2": () => masked(25_000) }],
  VERTICES_PER_SELECTING_EDGE: [
    [0, 2, Infinity],
    { "1 in 100": () => selected(500), "2 a vertex": () => selected(100_000) },
  ],
};

/** An esbuild plugin that gives a constant another value. */
const setting = (constant, value) => ({
  name: "setting",
  setup: (build) =>
    build.onLoad({ filter: /(compiler|closure)[\\/][\w-]+\.ts$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(new RegExp(`(const ${constant} =)[^;]+`), `$1 ${value}`),
      loader: "ts",
    })),
});

const chosen = process.argv.slice(2);
for (const constant of chosen.length > 0 ? chosen : Object.keys(STUDIES)) {
  const [values, inputs] = STUDIES[constant];
  const engines = [];
  for (const value of values)
    engines.push(await import(await bundleSource(`${constant}-${value}`, ["index"], [setting(constant, value)])));
  console.log(`\n${markdownRow([`${constant}, ms`, ...values])}\n${markdownRow(["---", ...values.map(() => "---:")])}`);
  for (const [name, make] of Object.entries(inputs)) {
    const [edges, grammar, options] = make();
    const cells = [];
    for (const { parseGraph, query } of engines) {
      const graph = await parseGraph(edges);
      let least = Infinity;
      for (let run = 0; run < RUNS; run++) {
        const result = await query(graph, grammar, { ...options, algorithm: "closure", threads: 1 });
        least = Math.min(least, result.solveMs);
      }
      cells.push(least.toFixed(1));
    }
    console.log(markdownRow([name, ...cells]));
  }
}
