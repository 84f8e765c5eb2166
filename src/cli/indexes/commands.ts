// The commands `index`, `ask` and `update`. What they do loads when one of them runs.
import type { Command } from "commander";
import { withAnswer } from "../answer.js";
import { repeated, withEndpoints } from "../endpoints.js";
import { withInputs, withLayout, withRelationsFlag } from "../inputs.js";
import { withMatrices } from "../solver.js";
import type * as asking from "./ask.js";
import type * as writing from "./write.js";

export function addCommands(program: Command): void {
  const index = program.command("index").description("solve a query, and save it as an index to ask and update");
  withInputs(index.optionsGroup("Reading the inputs:")).argument("<file>", "where to write the index");
  withMatrices(index.optionsGroup("Solving:")).action(async (...given: Parameters<typeof writing.index>) =>
    (await import("./write.js")).index(...given),
  );

  const ask = program.command("ask").description("print an index's pairs, as query would");
  withRelationsFlag(withEndpoints(withAnswer(ask.argument("<file>", "what cfpq index wrote"))))
    .option("--start <name>", "solve for another start symbol, on the index's graph")
    .option("--ignore-unknown", "pass over a chosen vertex that the graph lacks, instead of failing")
    .option("--charset <name>", "the encoding of files of vertices that are not UTF-8")
    .action(async (...given: Parameters<typeof asking.ask>) => (await import("./ask.js")).ask(...given));

  const update = program
    .command("update")
    .description("change an index's graph, and print the pairs added and removed")
    .argument("<file>", "what cfpq index wrote; it is replaced only when the new one is complete")
    .option("--insert <edges>", "a file of edges to add, in any form that a graph may have (repeatable)", repeated)
    .option("--delete <edges>", "a file of edges to take away first (repeatable)", repeated);
  withLayout(withAnswer(update).optionsGroup("Reading the edges:"));
  withMatrices(update.optionsGroup("Solving:")).action(async (...given: Parameters<typeof writing.update>) =>
    (await import("./write.js")).update(...given),
  );
}
