// The arguments and flags of every command that takes a graph and a grammar.
import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { LAYOUT } from "../api/accepted.js";
import type { QueryOptions } from "../engine/options.js";
import { startOf, withRelations } from "../engine/relations.js";
import { withSets } from "../engine/sets.js";
import { GRAPH_FORMATS, type GraphFormat, type GraphOptions, type ReadingOptions } from "../formats/options.js";
import { readGrammar, readGraph } from "../formats/read/files.js";
import type { Grammar } from "../grammar/grammar.js";
import { GRAMMAR_FORMATS } from "../grammar/notations/notations.js";
import { type GrammarReading, parseGrammar } from "../grammar/parse.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import { picked } from "../support/options.js";
import { tuneV8ForGraph } from "../support/v8-tuning.js";
import {
  type EndpointFlags,
  endpointFiles,
  endpointOptions,
  repeated,
  type SetFlags,
  setFile,
  setsIn,
} from "./endpoints.js";
import { checkOutput } from "./output.js";
import { type SolverFlags, solverOptions } from "./solver.js";
import { warnWithFlags as onWarning, terminalWatch, withFlags } from "./terminal.js";

export interface InputFlags
  extends GrammarReading,
    ReadingOptions,
    SetFlags,
    Pick<GraphOptions, "delimiter" | "header" | "charset"> {
  /** The grammar argument is the text itself. */
  readonly expression?: boolean;
  readonly graphFormat?: GraphFormat;
  readonly relations?: readonly string[];
}

interface Inputs {
  /** It holds the sets that `--set` gave. */
  readonly graph: Graph;
  readonly grammar: Grammar;
  /** Any further grammars, as `refine` takes. */
  readonly others: readonly Grammar[];
  /** The names in those sets, which the graph may lack. */
  readonly sets?: Record<string, string[]>;
  readonly loadMs: number;
}

export function withInputs(command: Command): Command {
  command
    .argument(
      "<graph>",
      "an edge list, table, RDF, JSON, DOT or GraphML file, a folder with a file a label, or - for standard input",
    )
    .argument("<grammar>", "a grammar file, a JSON Schema, or - for standard input")
    .option("-e, --expression", "<grammar> is the text itself, in the extended syntax: rules, or one expression")
    .option("--start <name>", "the start symbol")
    .option(
      "--set <name=file>",
      "the vertices that the test [name] passes, one on each line of a file; repeatable",
      setFile,
    )
    .option("--ignore-unknown", "pass over a chosen vertex that the graph lacks, instead of failing")
    .option("--head-edges", "an edge whose label heads a rule is a pair of that nonterminal")
    .addOption(new Option("--grammar-format <name>", "how to read the grammar").choices(GRAMMAR_FORMATS))
    .option("--keep-vertices", "count the vertices that the graph declares, even those in no edge");
  return withLayout(command);
}

/** The flags that say how a file of edges is read. */
export const withLayout = (command: Command): Command =>
  command
    .option("--columns <order>", "the graph's columns, such as from,to,label or from=caller,to=callee,label=kind")
    .option("--label <name>", "the label of edges that have none, as in a table of two columns")
    .option(
      "--file-columns <file:order>",
      "the columns of one file of a folder, such as Load:from,index,to; repeatable",
      repeated,
    )
    .option("--delimiter <character>", "what separates the graph's columns: a character, tab or space")
    .option("--header", "the graph's first row is a header")
    .option("--no-header", "the graph's first row is an edge")
    .option("--charset <name>", "the encoding of files that are not UTF-8, such as windows-1251")
    .addOption(new Option("--graph-format <name>", "how to read the graph").choices(GRAPH_FORMATS));

export const withRelationsFlag = (command: Command): Command =>
  command.addOption(
    new Option("--relations <names>", "solve these nonterminals together, such as A,B; each row starts with its name")
      .argParser((text, earlier: string[] = []) => [...earlier, ...text.split(",").map((name) => name.trim())])
      .conflicts(["start", "cost"]),
  );

export function rethrowWithFlags(error: unknown): never {
  if (error instanceof CfpqError) error.message = withFlags(error.message);
  throw error;
}

async function loadGrammar(argument: string, flags: InputFlags): Promise<Grammar> {
  const { grammarFormat, headEdges, charset } = flags;
  const start = startOf(flags);
  if (flags.expression)
    return parseGrammar(argument, { start, grammarFormat: grammarFormat ?? "extended", headEdges, file: "-e" });
  if (/->|[|*+?^!{]/.test(argument) && !existsSync(argument))
    throw new CfpqError("bad-file", "no such file; give -e if this is the grammar itself", { file: argument });
  return readGrammar(argument, { start, grammarFormat, headEdges, charset, onWarning });
}

export async function loadGraph(file: string, grammar: Grammar, flags: InputFlags): Promise<Graph> {
  const graph = await readGraph(file, { grammar, ...picked(flags, LAYOUT), format: flags.graphFormat, onWarning });
  tuneV8ForGraph(graph.edgeCount);
  return graph;
}

export async function loadInputs(
  graphFile: string,
  grammarFile: string,
  flags: InputFlags,
  otherFiles: readonly string[] = [],
): Promise<Inputs> {
  const began = performance.now();
  try {
    const grammar = withRelations(await loadGrammar(grammarFile, flags), flags);
    const others: Grammar[] = [];
    for (const file of otherFiles) others.push(await loadGrammar(file, flags));
    const sets = await setsIn(flags);
    const graph = await loadGraph(graphFile, grammar, flags);
    const withMembers = withSets(graph, grammar, { sets, ignoreUnknown: flags.ignoreUnknown, onWarning });
    return { graph: withMembers, grammar, others, sets, loadMs: performance.now() - began };
  } catch (error) {
    rethrowWithFlags(error);
  }
}

export interface QueryFlags extends InputFlags, EndpointFlags, SolverFlags {
  readonly json?: boolean;
  readonly output?: string;
}

/** The inputs of a command that solves a query, and its flags as options. It first checks that `outputs` can be written. */
export async function loadQuery(
  graphFile: string,
  grammarFiles: readonly string[],
  flags: QueryFlags,
  outputs = [flags.output],
): Promise<Inputs & { readonly options: QueryOptions }> {
  for (const output of outputs) checkOutput(output, [graphFile, ...grammarFiles, ...endpointFiles(flags)]);
  const endpoints = await endpointOptions(flags);
  const options = { ...endpoints, ...solverOptions(flags), ...terminalWatch(), relations: flags.relations };
  return { ...(await loadInputs(graphFile, grammarFiles[0], flags, grammarFiles.slice(1))), options };
}
