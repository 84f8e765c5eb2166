// The figures of docs/performance.md, from a file of cases: `node bench/targets/main.mjs --help`, and docs/benchmarks.md.
import { join } from "node:path";
import { Command } from "commander";
import { runCommand, typedPath, wholeNumberFrom } from "../support/command.mjs";
import { describeMachine, markdownRow, thisMachine, whole } from "../support/figures.mjs";
import { inRoot, save, scratchFolder } from "../support/folders.mjs";
import { casesNamed, prepared, RunError, readCases } from "./cases.mjs";
import { parts, raceChart } from "./parts.mjs";

/** Of targets.json. It rises when a field changes its meaning or goes. */
const FORMAT_VERSION = 1;

/** Prints a Markdown table as it is measured. A case that fails is reported, and the rest go on. */
async function runPart(name, cases, settings, print) {
  const { about, header, measure, cells, summary } = parts[name];
  const columns = ["Case", "Pairs", ...header];
  print(`\n## ${name}: ${about}\n`);
  if (cases.length === 0) print("The file has no case that suits this.");
  else for (const line of [columns, columns.map(() => "---")]) print(markdownRow(line));
  const rows = [];
  for (const entry of cases) {
    const row = { name: entry.name, pairs: entry.count };
    try {
      const ready = prepared(entry, settings);
      Object.assign(row, await measure(ready, settings), { pairs: ready.count });
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      row.error = error.message;
      process.exitCode = 1;
    }
    print(
      markdownRow([
        row.name,
        row.pairs === undefined ? "" : whole(row.pairs),
        ...(row.error ? [`failed: ${row.error}`] : cells(row)),
      ]),
    );
    rows.push(row);
  }
  // A mean that left out the failures would flatter.
  if (summary && rows.length > 0 && !rows.some(({ error }) => error)) print(`\n${summary(rows)}`);
  return rows;
}

async function main(file, { runs, seed, data, out = inRoot("build/bench"), chart = join(out, "race.svg"), ...asked }) {
  const cases = file
    ? readCases(file, data)
    : readCases(inRoot("bench/targets/cases.json"), data ?? inRoot("bench/data"));
  const names = Object.keys(Object.keys(asked).length > 0 ? asked : parts);
  const chosen = names.map((name) => {
    const [, choose] = parts[name].byDefault;
    if (Array.isArray(asked[name])) return [name, casesNamed(cases, asked[name])];
    const group = cases.filter(({ groups }) => groups.includes(name));
    return [name, group.length > 0 ? group : choose(cases)];
  });
  const settings = { runs, seed, scratch: scratchFolder() };
  const results = { version: FORMAT_VERSION, date: new Date().toISOString(), machine: thisMachine(), seed };
  const lines = [];
  const print = (line) => {
    console.log(line);
    lines.push(line);
    save(join(out, "targets.md"), `${lines.join("\n")}\n`);
  };
  print(describeMachine(results.machine));
  for (const [name, its] of chosen) {
    results[name] = await runPart(name, its, settings, print);
    save(join(out, "targets.json"), `${JSON.stringify(results, null, 1)}\n`);
    if (name === "race" && its.length > 0 && !results.race.some(({ error }) => error))
      save(chart, raceChart(results.race, results.machine));
  }
}

const command = new Command("node bench/targets/main.mjs")
  .description("Measures the built command line in fresh processes. Without a flag for one measurement, it takes all.")
  .argument("[file]", "a JSON file of cases (default: bench/targets/cases.json)", typedPath);
for (const [name, { about, byDefault }] of Object.entries(parts))
  command.option(`--${name} [cases...]`, `${about} (default: the group "${name}", else ${byDefault[0]})`);
await runCommand(
  command
    .option("--data <folder>", "where the graphs are (default: beside the file, or bench/data)", typedPath)
    .option("--seed <n>", "of the generated and shuffled graphs", wholeNumberFrom(0), 1)
    .option("--runs <n>", "how many runs a median is taken of", wholeNumberFrom(1), 3)
    .option("--out <folder>", "where targets.md and targets.json go (default: build/bench)", typedPath)
    .option("--chart <file>", "where the race's chart goes (default: race.svg in that folder)", typedPath)
    .action(main),
);
