// Times 1,000 witnesses, with the solve that they need and the listing of their edges, beside all pairs.
//   node bench/studies/witnesses.mjs GRAPH GRAMMAR [shortest]
// Each time is the least of three, from a loaded graph. Nothing that one run has found is kept for the next.
import { findPaths, query } from "../../dist/index.js";
import { readGrammar, readGraph } from "../../dist/node.js";
import { duration, figure, markdownRow } from "../support/figures.mjs";

const WITNESSES = 1000;
const REPEATS = 3;

const [graphFile, grammarFile, mode] = process.argv.slice(2);
if (!grammarFile || (mode !== undefined && mode !== "shortest")) {
  console.error("usage: node bench/studies/witnesses.mjs GRAPH GRAMMAR [shortest]");
  process.exit(2);
}
const shortest = mode === "shortest";
const grammar = await readGrammar(grammarFile);
const graph = await readGraph(graphFile, { grammar });

async function leastMs(act) {
  let least = Infinity;
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const began = performance.now();
    await act();
    least = Math.min(least, performance.now() - began);
  }
  return least;
}

/** Pairs that are spread evenly over the answer, so that most are in its long rows. */
function spreadOver(result) {
  const step = Math.max(1, Math.floor(result.count / WITNESSES));
  const pairs = [];
  let seen = 0;
  for (const pair of result) if (seen++ % step === step >> 1) pairs.push(pair);
  return pairs.slice(0, WITNESSES);
}

const pairs = spreadOver(await query(graph, grammar));
const endsOf = (count, end) =>
  pairs.flatMap((pair, at) => (at % Math.ceil(pairs.length / count) === 0 ? [pair[end]] : []));

async function* oneByOne() {
  const result = await query(graph, grammar);
  for (const [from, to] of pairs) yield await result.path(from, to, { shortest });
}

const lists = {
  "The first of all pairs": () => findPaths(graph, grammar, { shortest }),
  "40 sources, 40 targets": () => findPaths(graph, grammar, { shortest, from: endsOf(40, 0), to: endsOf(40, 1) }),
  "Every source, 2 targets": () => findPaths(graph, grammar, { shortest, to: endsOf(2, 1) }),
  "Spread evenly, by `result.path`": oneByOne,
};

await leastMs(() => query(graph, grammar));
const allMs = await leastMs(() => query(graph, grammar));
console.log(
  `All pairs: ${duration(allMs)}\n| Pairs | Paths | Mean edges | Time | Times all pairs |\n|---|---|---|---|---|`,
);
for (const [name, list] of Object.entries(lists)) {
  let [paths, edges] = [0, 0];
  const ms = await leastMs(async () => {
    [paths, edges] = [0, 0];
    for await (const path of list()) {
      edges += [...path].length;
      if (++paths === WITNESSES) break;
    }
  });
  console.log(markdownRow([name, paths, figure(edges / paths), duration(ms), figure(ms / allMs)]));
}
