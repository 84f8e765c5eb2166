import type { Command } from "commander";
import { explain } from "../api/query.js";
import type { Explanation } from "../engine/explanation.js";
import type { Verdict } from "../grammar/classes/classes.js";
import { withEndpoints } from "./endpoints.js";
import { loadQuery, type QueryFlags, withInputs, withRelationsFlag } from "./inputs.js";
import { print } from "./output.js";
import { withSolver } from "./solver.js";

const row = (name: string, text: string): string => `${`  ${name.padEnd(19)}${text}`.trimEnd()}\n`;

/** `otherwise` is said of a class that was not found to hold. */
function* classLines(verdicts: readonly Verdict[], otherwise: string): Iterable<string> {
  for (const { name, holds, detail, implies } of verdicts) {
    const particulars = detail === undefined ? "" : ` (${detail})`;
    yield row(name, holds ? `yes${particulars}: ${implies}` : `${otherwise}${particulars}`);
  }
}

function* asText(explanation: Explanation): Iterable<string> {
  const { algorithm, backend, reasons, vertexCount, edgeCount } = explanation;
  yield "Grammar\n";
  yield* classLines(explanation.grammarClasses, "not recognised");
  yield "\nGraph\n";
  yield row("vertices", `${vertexCount}`);
  yield row("edges", `${edgeCount}`);
  yield* classLines(explanation.graphClasses, "no");
  yield "\nPlan\n";
  yield row("algorithm", `${algorithm}: ${reasons.algorithm}`);
  yield row("backend", `${backend}: ${reasons.backend}`);
  yield row("GPU", reasons.gpu);
  yield row("start", explanation.start);
  yield row("strategy", explanation.strategy);
  yield "\nEquations\n";
  for (const equation of explanation.equations) yield `  ${equation}\n`;
}

async function run(graphFile: string, grammarFile: string, flags: QueryFlags): Promise<void> {
  const { graph, grammar, options } = await loadQuery(graphFile, [grammarFile], flags);
  const explanation = await explain(graph, grammar, { ...options, onProgress: undefined });
  await print(flags.json ? [`${JSON.stringify(explanation)}\n`] : asText(explanation));
}

export function addCommands(program: Command): void {
  withSolver(withRelationsFlag(withEndpoints(withInputs(program.command("explain")))))
    .description("show the grammar's and the graph's classes, and how a query would be solved")
    .option("--json", "print one JSON object")
    .action(run);
}
