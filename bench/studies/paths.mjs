// Times what is asked about chosen vertices, beside all pairs of the same query.
//   node bench/studies/paths.mjs MODE GRAPH GRAMMAR [COPIES]
// MODE is `from` or `to` for one vertex, or `witness` or `shortest` for one path. COPIES makes that many disjoint copies
// of an edge list. "First" is the first query of a new process, with no code compiled and no index built: the command's
// `solveMs` for pairs, and the library's call for paths. "Later" follows other queries. Each time is the least of three.
import { execFileSync } from "node:child_process";
import { findPath, query } from "../../dist/index.js";
import { readGrammar, readGraph } from "../../dist/node.js";
import { duration, figure, markdownRow } from "../support/figures.mjs";
import { inRoot, scratchFolder } from "../support/folders.mjs";
import { graphOf } from "../targets/cases.mjs";

const SAMPLES = { from: 21, to: 21, witness: 201, shortest: 101 };
const REPEATS = 3;

const [mode, graphFile, grammarFile, ...rest] = process.argv.slice(2);
if (!grammarFile || !(mode === "once" || Object.hasOwn(SAMPLES, mode))) {
  console.error(`usage: node bench/studies/paths.mjs ${Object.keys(SAMPLES).join("|")} GRAPH GRAMMAR [COPIES]`);
  process.exit(2);
}
const grammar = await readGrammar(grammarFile);

const asks = {
  all: (graph) => query(graph, grammar),
  from: (graph, from) => query(graph, grammar, { from }),
  to: (graph, _, to) => query(graph, grammar, { to }),
  witness: (graph, from, to) => findPath(graph, grammar, from, to),
  shortest: (graph, from, to) => findPath(graph, grammar, from, to, { shortest: true }),
};

async function timed(act) {
  const began = performance.now();
  await act();
  return performance.now() - began;
}

function first(file, name, ...pair) {
  const node = (...args) => JSON.parse(execFileSync(process.execPath, args));
  const ends = { all: [], from: [`--from=${pair[0]}`], to: [`--to=${pair[1]}`] }[name];
  const run = () =>
    mode === "from" || mode === "to"
      ? node(inRoot("dist/cli.cjs"), "query", file, grammarFile, "--count", "--json", ...ends).solveMs
      : node(process.argv[1], "once", file, grammarFile, name, ...pair);
  return Math.min(...Array.from({ length: REPEATS }, run));
}

async function later(graph, name, ...vertices) {
  const times = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) times.push(await timed(() => asks[name](graph, ...vertices)));
  return Math.min(...times);
}

async function compare(file) {
  const graph = await readGraph(file, { grammar });
  const result = await asks.all(graph);
  const step = Math.ceil(result.count / SAMPLES[mode]);
  const pairs = [];
  let seen = 0;
  for (const pair of result) if (seen++ % step === step >> 1) pairs.push(pair);
  const all = { first: first(file, "all"), later: await later(graph, "all") };
  const samples = [];
  for (const pair of pairs) samples.push({ pair, ms: await later(graph, mode, ...pair) });
  samples.sort((a, b) => a.ms - b.ms);

  const row = (name, times) => {
    const cells = ["first", "later"].map((key) => `${duration(times[key])} (${figure(times[key] / all[key])}×)`);
    console.log(markdownRow([name, ...cells]));
  };
  console.log(`${graph.vertexCount} vertices, ${result.count} pairs\n| Query | First | Later |\n|---|---|---|`);
  row("all pairs", all);
  for (const [name, { pair, ms }] of [
    ["median", samples[samples.length >> 1]],
    ["slowest", samples.at(-1)],
  ])
    row(`${mode}, ${name} of ${samples.length}`, { first: first(file, mode, ...pair), later: ms });
}

if (mode === "once") {
  const [name, ...vertices] = rest;
  const graph = await readGraph(graphFile, { grammar });
  process.stdout.write(String(await timed(() => asks[name](graph, ...vertices))));
} else await compare(graphOf({ graph: graphFile, copies: Number(rest[0] ?? 0) }, scratchFolder()));
