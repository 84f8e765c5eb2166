// Times what is asked about chosen vertices, beside all pairs of the same query.
//   node bench/paths.mjs from    GRAPH GRAMMAR [COPIES]   one source, in that many disjoint copies of an edge list
//   node bench/paths.mjs witness GRAPH GRAMMAR            one witness, for pairs spread evenly over the answer
//   node bench/paths.mjs shortest GRAPH GRAMMAR           the same for a shortest path
// "first" is the first query of a new process, with no code compiled and no index built. "later" follows others.
// Each time is the least of three.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findPath, query } from "../dist/index.js";
import { readGrammar, readGraph } from "../dist/node.js";

const SAMPLES = { from: 21, witness: 201, shortest: 21 };
const REPEATS = 3;

const [mode, graphFile, grammarFile, ...rest] = process.argv.slice(2);
const grammar = await readGrammar(grammarFile);

const asks = {
  all: (graph) => query(graph, grammar),
  from: (graph, from) => query(graph, grammar, { from }),
  witness: (graph, from, to) => findPath(graph, grammar, from, to),
  shortest: (graph, from, to) => findPath(graph, grammar, from, to, { shortest: true }),
};

async function timed(act) {
  const began = performance.now();
  await act();
  return performance.now() - began;
}

function first(file, ...ask) {
  const run = () => Number(execFileSync(process.execPath, [process.argv[1], "once", file, grammarFile, ...ask]));
  return Math.min(...Array.from({ length: REPEATS }, run));
}

async function later(graph, name, ...vertices) {
  const times = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) times.push(await timed(() => asks[name](graph, ...vertices)));
  return Math.min(...times);
}

/** For lines of `from to label` with numbered vertices. */
function copiesOf(file, copies) {
  const edges = readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(/\s+/));
  const size = 1 + edges.reduce((most, [from, to]) => Math.max(most, from, to), 0);
  const copy = (_, at) =>
    edges.map(([from, to, label]) => `${+from + at * size} ${+to + at * size} ${label}\n`).join("");
  return Array.from({ length: copies }, copy).join("");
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
    const cells = ["first", "later"].map(
      (key) => `${times[key].toFixed(1)} ms (${(times[key] / all[key]).toPrecision(2)}×)`,
    );
    console.log(`| ${name} | ${cells.join(" | ")} |`);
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
} else if (rest.length === 0) await compare(graphFile);
else {
  const folder = mkdtempSync(join(tmpdir(), "cfpq-"));
  try {
    writeFileSync(join(folder, "copies.txt"), copiesOf(graphFile, Number(rest[0])));
    await compare(join(folder, "copies.txt"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
