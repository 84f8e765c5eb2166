// What an application that embeds cfpq waits for.
//   node bench/studies/embedding.mjs loop GRAPH GRAMMAR             the event loop's longest wait during a query
//   node bench/studies/embedding.mjs relations GRAPH GRAMMAR A,B,C  several relations from one solve, beside each alone
// It exits with 1 if a worker engine lets the loop wait over 50 ms, or if one solve costs over 1.5 times the dearest.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { Engine, query } from "../../dist/index.js";
import { readGrammar, readGraph } from "../../dist/node.js";
import { duration, figure, markdownRow, median, whole } from "../support/figures.mjs";
import { inRoot } from "../support/folders.mjs";

const MOST_WAIT_MS = 50;
const MOST_RATIO = 1.5;
const REPEATS = 9;

const [mode, graphFile, grammarFile, names] = process.argv.slice(2);
if (!(mode === "loop" && grammarFile) && !(mode === "relations" && names)) {
  console.error("usage: node bench/studies/embedding.mjs loop|relations GRAPH GRAMMAR [A,B,C]");
  process.exit(2);
}
const grammar = await readGrammar(grammarFile);
const graph = await readGraph(graphFile, { grammar });

/** The longest gap between the ticks of a 1 ms timer, from the call until its result is in hand. */
async function watched(act) {
  const began = performance.now();
  let [last, longest] = [began, 0];
  const tick = () => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
  };
  const timer = setInterval(tick, 1);
  const { count } = await act();
  tick();
  clearInterval(timer);
  return { count, longest, ms: last - began };
}

async function loop() {
  const bytes = readFileSync(graphFile);
  const runs = [
    ["worker, from the file's bytes", true, bytes],
    ["worker, from a parsed graph", true, graph],
    ["calling thread, with a signal", false, graph],
  ];
  console.log("| Engine | Pairs | Whole query | Longest wait |\n|---|---|---|---|");
  let isMet = true;
  for (const [name, worker, input] of runs) {
    const engine = new Engine({ worker });
    const { signal } = new AbortController();
    const { count, longest, ms } = await watched(() => engine.query(input, grammar, { signal }));
    await engine.close();
    console.log(markdownRow([name, whole(count), duration(ms), duration(longest)]));
    isMet &&= !worker || longest <= MOST_WAIT_MS;
  }
  return isMet;
}

/** Medians of `solveMs`, with the pairs kept: in a new process, and after other queries. The cases take turns. */
async function relations() {
  const cases = [...names.split(",").map((name) => [name]), names.split(",")];
  const command = [inRoot("dist/cli.cjs"), "query", graphFile, grammarFile, "--json", "--count-by=from"];
  const times = cases.map(() => ({ first: [], later: [] }));
  for (let repeat = 0; repeat < REPEATS; repeat++)
    for (const [at, relations] of cases.entries()) {
      const printed = execFileSync(process.execPath, [...command, `--relations=${relations}`], { maxBuffer: 2 ** 30 });
      times[at].first.push(JSON.parse(printed).solveMs);
      times[at].later.push((await query(graph, grammar, { relations })).solveMs);
    }
  const medians = times.map(({ first, later }) => [median(first), median(later)]);
  console.log("| Relations | First | Later |\n|---|---|---|");
  for (const [at, relations] of cases.entries()) console.log(markdownRow([relations, ...medians[at].map(duration)]));
  const ratios = medians.pop().map((ms, column) => ms / Math.max(...medians.map((alone) => alone[column])));
  console.log(markdownRow(["together, to the dearest alone", ...ratios.map((ratio) => `${figure(ratio)}×`)]));
  return ratios.every((ratio) => ratio <= MOST_RATIO);
}

process.exitCode = (await { loop, relations }[mode]()) ? 0 : 1;
