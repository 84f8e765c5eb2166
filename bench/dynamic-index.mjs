// Times the updates of a bidirected index beside building it again. Random edges are deleted, and then put back.
//   node bench/dynamic-index.mjs GRAPH      a file of opening edges, "from to op_i index" a line
import { readFileSync } from "node:fs";
import { bidirectedIndex, parseGrammar, parseGraph, query } from "../dist/index.js";

const UPDATES = 2000;
const BUILDS = 7;

const grammar = parseGrammar("S -> S S | op_i S ^op_i | eps");
const lines = new Set(readFileSync(process.argv[2], "utf8").trim().split("\n"));
const edges = Array.from(lines, (line) => line.trim().split(/\s+/)).map(([from, to, label, index]) => [
  from,
  label,
  to,
  index,
]);
const graph = await parseGraph(edges);

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

async function medianMs(work) {
  const times = [];
  for (let run = 0; run < BUILDS; run++) {
    const began = performance.now();
    await work();
    times.push(performance.now() - began);
  }
  return quantile(times, 0.5);
}

const buildMs = await medianMs(() => bidirectedIndex(graph, grammar));
const solveMs = await medianMs(() => query(graph, grammar, { algorithm: "bidirected" }));
console.log(
  `${edges.length} edges; build ${buildMs.toFixed(1)} ms; a fresh solve with bidirected ${solveMs.toFixed(1)} ms\n`,
);

let seed = 1;
const changed = new Set();
while (changed.size < Math.min(UPDATES, edges.length)) {
  seed = (seed * 48271) % 0x7fffffff;
  changed.add(edges[seed % edges.length]);
}

const index = await bidirectedIndex(graph, grammar);
console.log(
  "| Update | Median, µs | Mean, µs | Worst, µs | Build ÷ median | Fresh solve ÷ median |\n|---|---|---|---|---|---|",
);
for (const [update, left] of [
  ["delete", edges.filter((edge) => !changed.has(edge))],
  ["insert", edges],
]) {
  const times = Array.from(changed, (edge) => {
    const began = performance.now();
    index[update](...edge);
    return performance.now() - began;
  });
  const { count } = await query(left, grammar, { algorithm: "closure" });
  if (index.count !== count) throw new Error(`the index has ${index.count} pairs, and closure finds ${count}`);
  const median = quantile(times, 0.5);
  const mean = times.reduce((sum, time) => sum + time) / times.length;
  const costs = [median, mean, quantile(times, 1)].map((ms) => (1000 * ms).toFixed(1));
  console.log(
    `| ${update} | ${costs.join(" | ")} | ${Math.round(buildMs / median)} | ${Math.round(solveMs / median)} |`,
  );
}
