// The commands that keep the edges of accepted paths: their arguments and flags. The code that runs them loads on first use.
import type { Command } from "commander";
import { EDGE_FORMATS } from "../formats/write/edges.js";
import { formatOption, outputOption, withAnswer } from "./answer.js";
import { withEndpoints } from "./endpoints.js";
import { withInputs } from "./inputs.js";
import { withCost, withMatrices } from "./solver.js";

const actions = () => import("./subgraph-actions.js");

export function addCommands(program: Command): void {
  const subgraph = program
    .command("subgraph")
    .description("write the edges that lie on accepted paths, as a graph")
    .option("--count", "print just the number of edges")
    .option("--json", "print one JSON object, with what ran and how long it took")
    .addOption(formatOption("edges", EDGE_FORMATS))
    .addOption(outputOption())
    .action(async (graph, grammar, flags) => (await actions()).runSubgraph(graph, grammar, flags));
  withInputs(withEndpoints(subgraph).optionsGroup("Reading the inputs:"));
  withCost(withMatrices(subgraph.optionsGroup("Solving:")));

  const refine = withAnswer(program.command("refine"))
    .description("list the pairs that one path in all of several languages may join: an upper bound")
    .option("--subgraph <file>", "also write the edges that remain, in the format of the file's extension, else tsv")
    .action(async (graph, first, others, flags) => (await actions()).runRefine(graph, [first, ...others], flags));
  withInputs(withEndpoints(refine).optionsGroup("Reading the inputs:")).argument("<grammars...>", "one or more others");
  withMatrices(refine.optionsGroup("Solving:"));
}
