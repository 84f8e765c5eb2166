// Times the updates of a bidirected index beside building it again. Edges are deleted, and then put back.
//   node bench/studies/dynamic-index.mjs [GRAPH]...      files of opening edges, "from to op_i index" a line, then generated shapes

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { bidirectedIndex, parseGrammar, parseGraph, query } from "../../dist/index.js";
import { markdownRow, whole } from "../support/figures.mjs";
import { seeded } from "../support/random.mjs";

const UPDATES = 2000;
const BUILDS = 3;
/** A shape whose updates are slow is given up on after this. */
const MOST_MS = 3000;

const grammar = parseGrammar("S -> S S | op_i S ^op_i | eps");
const { below } = seeded(1);
const opening = (from, to, index = 0) => [from, "op_i", to, index];
const times = (length, edge) => Array.from({ length }, (_, at) => edge(at));
const random = (size, edges, kinds, first = 0) =>
  times(edges, () => opening(first + below(size), first + below(size), below(kinds)));

function read(file) {
  const lines = readFileSync(file, "utf8").trim().split("\n");
  return lines.map((line) => line.trim().split(/\s+/)).map(([from, to, , index]) => opening(from, to, index));
}

/** Each gives its edges, and perhaps one that is the worst to change, which is then changed again and again. */
const shapes = {
  ...Object.fromEntries(process.argv.slice(2).map((file) => [basename(file), () => [read(file)]])),
  "random, one large class": () => [random(30_000, 45_000, 3)],
  "dense, 500 vertices": () => [random(500, 100_000, 4)],
  "two dense halves, their bridge": () => [
    [...random(500, 50_000, 4), ...random(500, 50_000, 4, 500)],
    opening(0, 500),
  ],
  "two lists, their root": () => [times(20_000, (at) => opening(at + 2, at < 2 ? 0 : at)), opening(2, 0)],
};

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

async function medianMs(work) {
  const ms = [];
  for (let run = 0; run < BUILDS; run++) {
    const began = performance.now();
    await work();
    ms.push(performance.now() - began);
  }
  return quantile(ms, 0.5);
}

const distinct = (edges) => [...new Map(edges.map((edge) => [edge.join(), edge])).values()];

console.log("| Graph | Edges | Build, ms | Fresh solve, ms | Update | Median, µs | Mean, µs | Worst, µs |");
console.log("|---|---:|---:|---:|---|---:|---:|---:|");
for (const [name, make] of Object.entries(shapes)) {
  const [made, worst] = make();
  const edges = distinct(worst ? [...made, worst] : made);
  const graph = await parseGraph(edges);
  const buildMs = await medianMs(() => bidirectedIndex(graph, grammar));
  const solveMs = await medianMs(() => query(graph, grammar, { algorithm: "bidirected" }));
  const index = await bidirectedIndex(graph, grammar);

  const spent = { delete: [], insert: [] };
  function timed(update, edge) {
    const began = performance.now();
    index[update](...edge);
    spent[update].push(performance.now() - began);
  }
  async function check(left) {
    const { count } = await query(left, grammar, { algorithm: "closure" });
    if (index.count !== count)
      throw new Error(`${name}: the index has ${index.count} pairs, and closure finds ${count}`);
  }
  const changed = new Set();
  const deadline = performance.now() + MOST_MS;
  for (const edge of worst
    ? times(UPDATES / 20, () => worst)
    : distinct(times(UPDATES, () => edges[below(edges.length)]))) {
    if (performance.now() > deadline) break;
    if (changed.has(edge)) timed("insert", edge);
    timed("delete", edge);
    changed.add(edge);
  }
  await check(edges.filter((edge) => !changed.has(edge)));
  for (const edge of changed) timed("insert", edge);
  await check(edges);

  let row = [name, whole(edges.length), buildMs.toFixed(0), solveMs.toFixed(1)];
  for (const [update, ms] of Object.entries(spent)) {
    const costs = [quantile(ms, 0.5), ms.reduce((sum, each) => sum + each) / ms.length, quantile(ms, 1)];
    console.log(markdownRow([...row, update, ...costs.map((each) => whole(1000 * each))]));
    row = row.map(() => "");
  }
}
