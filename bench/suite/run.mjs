// Runs the chosen tables. Rows are printed as they come, and the files are written again after each table.
import { join } from "node:path";
import { thisMachine } from "../support/figures.mjs";
import { save, scratchFolder } from "../support/folders.mjs";
import { contest } from "./contest.mjs";
import { captionsOf, chartOf, rowText, tableFoot, tableHead } from "./report.mjs";
import { toolsFor } from "./tools.mjs";

/** Of results.json. It rises when a field changes its meaning or goes. */
const FORMAT_VERSION = 1;

const hasBandwidthShare = (kind, { name }) => kind !== "query" && name === "wasm";

async function runTable({ name, title, kind, sizes, problem, entrants }, tools, bandwidth, print) {
  const problems = sizes.map((size) => problem(size, tools.scratch));
  const checks = problems.map(({ expected }) => (expected ? "oracle" : "agreement"));
  print(tableHead({ name, title, kind, problems }));
  const rows = [];
  for (const entrant of entrants) {
    const cells = await contest({ kind, problems }, entrant, tools);
    if (hasBandwidthShare(kind, entrant))
      for (const [at, cell] of cells.entries())
        if (cell.ms) cell.bandwidthShare = (1000 * problems[at].bytes) / cell.ms / bandwidth;
    const isSoftware = entrant.needs.includes("adapter") && tools.adapter?.isSoftware === true;
    rows.push({ contender: entrant.name, isSoftware, cells });
    print(rowText(rows.at(-1)));
  }
  const summaries = problems.map(({ label, size, density, bytes, expected }, at) => {
    const agreeing = rows.filter(({ cells }) => cells[at].status === "timed").length;
    return { label, size, density, bytes, pairs: expected?.count, checkedBy: checks[at], agreeing };
  });
  const table = { name, title, kind, problems: summaries, rows };
  print(tableFoot(table));
  return table;
}

/** Resolves to the results. Each table has its `sizes` and `entrants` chosen. */
export async function runSuite(tables, { out, install, budgetMs, sampleMs, threads }) {
  const lines = [];
  const print = (text) => {
    lines.push(text);
    console.log(text);
  };
  // A folder that cannot be written should not cost a whole run.
  save(join(out, "results.txt"), "");

  const needs = new Set(tables.flatMap(({ entrants }) => entrants.flatMap((entrant) => entrant.needs)));
  const tools = { ...(await toolsFor(needs, scratchFolder(), install)), budgetMs, sampleMs, threads };
  const wantsBandwidth = tables.some(({ kind, entrants }) => entrants.some((each) => hasBandwidthShare(kind, each)));
  const bandwidth = wantsBandwidth ? await (await import("./bandwidth.mjs")).rowOrBandwidth() : undefined;
  const results = {
    version: FORMAT_VERSION,
    date: new Date().toISOString(),
    machine: thisMachine(),
    adapter: tools.adapter,
    rowOrBytesPerSecond: bandwidth,
    budgetMs,
    threads,
    tables: [],
  };
  print(captionsOf(results).join("\n"));
  for (const table of tables) {
    results.tables.push(await runTable(table, tools, bandwidth, print));
    save(join(out, "results.txt"), `${lines.join("\n")}\n`);
    save(join(out, "results.json"), `${JSON.stringify(results, null, 1)}\n`);
    save(join(out, "results.svg"), chartOf(results));
  }
  console.log(`\nWrote results.txt, results.json and results.svg in ${out}`);
  return results;
}
