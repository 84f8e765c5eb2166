// Runs `cfpq paths` and `cfpq distances`, which say something of every pair of an answer.
import { distanceRowsOf, pathsOf } from "../api/path-queries.js";
import { query } from "../api/query.js";
import { partsOf } from "../api/result.js";
import type { Path } from "../paths/path.js";
import { emptyLog, findingOf, type SarifOptions } from "../paths/sarif.js";
import { CfpqError } from "../support/errors.js";
import { type DistanceTable, distanceJson, distanceLines } from "./distance-text.js";
import { joinedAsFound, print } from "./output.js";
import { type Flags, load, shown } from "./path-actions.js";
import { clearProgress } from "./terminal.js";

interface PathsFlags extends Flags, SarifOptions {
  readonly shortest?: boolean;
  readonly format?: "jsonl" | "sarif";
}

/** The paths of one relation, which has a name if the query gave it one. */
type Part = readonly [relation: string | undefined, paths: AsyncIterable<Path>];

function isSarif({ format, json, output, ruleId, message, level }: PathsFlags): boolean {
  if (format ? format === "sarif" : !json && /\.sarif(?:\.json)?$/i.test(output ?? "")) return true;
  if ((ruleId ?? message ?? level) === undefined) return false;
  throw new CfpqError("bad-option", "--rule-id, --message and --level describe SARIF results; add --format sarif");
}

async function* jsonLines(parts: readonly Part[]): AsyncGenerator<Iterable<string>> {
  for (const [relation, paths] of parts)
    for await (const path of paths) yield shown(path, { json: true }, { relation, from: path.from, to: path.to });
}

/** Each relation is a rule of its own, and each result a line. */
async function* sarifLines(parts: readonly Part[], { ruleId, message, level }: SarifOptions): AsyncGenerator<string[]> {
  const rules = parts.map(([relation]) => ({
    ruleId: ruleId && relation ? `${ruleId}/${relation}` : (ruleId ?? relation),
    message,
    level,
  }));
  const empty = JSON.stringify(emptyLog(rules));
  const resultsAt = empty.lastIndexOf("[]") + 1;
  yield [empty.slice(0, resultsAt)];
  let separator = "\n";
  for (const [at, [, paths]] of parts.entries())
    for await (const path of paths) {
      yield [separator, JSON.stringify(findingOf(path, rules[at]))];
      separator = ",\n";
    }
  yield ["\n", empty.slice(resultsAt), "\n"];
}

export async function runPaths(graphFile: string, grammarFile: string, given: PathsFlags): Promise<void> {
  const linesOf = isSarif(given) ? sarifLines : jsonLines;
  const { graph, grammar, options, flags } = await load(graphFile, grammarFile, given);
  const result = await query(graph, grammar, { ...options, relations: flags.relations });
  clearProgress();
  const search = { ...options, shortest: flags.shortest, onProgress: undefined };
  const parts = partsOf(result).map(([relation, { held }]): Part => [relation, pathsOf(held, search)]);
  await print(joinedAsFound(linesOf(parts, flags)), flags.output);
}

export async function runDistances(graphFile: string, grammarFile: string, given: Flags): Promise<void> {
  const { graph, grammar, options, flags } = await load(graphFile, grammarFile, given);
  const tables: DistanceTable[] = [];
  for (const [relation, { held, count }] of partsOf(
    await query(graph, grammar, { ...options, relations: flags.relations }),
  ))
    tables.push({
      relation,
      count,
      names: held.problem.graph.parts.vertices,
      rows: await distanceRowsOf(held, options),
    });
  clearProgress();
  await print(flags.json ? distanceJson(tables) : distanceLines(tables), flags.output);
}
