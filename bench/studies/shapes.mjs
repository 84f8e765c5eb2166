// Looks for cliffs: times every grammar of the large oracle test on every shape of graph, beside another build of the
// command, and lists the queries on which this build is slowest and quickest. The two must also agree on each count.
//   node bench/studies/shapes.mjs OTHER/dist/cli.cjs [--size N] [--seed N]
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { textOf } from "../../test/support/arbitrary.js";
import { graphOfShape, namedGrammars, shapes } from "../../test/support/large.js";
import { randomOf } from "../../test/support/random.js";
import { runCommand, typedPath, wholeNumberFrom } from "../support/command.mjs";
import { duration, figure, geometricMean, markdownRow } from "../support/figures.mjs";
import { inRoot, scratchFolder } from "../support/folders.mjs";

/** A run that is stopped, or meets one of the limits of the engine, counts as having taken this long. */
const LIMIT_MS = 5000;
/** A query that takes less than this is run three times, and its least time is taken. */
const NOISY_MS = 300;
const OVER_A_LIMIT = 3;
const LISTED = 10;

function solve(command, files) {
  const words = [command, "query", ...files, "--count", "--json", "--algorithm", "closure"];
  const { error, status, stdout, stderr } = spawnSync(process.execPath, words, { encoding: "utf8", timeout: LIMIT_MS });
  if (error?.code === "ETIMEDOUT" || status === OVER_A_LIMIT) return { solveMs: LIMIT_MS };
  if (status !== 0) throw new Error(`${words.join(" ")}: ${stderr}`);
  return JSON.parse(stdout);
}

function compare(name, commands, files) {
  const least = commands.map(() => Infinity);
  for (let turn = 0; turn === 0 || (turn < 3 && Math.max(...least) < NOISY_MS); turn++) {
    const reports = commands.map((command) => solve(command, files));
    const counts = new Set(reports.flatMap(({ count }) => count ?? []));
    if (counts.size > 1) throw new Error(`${name}: the builds find ${[...counts].join(" and ")} pairs`);
    for (const [at, { solveMs }] of reports.entries()) least[at] = Math.min(least[at], solveMs);
  }
  return { name, times: least, speedUp: least[1] / least[0] };
}

function main(other, { size, seed }) {
  const folder = scratchFolder();
  const files = [join(folder, "graph.txt"), join(folder, "grammar.cfg")];
  const results = [];
  for (const shape of Object.keys(shapes)) {
    const { edges } = graphOfShape(shape, size, randomOf(seed + results.length), "even");
    const lines = edges.map(([from, label, to, index = ""]) => `${from} ${to} ${label} ${index}\n`);
    writeFileSync(files[0], lines.join(""));
    for (const [name, grammar] of Object.entries(namedGrammars)) {
      writeFileSync(files[1], textOf(grammar));
      results.push(compare(`${name}, on ${shape}`, [inRoot("dist/cli.cjs"), other], files));
    }
  }
  results.sort((a, b) => a.speedUp - b.speedUp);
  console.log("| Query | Solve | Other build | Speed-up |\n| --- | --- | --- | --- |");
  for (const { name, times, speedUp } of [...results.slice(0, LISTED), ...results.slice(-LISTED)])
    console.log(markdownRow([name, ...times.map(duration), `${figure(speedUp)}x`]));
  const mean = geometricMean(results.map(({ speedUp }) => speedUp));
  const stopped = results.filter(({ times }) => times[0] === LIMIT_MS).map(({ name }) => name);
  console.log(
    `\nGeometric mean of ${results.length} queries: ${figure(mean)}x. Stopped: ${stopped.join("; ") || "none"}`,
  );
}

await runCommand(
  new Command("node bench/studies/shapes.mjs")
    .argument("<other>", "the dist/cli.cjs of another build", typedPath)
    .option("--size <n>", "the vertices of each graph", wholeNumberFrom(100), 30_000)
    .option("--seed <n>", "another number gives other graphs", wholeNumberFrom(0), 1)
    .action(main),
);
