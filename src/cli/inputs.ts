// The arguments and flags of every command that takes a graph and a grammar.
import { type Command, Option } from "commander";
import { GRAPH_FORMATS, type GraphFormat, type GraphOptions, type ReadingOptions } from "../formats/options.js";
import { readGrammar, readGraph } from "../formats/read/files.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import { warn } from "./terminal.js";

export interface InputFlags extends ReadingOptions, Pick<GraphOptions, "delimiter" | "header" | "charset"> {
  readonly start?: string;
  readonly graphFormat?: GraphFormat;
}

export const withInputs = (command: Command): Command =>
  command
    .argument(
      "<graph>",
      "an edge list, table, RDF, JSON, DOT or GraphML file, a folder with a file a label, or - for standard input",
    )
    .argument("<grammar>", "a grammar file, a JSON Schema, or - for standard input")
    .option("--start <name>", "the start symbol")
    .option("--columns <order>", "the graph's columns, such as from,to,label or from=caller,to=callee,label=kind")
    .option(
      "--file-columns <file:order>",
      "the columns of one file of a folder, such as Load:from,index,to; repeatable",
      (text, earlier: string[] = []) => [...earlier, text],
    )
    .option("--keep-vertices", "count the vertices that the graph declares, even those in no edge")
    .option("--delimiter <character>", "what separates the graph's columns: a character, tab or space")
    .option("--header", "the graph's first row is a header")
    .option("--no-header", "the graph's first row is an edge")
    .option("--charset <name>", "the encoding of files that are not UTF-8, such as windows-1251")
    .addOption(new Option("--graph-format <name>", "how to read the graph").choices(GRAPH_FORMATS));

/** The readers' messages name the library's options, which are flags here. */
const withFlags = (message: string): string =>
  message
    .replace(/the (columns|delimiter|charset|start|from) option/g, "--$1")
    .replace(/the fileColumns option/g, "--file-columns")
    .replace(/fileColumns: (?:"([\w:,-]+)"|("[^"]+"))/g, "--file-columns $1$2")
    .replace(/columns: "([\w,=]+)"/g, "--columns $1")
    .replace(/columns: ("[^"]+")/g, "--columns $1")
    .replace("give header: true", "give --header")
    .replace("give header: false", "give --no-header");

const onWarning = (message: string): void => warn(withFlags(message));

function rethrowWithFlags(error: unknown): never {
  if (error instanceof CfpqError) error.message = withFlags(error.message);
  throw error;
}

export async function loadInputs(
  graphFile: string,
  grammarFile: string,
  { start, columns, fileColumns, keepVertices, delimiter, header, charset, graphFormat: format }: InputFlags,
): Promise<{ graph: Graph; grammar: Grammar; loadMs: number }> {
  const began = performance.now();
  const grammar = await readGrammar(grammarFile, { start, charset, onWarning }).catch(rethrowWithFlags);
  const layout = { format, columns, fileColumns, keepVertices, delimiter, header, charset };
  const graph = await readGraph(graphFile, { grammar, ...layout, onWarning }).catch(rethrowWithFlags);
  return { graph, grammar, loadMs: performance.now() - began };
}
