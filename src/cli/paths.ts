// The commands that show paths: their arguments and flags. The code that runs them loads on first use.
import { type Command, Option } from "commander";
import { outputOption } from "./answer.js";
import { withAvoid, withEndpoints } from "./endpoints.js";
import { withInputs, withRelationsFlag } from "./inputs.js";
import { bytes, positiveInteger, withSolver } from "./solver.js";

const actions = () => import("./path-actions.js");

const withCommon = (command: Command): Command =>
  withInputs(command).option("--json", "print JSON").addOption(outputOption());

export function addCommands(program: Command): void {
  withSolver(withAvoid(withCommon(program.command("path"))))
    .description("print one accepted path from one vertex to another")
    .argument("<from>", "the vertex where the path starts")
    .argument("<to>", "the vertex where it ends")
    .option("--shortest", "find a path with the fewest edges")
    .addOption(new Option("--derivation", "show how the rules derive the path").conflicts("slp"))
    .option("--slp", "print the path as a straight-line program")
    .action(async (graph, grammar, from, to, flags) => (await actions()).runPath(graph, grammar, from, to, flags));

  withSolver(withRelationsFlag(withEndpoints(withCommon(program.command("paths")))))
    .description("print one accepted path for each pair, as a line of JSON or as SARIF")
    .option("--shortest", "find paths with the fewest edges")
    .addOption(
      new Option("--format <name>", "how to write the paths (default: by the output's extension, else jsonl)")
        .choices(["jsonl", "sarif"])
        .conflicts("json"),
    )
    .option("--rule-id <id>", "for SARIF, the kind of finding, such as sql-injection")
    .option("--message <text>", "for SARIF, what such a path means")
    .addOption(new Option("--level <name>", "for SARIF, how grave it is").choices(["error", "warning", "note"]))
    .action(async (graph, grammar, flags) => (await actions()).runPaths(graph, grammar, flags));

  withSolver(withRelationsFlag(withEndpoints(withCommon(program.command("distances")))))
    .description("list the pairs, each with the length of its shortest accepted path")
    .action(async (graph, grammar, flags) => (await actions()).runDistances(graph, grammar, flags));

  withEndpoints(withCommon(program.command("forest")))
    .description("print all accepted paths as a shared packed parse forest, in JSON")
    .addOption(new Option("--algorithm <name>", "only gll makes a forest").choices(["auto", "gll"]))
    .addOption(new Option("--backend <name>", "gll multiplies no matrices").choices(["auto", "js"]))
    .option("--memory-limit <size>", "the most memory for the forest, such as 512M or 2G", bytes)
    .addOption(new Option("--dot", "print the forest for Graphviz").conflicts(["json", "paths", "subgraph", "spans"]))
    .addOption(
      new Option("--paths <limit>", "list up to this many paths, shortest first")
        .argParser(positiveInteger)
        .conflicts(["subgraph", "spans"]),
    )
    .addOption(new Option("--subgraph", "list the edges that lie on accepted paths").conflicts("spans"))
    .option("--spans <nonterminal>", "list the vertices that a nonterminal joins within accepted paths")
    .action(async (graph, grammar, flags) => (await actions()).runForest(graph, grammar, flags));
}
