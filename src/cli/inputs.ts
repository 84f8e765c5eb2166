// The arguments and flags of every command that takes a graph and a grammar.
import type { Command } from "commander";
import { readGrammar, readGraph } from "../formats/files.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Graph } from "../graph/graph.js";

export interface InputFlags {
  readonly start?: string;
  readonly columns?: string;
}

export const withInputs = (command: Command): Command =>
  command
    .argument("<graph>", "an edge list")
    .argument("<grammar>", "a grammar file")
    .option("--start <name>", "the start symbol")
    .option("--columns <order>", "the order of the graph's columns, such as from,to,label");

export async function loadInputs(
  graphFile: string,
  grammarFile: string,
  { start, columns }: InputFlags,
): Promise<{ graph: Graph; grammar: Grammar; loadMs: number }> {
  const began = performance.now();
  const grammar = await readGrammar(grammarFile, { start });
  const graph = await readGraph(graphFile, { grammar, columns });
  return { graph, grammar, loadMs: performance.now() - began };
}
