// The semi-naive matrix fixpoint, for any grammar. The compiler turns the rules into equations, planner.ts chooses how
// to solve them, and a backend finds their least solution.
import { onlyCounted, type Relation } from "../../backends/relation.js";
import type { Algorithm, Context, Problem } from "../algorithm.js";
import { planFor, Solver } from "./planner.js";

/** The pairs of each of these nonterminals, from one solve. */
export async function solveRelations(
  problem: Problem,
  names: readonly string[],
  context: Context,
): Promise<Relation[]> {
  const plan = planFor(problem, names);
  const backend = await context.backend();
  const { vertexCount } = problem.graph;
  const relations: Relation[] = [];
  for (const matrix of await new Solver(plan, backend, context).run())
    relations.push(
      context.countOnly
        ? onlyCounted(vertexCount, await backend.count(matrix))
        : (await backend.read(matrix)).resized(vertexCount),
    );
  return relations;
}

export const closure: Algorithm = async (problem, context) => ({
  relation: (await solveRelations(problem, [problem.grammar.start], context))[0],
});
