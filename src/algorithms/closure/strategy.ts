// What planner.ts would do with a query, in words.
import type { Backend } from "../../backends/backend.js";
import { printEquations, printFormula } from "../../compiler/print.js";
import type { Problem } from "../algorithm.js";
import { deepBrackets, FEW_SOURCES, planFor } from "./planner.js";

export function describePlan(problem: Problem, backend: Backend): { equations: string[]; strategy: string } {
  const { program, sources, isReversed } = planFor(problem, problem.grammar.outputs);
  const { outputs, definitions, reversals } = program;
  const steps: string[] = [];
  if (isReversed) steps.push("reverse the grammar, so that the targets are its sources");
  if (!sources) steps.push("solve the equations in order, for all pairs");
  else if (sources.length > FEW_SOURCES) steps.push(`compute only the rows that the ${sources.length} sources demand`);
  else steps.push("walk the equations from each source, and compute only the rows that the walks demand");
  for (const [part, reversed] of reversals)
    steps.push(
      `if that outruns its budget of work, solve ${printFormula(part)} backwards, as ${printFormula(reversed)}`,
    );
  const deep = deepBrackets(program, outputs, backend).map(([head]) => printFormula(head));
  if (deep.length > 0) steps.push(`if that outruns its budget of work, solve ${deep.join(", ")} by squaring`);
  return { equations: printEquations(outputs, definitions), strategy: steps.join("; ") };
}
