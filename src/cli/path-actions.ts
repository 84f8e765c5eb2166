// Runs the commands that paths.ts declares.

import type { Problem } from "../algorithms/algorithm.js";
import { pathOf } from "../api/path-queries.js";
import { findForest, findPath } from "../api/paths.js";
import { query } from "../api/query.js";
import type { QueryOptions } from "../engine/options.js";
import { extensionOf } from "../formats/read/reading.js";
import type { PathEdge } from "../paths/edge-names.js";
import { dotLines, headerOf, namedNodes } from "../paths/forest/export.js";
import type { Forest } from "../paths/forest/forest.js";
import type { Path } from "../paths/path.js";
import { type EndpointFlags, endpointFiles, endpointOptions } from "./endpoints.js";
import { type InputFlags, loadInputs } from "./inputs.js";
import { checkOutput, joined, type Piece, print } from "./output.js";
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
import { type SolverFlags, solverOptions } from "./solver.js";
import { clearProgress, terminalWatch, warn } from "./terminal.js";

const NO_PATH = 1;
/** Listing more edges than this takes over 100 MB. */
const MOST_LISTED = 10_000_000;

export interface Flags extends InputFlags, EndpointFlags, SolverFlags {
  readonly json?: boolean;
  readonly output?: string;
}

interface PathFlags extends Flags {
  readonly shortest?: boolean;
  readonly derivation?: boolean;
  readonly slp?: boolean;
}

interface ForestFlags extends Flags {
  readonly dot?: boolean;
  readonly paths?: number;
  readonly subgraph?: boolean;
  readonly spans?: string;
}

/** As for `query`, the output's extension chooses a format that no flag has. */
const writesTo = ({ output }: Flags, ...extensions: string[]): boolean => extensions.includes(extensionOf(output));

interface Loaded<Given> extends Pick<Problem, "graph" | "grammar"> {
  readonly options: QueryOptions;
  readonly flags: Given;
}

export async function load<Given extends Flags>(
  graphFile: string,
  grammarFile: string,
  given: Given,
): Promise<Loaded<Given>> {
  const flags = { ...given, json: given.json || writesTo(given, "json") };
  checkOutput(flags.output, [graphFile, grammarFile, ...endpointFiles(flags)]);
  const options = { ...(await endpointOptions(flags)), ...terminalWatch(), ...solverOptions(flags) };
  return { ...(await loadInputs(graphFile, grammarFile, flags)), options, flags };
}

function* inTurn(...parts: (Iterable<string> | string)[]): Generator<string> {
  for (const part of parts) yield* typeof part === "string" ? [part] : part;
}

export function shown(path: Path, { json, slp, derivation }: PathFlags, heading = {}): Iterable<string> {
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
async function* listed(forest: Forest, limit: number, { json }: Flags): AsyncGenerator<Piece> {
  for await (const path of forest.paths({ limit })) {
    const { from, to, length } = path;
    const heading = json ? "" : `# ${JSON.stringify(from)} to ${JSON.stringify(to)}, length ${length}\n`;
    yield* joined(inTurn(heading, shown(path, { json }, { from, to })));
  }
}

const edgeList = (edges: Iterable<PathEdge>, { json }: Flags): Iterable<string> =>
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
