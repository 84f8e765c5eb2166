// The benchmark suite: `npm run bench -- --help`, and docs/benchmarks.md.
import { Command } from "commander";
import { readGrammar } from "../../dist/node.js";
import { positiveNumber, runCommand, typedPath, UsageError, wholeNumberFrom } from "../support/command.mjs";
import { inRoot } from "../support/folders.mjs";
import { contenders } from "./contenders/index.mjs";
import { runSuite } from "./run.mjs";
import { familyTables, folderTables, kernelTables, queryTables } from "./tables.mjs";

/** It decides how long the whole suite takes: a few minutes. */
const BUDGET_SECONDS = 1;
/** A user's graphs may be of any size, and they are what the user came for. */
const GRAPHS_BUDGET_SECONDS = 20;
const [SAMPLE_MS, QUICK_SAMPLE_MS] = [200, 10];
/** The sparse kernels have 4 entries in a row. */
const LEAST_SIZE = 8;

const builtIn = [...kernelTables, ...queryTables, ...familyTables];
const tableWords = ({ name, tags }) => [name, ...tags];
const contenderWords = ({ name }) => [name, ...name.split("/")];
const listOf = (parse) => (text) => text.split(",").map(parse);
const namesOf = (items) => [...new Set(items.map(({ name }) => name))].join(" ");

/** The items that any of the words names. */
function named(items, words, wordsOf, noun) {
  const unknown = words.find((word) => !items.some((item) => wordsOf(item).includes(word)));
  if (unknown !== undefined) throw new UsageError(`no ${noun} is called "${unknown}"; there are: ${namesOf(items)}`);
  return items.filter((item) => wordsOf(item).some((word) => words.includes(word)));
}

async function chooseTables(words, { graphs, grammar, only, skip = [], sizes, quick }) {
  if (grammar && !graphs) throw new UsageError("--grammar is for the graphs of --graphs");
  const own = graphs ? folderTables(graphs, grammar) : [];
  for (const table of own) await readGrammar(table.problem().grammar);
  const byDefault = graphs ? own : builtIn;
  const tables = words.length > 0 ? named([...builtIn, ...own], words, tableWords, "table") : byDefault;

  const all = Object.values(contenders).flat();
  const skipped = named(all, skip, contenderWords, "contender");
  const wanted = (only ? named(all, only, contenderWords, "contender") : all).filter((one) => !skipped.includes(one));
  const chosen = tables.flatMap((table) => {
    const entrants = contenders[table.kind].filter(
      (contender) =>
        wanted.includes(contender) && (only || !table.byDefault || table.byDefault.includes(contender.name)),
    );
    const its = table.sizes && (sizes?.toSorted((a, b) => a - b) ?? table.sizes.slice(0, quick ? 1 : undefined));
    return entrants.length > 0 ? [{ ...table, entrants, sizes: its ?? [undefined] }] : [];
  });
  if (chosen.length === 0) throw new UsageError("none of these contenders enters any of these tables");
  return chosen;
}

async function main(words, options) {
  const { graphs, quick, budget = graphs && !quick ? GRAPHS_BUDGET_SECONDS : BUDGET_SECONDS } = options;
  const { tables } = await runSuite(await chooseTables(words, options), {
    ...options,
    out: options.out ?? inRoot("build/bench"),
    budgetMs: 1000 * budget,
    sampleMs: quick ? QUICK_SAMPLE_MS : SAMPLE_MS,
  });
  const cells = tables.flatMap(({ rows }) => rows.flatMap((row) => row.cells));
  if (cells.some(({ status }) => status === "wrong" || status === "failed")) process.exitCode = 1;
}

await runCommand(
  new Command("npm run bench --")
    .description("Times matrix kernels and whole queries on this machine. Each answer is checked before it is timed.")
    .argument("[tables...]", "the tables to run, by name or group (default: all built in, or those of --graphs)")
    .option("--only <contenders>", "keep to these, such as wasm,gpu.js/cpu", listOf(String))
    .option("--skip <contenders>", "leave these out, such as webgpu,mathjs", listOf(String))
    .option("--quick", "the smallest size of each table, and few samples")
    .option("--sizes <sizes>", "rows or vertices, such as 512,8192", listOf(wholeNumberFrom(LEAST_SIZE)))
    .option("--graphs <folder>", "time the graphs in this folder, each with NAME.cfg or grammar.cfg", typedPath)
    .option("--grammar <file>", "the grammar for all of those graphs", typedPath)
    .option(
      "--budget <seconds>",
      `the longest that one run may take (default: ${BUDGET_SECONDS}, or ${GRAPHS_BUDGET_SECONDS} with --graphs)`,
      positiveNumber,
    )
    .option("--threads <n>", "the most threads for a query, the baseline's included", wholeNumberFrom(1))
    .option("--out <folder>", "where results.txt, .json and .svg go (default: build/bench)", typedPath)
    .option("--no-install", "do not install gpu.js if it is missing")
    .addHelpText(
      "after",
      `
Tables:
  kernels  ${namesOf(kernelTables)}
           (or by a part of the name, such as agmy or dense)
  queries  ${namesOf(queryTables)}
  families ${namesOf(familyTables.slice(0, 7))}
           ${namesOf(familyTables.slice(7))}
  graphs   those of --graphs, each by its file's name

Contenders, by whole name or by either part:
  kernels  ${namesOf(contenders.boolean)}
  queries  ${namesOf(contenders.query.slice(0, 7))}
           ${namesOf(contenders.query.slice(7))}

The exit status is 1 if a contender was wrong or failed, and 2 for bad usage.`,
    )
    .action(main),
);
