// What `query` prints of a result, and the flags that choose it.
import { type Command, Option } from "commander";
import { partsOf, type Result } from "../api/result.js";
import { ENDS, type End } from "../engine/options.js";
import { extensionOf } from "../formats/read/reading.js";
import { countRows, jsonCounts } from "../formats/write/counts.js";
import { headingOf, jsonPairs, PAIR_FORMATS, type PairFormat, pairRows, tableCell } from "../formats/write/pairs.js";
import { CfpqError } from "../support/errors.js";
import type { Piece } from "./output.js";
import { warn } from "./terminal.js";

export interface AnswerFlags {
  readonly count?: boolean;
  readonly countBy?: End;
  readonly relations?: readonly string[];
  readonly json?: boolean;
  readonly format?: PairFormat;
  readonly spreadsheet?: boolean;
  readonly output?: string;
}

type Format = PairFormat | "json" | "count";

export const outputOption = (): Option =>
  new Option("-o, --output <file>", "write to a file, which is replaced only when the answer is complete");

export const formatOption = (items: string, formats: readonly string[]): Option =>
  new Option("--format <name>", `how to write the ${items} (default: by the output's extension, else tsv)`)
    .choices(formats)
    .conflicts(["json", "count"]);

export const withAnswer = (command: Command): Command =>
  command
    .option("--count", "print just the number of pairs")
    .addOption(
      new Option("--count-by <end>", "print each vertex at this end of a pair, with its number of pairs")
        .choices(ENDS)
        .conflicts("count"),
    )
    .option("--json", "print one JSON object, with what ran and how long it took")
    .addOption(formatOption("pairs", PAIR_FORMATS))
    .option("--spreadsheet", "keep names such as 007 and =A1 as text when a spreadsheet opens the tsv or csv")
    .addOption(outputOption());

export function formatOf({ json, count, countBy, relations, format, output, spreadsheet }: AnswerFlags): Format {
  const extension = extensionOf(output).replace("ndjson", "jsonl");
  const implied =
    json || extension === "json" ? "json" : count ? "count" : PAIR_FORMATS.find((name) => name === extension);
  const chosen = format ?? implied ?? "tsv";
  if (spreadsheet && chosen !== "tsv" && chosen !== "csv")
    throw new CfpqError("bad-option", `--spreadsheet is for tsv and csv, not for ${chosen}`);
  if (chosen === "mtx" && (countBy || relations))
    throw new CfpqError(
      "bad-option",
      `mtx holds the pairs of one relation; with ${countBy ? "--count-by" : "--relations"}, choose tsv, csv or jsonl`,
    );
  return chosen;
}

/** The members that follow a relation's `count`. */
function* jsonMembers({ held }: Result, flags: AnswerFlags): Iterable<Piece> {
  if (flags.count) return;
  const { vertices } = held.problem.graph.parts;
  yield held.tally ? ',"counts":[' : ',"pairs":[';
  yield* held.tally ? jsonCounts(held.tally.counts, vertices) : jsonPairs(held.relation, vertices);
  yield "]";
}

function* asJson(result: Result, loadMs: number, flags: AnswerFlags): Iterable<Piece> {
  const { algorithm, backend, rounds, details, solveMs, relations } = result;
  const count = partsOf(result).reduce((sum, [, part]) => sum + part.count, 0);
  const times = { loadMs: +loadMs.toFixed(3), solveMs: +solveMs.toFixed(3) };
  yield JSON.stringify({ count, algorithm, backend, rounds, details, ...times }).slice(0, -1);
  if (relations) {
    for (const [at, [name, part]] of partsOf(result).entries()) {
      yield `${at === 0 ? ',"relations":{' : ","}${JSON.stringify(name)}:{"count":${part.count}`;
      yield* jsonMembers(part, flags);
      yield "}";
    }
    yield "}";
  } else yield* jsonMembers(result, flags);
  yield "}\n";
}

function* asRows(result: Result, format: PairFormat, { countBy, spreadsheet }: AnswerFlags): Iterable<Piece> {
  const columns = [...(result.relations ? ["relation"] : []), ...(countBy ? ["vertex", "count"] : ["from", "to"])];
  yield headingOf(columns, format, spreadsheet);
  for (const [relation, { held }] of partsOf(result)) {
    const { vertices } = held.problem.graph.parts;
    const options = { relation, spreadsheet, onWarning: warn };
    if (held.tally && format !== "mtx") yield* countRows(held.tally.counts, vertices, format, options);
    else yield* pairRows(held.relation, vertices, format, options);
  }
}

export function answerOf(result: Result, loadMs: number, format: Format, flags: AnswerFlags): Iterable<Piece> {
  if (format === "json") return asJson(result, loadMs, flags);
  if (format !== "count") return asRows(result, format, flags);
  return partsOf(result).map(([name, { count }]) =>
    name === undefined ? `${count}\n` : `${tableCell(name)}\t${count}\n`,
  );
}
