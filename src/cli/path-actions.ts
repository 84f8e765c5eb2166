// Runs the commands that paths.ts declares.
import { distanceRowsOf, findForest, findPath, pathOf, pathsOf } from "../api/path-queries.js";
import { query } from "../api/query.js";
import { partsOf } from "../api/result.js";
import { extensionOf } from "../formats/read/reading.js";
import type { PathEdge } from "../paths/edge-names.js";
import { dotLines, headerOf, namedNodes } from "../paths/forest/export.js";
import type { Forest } from "../paths/forest/forest.js";
import type { Path } from "../paths/path.js";
import { emptyLog, findingOf, type SarifOptions } from "../paths/sarif.js";
import { CfpqError } from "../support/errors.js";
import { type DistanceTable, distanceJson, distanceLines } from "./distance-text.js";
import { loadQuery, type QueryFlags } from "./inputs.js";
import { joined, joinedAsFound, type Piece, print } from "./output.js";
import {
  derivationLines,
  edgeLines,
  jsonList,
  jsonWithList,
  mapped,
  pathJson,
  programLines,
  tableLine,
} from "./path-text.js";
import { clearProgress, warn } from "./terminal.js";

const NO_PATH = 1;
/** Listing more edges than this takes over 100 MB. */
const MOST_LISTED = 10_000_000;

interface PathFlags extends QueryFlags {
  readonly shortest?: boolean;
  readonly derivation?: boolean;
  readonly slp?: boolean;
}

interface ForestFlags extends QueryFlags {
  readonly dot?: boolean;
  readonly paths?: number;
  readonly subgraph?: boolean;
  readonly spans?: string;
}

/** As for `query`, the output's extension chooses a format that no flag has. */
const writesTo = ({ output }: QueryFlags, ...extensions: string[]): boolean => extensions.includes(extensionOf(output));

async function load<Given extends QueryFlags>(graphFile: string, grammarFile: string, given: Given) {
  const flags = { ...given, json: given.json || writesTo(given, "json") };
  return { ...(await loadQuery(graphFile, [grammarFile], flags)), flags };
}

function* inTurn(...parts: (Iterable<string> | string)[]): Generator<string> {
  for (const part of parts) yield* typeof part === "string" ? [part] : part;
}

function shown(path: Path, { json, slp, derivation }: PathFlags, heading = {}): Iterable<string> {
  const isListed = !slp && path.length <= MOST_LISTED;
  if (!slp && !isListed && (json || !derivation))
    warn(`the path has ${path.length} edges, which are too many to list, so this is its straight-line program`);
  if (json)
    return inTurn(pathJson(path, heading, { edges: isListed, program: !isListed || Boolean(derivation) }), "\n");
  if (derivation) return derivationLines(path);
  return isListed ? edgeLines(path) : programLines(path);
}

export async function runPath(graphFile: string, grammarFile: string, from: string, to: string, given: PathFlags) {
  const { graph, grammar, options, flags } = await load(graphFile, grammarFile, given);
  const search = { ...options, shortest: flags.shortest };
  // A solver that was asked for by name decides the pair, and the search then explains it.
  const isAuto = flags.algorithm === "auto" && flags.backend === "auto";
  const decided = isAuto ? undefined : await query(graph, grammar, { ...options, from, to });
  const path = decided
    ? decided.count > 0 && (await pathOf(decided.held, from, to, search))
    : await findPath(graph, grammar, from, to, search);
  clearProgress();
  if (!path) {
    process.stderr.write(`cfpq: no accepted path leads from ${JSON.stringify(from)} to ${JSON.stringify(to)}\n`);
    process.exitCode = NO_PATH;
    return;
  }
  if (path.length === 0 && !flags.json && !flags.slp && !flags.derivation)
    process.stderr.write("cfpq: the path is empty: the grammar accepts the empty word\n");
  await print(shown(path, flags), flags.output);
}

/** Each path as soon as it is found: a line of JSON, or a heading and its edges. */
async function* listed(forest: Forest, limit: number, { json }: QueryFlags): AsyncGenerator<Piece> {
  for await (const path of forest.paths({ limit })) {
    const { from, to, length } = path;
    const heading = json ? "" : `# ${JSON.stringify(from)} to ${JSON.stringify(to)}, length ${length}\n`;
    yield* joined(inTurn(heading, shown(path, { json }, { from, to })));
  }
}

const edgeList = (edges: Iterable<PathEdge>, { json }: QueryFlags): Iterable<string> =>
  json ? inTurn(jsonList(edges), "\n") : edgeLines(edges);

function viewOf(forest: Forest, flags: ForestFlags): Iterable<string> {
  const { dot, subgraph, spans, json } = flags;
  if (subgraph) return edgeList(forest.subgraph(), flags);
  if (spans !== undefined) {
    if (json) return inTurn(jsonList(forest.spans(spans)), "\n");
    return mapped(forest.spans(spans), ({ from, to, via }) => tableLine([from, to, ...via]));
  }
  if (dot || (!json && writesTo(flags, "dot", "gv"))) return dotLines(forest.held);
  return inTurn(jsonWithList(headerOf(forest.held), "nodes", namedNodes(forest.held)), "\n");
}

export async function runForest(graphFile: string, grammarFile: string, given: ForestFlags) {
  const { graph, grammar, options, flags } = await load(graphFile, grammarFile, given);
  // Its edges alone need no forest, unless the parser was asked for by name.
  if (flags.subgraph && flags.algorithm !== "gll") {
    const subgraph = await (await import("../api/subgraph.js")).findSubgraph(graph, grammar, options);
    clearProgress();
    return print(edgeList(subgraph, flags), flags.output);
  }
  const forest = await findForest(graph, grammar, options);
  clearProgress();
  await print(flags.paths ? listed(forest, flags.paths, flags) : viewOf(forest, flags), flags.output);
}

interface PathsFlags extends QueryFlags, SarifOptions {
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
  const result = await query(graph, grammar, options);
  clearProgress();
  const search = { ...options, shortest: flags.shortest, onProgress: undefined };
  const parts = partsOf(result).map(([relation, { held }]): Part => [relation, pathsOf(held, search)]);
  await print(joinedAsFound(linesOf(parts, flags)), flags.output);
}

export async function runDistances(graphFile: string, grammarFile: string, given: QueryFlags): Promise<void> {
  const { graph, grammar, options, flags } = await load(graphFile, grammarFile, given);
  const tables: DistanceTable[] = [];
  for (const [relation, { held, count }] of partsOf(await query(graph, grammar, options))) {
    const names = held.problem.graph.parts.vertices;
    tables.push({ relation, count, names, rows: await distanceRowsOf(held, options) });
  }
  clearProgress();
  await print(flags.json ? distanceJson(tables) : distanceLines(tables), flags.output);
}
