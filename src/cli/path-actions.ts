// Runs the commands that paths.ts declares.
import { query } from "../engine/engine.js";
import { distancesOf, pathOf } from "../engine/path-queries.js";
import { findForest, findPath } from "../engine/paths.js";
import { dotLines, headerOf, namedNodes } from "../paths/forest/export.js";
import type { Forest } from "../paths/forest/forest.js";
import { lengthInJson } from "../paths/length.js";
import type { Path } from "../paths/path.js";
import { type EndFlags, endFiles, endOptions } from "./ends.js";
import { type InputFlags, loadInputs } from "./inputs.js";
import { checkOutput, print } from "./output.js";
import { derivationLines, edgeLines, jsonList, jsonWithList, pathJson, programLines, tableLine } from "./path-text.js";
import { type SolverFlags, solverOptions } from "./solver.js";
import { clearProgress, terminalWatch, warn } from "./terminal.js";

const NO_PATH = 1;
/** Listing more edges than this takes over 100 MB. */
const MOST_LISTED = 10_000_000;

interface Flags extends InputFlags, EndFlags, SolverFlags {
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

async function load(graphFile: string, grammarFile: string, flags: Flags) {
  checkOutput(flags.output, [graphFile, grammarFile, ...endFiles(flags)]);
  const options = { ...(await endOptions(flags)), ...terminalWatch(), ...solverOptions(flags) };
  return { ...(await loadInputs(graphFile, grammarFile, flags)), options };
}

function* inTurn(...parts: (Iterable<string> | string)[]): Generator<string> {
  for (const part of parts) yield* typeof part === "string" ? [part] : part;
}

function* mapped<Item, Changed>(items: Iterable<Item>, change: (item: Item) => Changed): Generator<Changed> {
  for (const item of items) yield change(item);
}

function shown(path: Path, { json, slp, derivation }: PathFlags): Iterable<string> {
  const isListed = !slp && path.length <= MOST_LISTED;
  if (!slp && !isListed && (json || !derivation))
    warn(`the path has ${path.length} edges, which are too many to list, so this is its straight-line program`);
  if (json) return inTurn(pathJson(path, { edges: isListed, program: !isListed || Boolean(derivation) }), "\n");
  if (derivation) return derivationLines(path);
  return isListed ? edgeLines(path) : programLines(path);
}

export async function runPath(graphFile: string, grammarFile: string, from: string, to: string, flags: PathFlags) {
  const { graph, grammar, options } = await load(graphFile, grammarFile, flags);
  const search = { ...options, shortest: flags.shortest };
  // A solver that was asked for by name decides the pair, and the search then explains it.
  const path =
    flags.algorithm === "auto" && flags.backend === "auto"
      ? await findPath(graph, grammar, from, to, search)
      : await pathOf((await query(graph, grammar, { ...options, from, to })).held, from, to, search);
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

export async function runDistances(graphFile: string, grammarFile: string, flags: Flags) {
  const { graph, grammar, options } = await load(graphFile, grammarFile, flags);
  const result = await query(graph, grammar, options);
  const distances = await distancesOf(result.held, options);
  clearProgress();
  const asJson = mapped(distances, ([from, to, length]) => [from, to, lengthInJson(length)]);
  const asLines = mapped(distances, ([from, to, length]) => tableLine([from, to, String(length)]));
  await print(
    flags.json ? inTurn(jsonWithList({ count: result.count }, "distances", asJson), "\n") : asLines,
    flags.output,
  );
}

/** Each path as soon as it is found: a line of JSON, or a heading and its edges. */
async function* listed(forest: Forest, limit: number, { json }: Flags): AsyncGenerator<string> {
  for await (const path of forest.paths({ limit })) {
    const { from, to, length } = path;
    const heading = `# ${JSON.stringify(from)} to ${JSON.stringify(to)}, length ${length}\n`;
    const text = [...shown(path, { json })].join("");
    yield json ? `${JSON.stringify({ from, to }).slice(0, -1)},${text.slice(1)}` : heading + text;
  }
}

function viewOf(forest: Forest, { dot, subgraph, spans, json }: ForestFlags): Iterable<string> {
  if (dot) return dotLines(forest.held);
  if (subgraph) return json ? inTurn(jsonList(forest.subgraph()), "\n") : edgeLines(forest.subgraph());
  if (spans === undefined) return inTurn(jsonWithList(headerOf(forest.held), "nodes", namedNodes(forest.held)), "\n");
  if (json) return inTurn(jsonList(forest.spans(spans)), "\n");
  return mapped(forest.spans(spans), ({ from, to, via }) => tableLine([from, to, ...via]));
}

export async function runForest(graphFile: string, grammarFile: string, flags: ForestFlags) {
  const { graph, grammar, options } = await load(graphFile, grammarFile, flags);
  const forest = await findForest(graph, grammar, options);
  clearProgress();
  await print(flags.paths ? listed(forest, flags.paths, flags) : viewOf(forest, flags), flags.output);
}
