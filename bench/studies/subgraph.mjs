// Times the matched subgraph beside all pairs, or with several grammars, their refinement beside all pairs of the last.
//   node bench/studies/subgraph.mjs GRAPH GRAMMAR...
// The calls take turns on a loaded graph, and each time is the least of its calls.
import { findSubgraph, query, refine } from "../../dist/index.js";
import { readGrammar, readGraph } from "../../dist/node.js";
import { duration, figure, markdownRow } from "../support/figures.mjs";

const REPEATS = 7;

const [graphFile, ...grammarFiles] = process.argv.slice(2);
if (grammarFiles.length === 0) {
  console.error("usage: node bench/studies/subgraph.mjs GRAPH GRAMMAR...");
  process.exit(2);
}
const grammars = await Promise.all(grammarFiles.map((file) => readGrammar(file)));
const grammar = grammars.at(-1);
const graph = await readGraph(graphFile, { grammar });

const calls = [
  { name: "All pairs", run: () => query(graph, grammar) },
  grammars.length === 1
    ? { name: "Subgraph", run: () => findSubgraph(graph, grammar) }
    : { name: "Refinement", run: () => refine(graph, grammars) },
];
for (let repeat = 0; repeat < REPEATS; repeat++)
  for (const call of calls) {
    const began = performance.now();
    call.count = (await call.run()).count;
    call.ms = Math.min(call.ms ?? Infinity, performance.now() - began);
  }

console.log("| Call | Pairs or edges | Time | Times all pairs |\n|---|---|---|---|");
for (const { name, count, ms } of calls)
  console.log(markdownRow([name, count, duration(ms), figure(ms / calls[0].ms)]));
