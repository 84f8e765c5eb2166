import type { Command } from "commander";
import { query } from "../api/query.js";
import { type AnswerFlags, answerOf, formatOf, withAnswer } from "./answer.js";
import { withEndpoints } from "./endpoints.js";
import { loadQuery, type QueryFlags, withInputs, withRelationsFlag } from "./inputs.js";
import { print } from "./output.js";
import { withSolver } from "./solver.js";
import { clearProgress } from "./terminal.js";

async function run(graphFile: string, grammarFile: string, flags: QueryFlags & AnswerFlags): Promise<void> {
  const format = formatOf(flags);
  const { graph, grammar, loadMs, options } = await loadQuery(graphFile, [grammarFile], flags);
  const result = await query(graph, grammar, { ...options, countBy: flags.countBy, countOnly: flags.count });
  clearProgress();
  await print(answerOf(result, loadMs, format, flags), flags.output);
}

export function addCommands(program: Command): void {
  const command = program.command("query").description("list the pairs of vertices that an accepted path joins");
  withRelationsFlag(withEndpoints(withAnswer(command))).action(run);
  withInputs(command.optionsGroup("Reading the inputs:"));
  withSolver(command.optionsGroup("Solving:"));
}
