// Times the updates of an index beside a fresh solve, and asking a saved one beside solving. docs/indexes.md has the results.
//   node bench/studies/index.mjs --data FOLDER [--edges N] [CASE]...      cases of bench/targets/cases.json
//   node bench/studies/index.mjs --data FOLDER --ask [CASE]...
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { buildIndex, query } from "../../dist/index.js";
import { readGrammar, readGraph } from "../../dist/node.js";
import { randomOf, times } from "../../test/support/random.js";
import { runCommand, typedPath, wholeNumberFrom } from "../support/command.mjs";
import { duration, figure, markdownRow, median } from "../support/figures.mjs";
import { inRoot } from "../support/folders.mjs";
import { casesNamed, graphOf, prepared, readCases } from "../targets/cases.mjs";

const UPDATED = ["c-gzip-x1000", "vf-x264", "dependencies", "aa-x264"];
const ASKED = ["aa-x264", "generation-fe-sphere"];
const SOLVES = 7;
const PROCESSES = 21;

async function timed(work) {
  const began = performance.now();
  const value = await work();
  return { value, ms: performance.now() - began };
}

/** The median time of each. They take turns, so that a change in the machine's load touches all alike. */
async function mediansOf(turns, ...works) {
  const ms = works.map(() => []);
  for (let turn = 0; turn < turns; turn++)
    for (const [at, work] of works.entries()) ms[at].push((await timed(work)).ms);
  return ms.map(median);
}

function randomEdges(graph, count) {
  const { below } = randomOf(1);
  const chosen = new Map(times(count, (order) => [below(graph.edgeCount), order]));
  const edges = [];
  let position = 0;
  for (const edge of graph.edges()) if (chosen.has(position++)) edges.push([chosen.get(position - 1), edge]);
  return edges.sort(([a], [b]) => a - b).map(([, edge]) => edge);
}

/** Random edges of the graph are deleted one at a time, and then put back one at a time. */
async function timeUpdates({ name, graphFile, grammarFile }, edgeCount) {
  const grammar = await readGrammar(grammarFile);
  const graph = await readGraph(graphFile, { grammar });
  const [freshMs] = await mediansOf(SOLVES, () => query(graph, grammar));
  const { value: index, ms: buildMs } = await timed(() => buildIndex(graph, grammar));
  const { count } = index;
  const edges = randomEdges(graph, edgeCount);
  let row = [name, duration(freshMs), duration(buildMs)];
  for (const part of ["delete", "insert"]) {
    const updates = [];
    for (const edge of edges) {
      const { value, ms } = await timed(() => index.update({ [part]: [edge] }));
      updates.push({ ms, isIncremental: value.isIncremental });
    }
    const ms = updates.map((update) => update.ms);
    const fromScratch = updates.filter(({ isIncremental }) => !isIncremental).map((update) => update.ms);
    const solves = (most) => figure(most / freshMs);
    const cells = [part, duration(median(ms)), figure(freshMs / median(ms)), `${fromScratch.length} of ${ms.length}`];
    console.log(
      markdownRow([
        ...row,
        ...cells,
        fromScratch.length > 0 ? solves(median(fromScratch)) : "",
        solves(Math.max(...ms)),
      ]),
    );
    row = row.map(() => "");
  }
  const fresh = await query(graph, grammar);
  if (index.count !== count || count !== fresh.count)
    throw new Error(`${name}: the index had ${count} pairs and has ${index.count}, but a query finds ${fresh.count}`);
}

/** Whole processes. The vertex asked about has the longest row. */
async function timeAsking({ name, graphFile, grammarFile }, scratch) {
  const file = join(scratch, `${name}.cfpq`);
  const cfpq = (...words) => execFileSync(process.execPath, [inRoot("dist/cli.cjs"), ...words], { maxBuffer: 2 ** 28 });
  const { ms: indexMs } = await timed(() => cfpq("index", graphFile, grammarFile, file));
  const rows = String(cfpq("ask", file, "--count-by", "from"))
    .trim()
    .split("\n");
  const [vertex] = rows
    .map((row) => row.split("\t"))
    .reduce((most, row) => (Number(row[1]) > Number(most[1]) ? row : most));
  const [queryMs, askMs, startMs] = await mediansOf(
    PROCESSES,
    () => cfpq("query", graphFile, grammarFile, "--count"),
    () => cfpq("ask", file, "--from", vertex),
    () => execFileSync(process.execPath, ["-e", "0"]),
  );
  const megabytes = `${figure(statSync(file).size / 1e6)} MB`;
  console.log(
    markdownRow([name, megabytes, ...[indexMs, queryMs, askMs, startMs].map(duration), figure(askMs / queryMs)]),
  );
}

async function run(names, { data, edges, ask }) {
  const headings = ask
    ? ["Case", "File", "`index`", "`query --count`", "`ask --from`", "`node -e 0`", "`ask` ÷ `query`"]
    : [
        "Case",
        "Fresh solve",
        "Build",
        "Update",
        "Median",
        "Times cheaper",
        "From scratch",
        "Their median, in solves",
        "Worst, in solves",
      ];
  const wanted = names.length > 0 ? names : ask ? ASKED : UPDATED;
  const cases = casesNamed(readCases(inRoot("bench/targets/cases.json"), data), wanted);
  console.log(`${markdownRow(headings)}\n${markdownRow(headings.map(() => "---"))}`);
  const scratch = mkdtempSync(join(tmpdir(), "cfpq-index-"));
  try {
    for (const entry of cases) {
      const ready = prepared(entry, { scratch, seed: 1 });
      const files = { name: ready.name, graphFile: graphOf(ready, scratch), grammarFile: ready.grammar };
      await (ask ? timeAsking(files, scratch) : timeUpdates(files, edges));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

await runCommand(
  new Command("index")
    .argument("[cases...]", "names or groups of cases")
    .option("--data <folder>", "where the cases' graphs are", typedPath)
    .option("--edges <n>", "how many edges to delete and put back", wholeNumberFrom(1), 200)
    .option("--ask", "time the command line on a saved index")
    .action(run),
);
