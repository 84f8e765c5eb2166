import type { Command } from "commander";
import { query } from "../engine/engine.js";
import type { Result } from "../engine/result.js";
import { type InputFlags, loadInputs, withInputs } from "./inputs.js";
import { print } from "./output.js";
import { type SolverFlags, solverOptions, withSolver } from "./solver.js";
import { clearProgress, terminalWatch } from "./terminal.js";

interface Flags extends InputFlags, SolverFlags {
  readonly count?: boolean;
  readonly json?: boolean;
}

function* asLines(result: Result): Iterable<string> {
  for (const [from, to] of result) yield `${from}\t${to}\n`;
}

function* asJson(result: Result, loadMs: number, withPairs: boolean): Iterable<string> {
  const { count, algorithm, backend, rounds, details, solveMs } = result;
  yield JSON.stringify({
    count,
    algorithm,
    backend,
    rounds,
    details,
    loadMs: +loadMs.toFixed(3),
    solveMs: +solveMs.toFixed(3),
  }).slice(0, -1);
  if (withPairs) {
    let separator = "";
    yield ',"pairs":[';
    for (const pair of result) {
      yield separator + JSON.stringify(pair);
      separator = ",";
    }
    yield "]";
  }
  yield "}\n";
}

async function run(graphFile: string, grammarFile: string, flags: Flags): Promise<void> {
  const { graph, grammar, loadMs } = await loadInputs(graphFile, grammarFile, flags);
  const result = await query(graph, grammar, { ...solverOptions(flags), ...terminalWatch() });
  clearProgress();
  await print(
    flags.json ? asJson(result, loadMs, !flags.count) : flags.count ? [`${result.count}\n`] : asLines(result),
  );
}

export function addQuery(program: Command): void {
  withSolver(withInputs(program.command("query")))
    .description("list the pairs of vertices that an accepted path joins")
    .option("--count", "print just the number of pairs")
    .option("--json", "print one JSON object, with what ran and how long it took")
    .action(run);
}
