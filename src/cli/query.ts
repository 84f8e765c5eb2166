import type { Command } from "commander";
import { query } from "../api/query.js";
import { type AnswerFlags, answerOf, formatOf, withAnswer } from "./answer.js";
import { type EndpointFlags, endpointFiles, endpointOptions, withEndpoints } from "./endpoints.js";
import { type InputFlags, loadInputs, withInputs, withRelationsFlag } from "./inputs.js";
import { checkOutput, print } from "./output.js";
import { type SolverFlags, solverOptions, withSolver } from "./solver.js";
import { clearProgress, terminalWatch } from "./terminal.js";

interface Flags extends InputFlags, EndpointFlags, SolverFlags, AnswerFlags {}

async function run(graphFile: string, grammarFile: string, flags: Flags): Promise<void> {
  const format = formatOf(flags);
  checkOutput(flags.output, [graphFile, grammarFile, ...endpointFiles(flags)]);
  const ends = await endpointOptions(flags);
  const { graph, grammar, loadMs } = await loadInputs(graphFile, grammarFile, flags);
  const result = await query(graph, grammar, {
    ...ends,
    ...solverOptions(flags),
    ...terminalWatch(),
    relations: flags.relations,
    countBy: flags.countBy,
    countOnly: flags.count,
  });
  clearProgress();
  await print(answerOf(result, loadMs, format, flags), flags.output);
}

export function addCommands(program: Command): void {
  const command = program.command("query").description("list the pairs of vertices that an accepted path joins");
  withRelationsFlag(withEndpoints(withAnswer(command))).action(run);
  withInputs(command.optionsGroup("Reading the inputs:"));
  withSolver(command.optionsGroup("Solving:"));
}
