import { type Command, Option } from "commander";
import { query } from "../api/query.js";
import type { Result } from "../api/result.js";
import { extensionOf } from "../formats/read/reading.js";
import { jsonPairs, PAIR_FORMATS, type PairFormat, writePairs } from "../formats/write/pairs.js";
import { CfpqError } from "../support/errors.js";
import { type EndFlags, endFiles, endOptions, withEnds } from "./ends.js";
import { type InputFlags, loadInputs, withInputs } from "./inputs.js";
import { checkOutput, type Piece, print } from "./output.js";
import { type SolverFlags, solverOptions, withSolver } from "./solver.js";
import { clearProgress, terminalWatch, warn } from "./terminal.js";

interface Flags extends InputFlags, EndFlags, SolverFlags {
  readonly count?: boolean;
  readonly json?: boolean;
  readonly format?: PairFormat;
  readonly spreadsheet?: boolean;
  readonly output?: string;
}

function* asJson(result: Result, loadMs: number, withPairs: boolean): Iterable<Piece> {
  const { count, algorithm, backend, rounds, details, solveMs } = result;
  yield JSON.stringify({
    count,
    algorithm,
    backend,
    rounds,
    details,
    loadMs: +loadMs.toFixed(3),
    solveMs: +solveMs.toFixed(3),
  }).slice(0, -1);
  if (withPairs) {
    const { relation, problem } = result.held;
    yield ',"pairs":[';
    yield* jsonPairs(relation, problem.graph.parts.vertices);
    yield "]";
  }
  yield "}\n";
}

function formatOf({ json, count, format, output, spreadsheet }: Flags): PairFormat | "json" | "count" {
  const extension = extensionOf(output).replace("ndjson", "jsonl");
  const implied =
    json || extension === "json" ? "json" : count ? "count" : PAIR_FORMATS.find((name) => name === extension);
  const chosen = format ?? implied ?? "tsv";
  if (spreadsheet && chosen !== "tsv" && chosen !== "csv")
    throw new CfpqError("bad-option", `--spreadsheet is for tsv and csv, not for ${chosen}`);
  return chosen;
}

function answerOf(result: Result, loadMs: number, format: ReturnType<typeof formatOf>, flags: Flags): Iterable<Piece> {
  if (format === "json") return asJson(result, loadMs, !flags.count);
  if (format === "count") return [`${result.count}\n`];
  const { relation, problem } = result.held;
  const options = { spreadsheet: flags.spreadsheet, onWarning: warn };
  return writePairs(relation, problem.graph.parts.vertices, format, options);
}

async function run(graphFile: string, grammarFile: string, flags: Flags): Promise<void> {
  const format = formatOf(flags);
  checkOutput(flags.output, [graphFile, grammarFile, ...endFiles(flags)]);
  const ends = await endOptions(flags);
  const { graph, grammar, loadMs } = await loadInputs(graphFile, grammarFile, flags);
  const result = await query(graph, grammar, {
    ...ends,
    ...solverOptions(flags),
    ...terminalWatch(),
    countOnly: flags.count,
  });
  clearProgress();
  await print(answerOf(result, loadMs, format, flags), flags.output);
}

export function addQuery(program: Command): void {
  const command = program.command("query").description("list the pairs of vertices that an accepted path joins");
  command
    .option("--count", "print just the number of pairs")
    .option("--json", "print one JSON object, with what ran and how long it took")
    .addOption(
      new Option("--format <name>", "how to write the pairs (default: by the output's extension, else tsv)")
        .choices(PAIR_FORMATS)
        .conflicts(["json", "count"]),
    )
    .option("--spreadsheet", "keep names such as 007 and =A1 as text when a spreadsheet opens the tsv or csv")
    .option("-o, --output <file>", "write to a file, which is replaced only when the answer is complete")
    .action(run);
  withEnds(command);
  withInputs(command.optionsGroup("Reading the inputs:"));
  withSolver(command.optionsGroup("Solving:"));
}
