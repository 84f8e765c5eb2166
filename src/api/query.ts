// One query, from what a caller gives to its result.
import type { Context, Problem, Solution } from "../algorithms/algorithm.js";
import { solveRelations } from "../algorithms/closure/closure.js";
import { narrow } from "../engine/endpoints.js";
import type { Explanation } from "../engine/explanation.js";
import { Lease } from "../engine/lease.js";
import type { QueryOptions } from "../engine/options.js";
import { makePlan, type Planned } from "../engine/plan.js";
import { algorithms } from "../engine/registry.js";
import { relationNames } from "../engine/relations.js";
import { warnAbout } from "../engine/warnings.js";
import type { GraphInput } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { withTypedErrors } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { pose, readInputs, warningsAfter } from "./problem.js";
import { heldOf, Result } from "./result.js";

/** The pairs of each of the grammar's outputs. Only the closure shares its work between them. */
async function solveOutputs({ problem, plan }: Planned, context: Context): Promise<Solution[]> {
  const { grammar } = problem;
  const { name } = plan.algorithm;
  if (name === "closure")
    return (await solveRelations(problem, grammar.outputs, context)).map((relation) => ({ relation }));
  const run = await algorithms[name].load();
  const solutions: Solution[] = [];
  for (const output of grammar.outputs) solutions.push(await run(startingAt(problem, output), context));
  return solutions;
}

const startingAt = (problem: Problem, start: string): Problem => ({
  ...problem,
  grammar: problem.grammar.startingAt(start),
});

async function solve(planned: Planned, warnings: readonly string[], wantsCountOnly?: boolean): Promise<Result> {
  const { whole, plan, options, monitor, began } = planned;
  const { encoding, memoryLimit, countBy } = options;
  const lease = new Lease(planned);
  try {
    // A backend that was asked for by name must work, even for a query that turns out to need none.
    if (options.backend === "wasm" || options.backend === "webgpu") await lease.open();
    // Pairs between chosen vertices are filtered before they are counted.
    const countOnly = wantsCountOnly && !whole.sources && !whole.targets && !countBy;
    const context = { backend: () => lease.open(), monitor, countOnly, encoding, memoryLimit };
    const solutions = await solveOutputs(planned, context);
    const held = solutions.map(({ relation }, at) =>
      heldOf(startingAt(whole, whole.grammar.outputs[at]), planned.widen(relation), countBy),
    );
    const solveMs = performance.now() - began;
    const results = solutions.map(
      ({ details }, at) =>
        new Result(held[at], {
          algorithm: plan.algorithm.name,
          details: lease.details ? { ...details, ...lease.details } : details,
          backend: lease.backend?.name ?? "js",
          rounds: monitor.rounds,
          solveMs,
          warnings,
        }),
    );
    const names = relationNames(options);
    if (!names) return results[0];
    return new Result(held[0], {
      ...results[0],
      relations: Object.fromEntries(names.map((name, at) => [name, results[at]])),
    });
  } finally {
    lease.backend?.close();
  }
}

/**
 * Parses and plans a query, and hands it to `act`, with the list that takes all its warnings. Those cover any `others`,
 * the further grammars of a refinement.
 */
export async function withPlan<T>(
  graph: GraphInput,
  grammar: Grammar | string,
  given: QueryOptions,
  act: (planned: Planned, warnings: readonly string[]) => Promise<T>,
  others: readonly Grammar[] = [],
): Promise<T> {
  return withTypedErrors(async () => {
    const inputs = await readInputs(graph, grammar, given);
    const { warnings, onWarning } = warningsAfter(inputs.graph, given);
    const options = { ...given, onWarning };
    const whole = await pose(inputs, options);
    const began = performance.now();
    const monitor = new Monitor(options);
    warnAbout(whole, options, others);
    const narrowed = narrow(whole, options.algorithm ?? "auto");
    const plan = await makePlan(narrowed.problem, options);
    if (options.encoding !== undefined && plan.algorithm.name !== "sign-closure")
      monitor.warn(`the encoding has no effect on ${plan.algorithm.name}; it is for the sign-closure algorithm`);
    return act({ whole, ...narrowed, plan, options, monitor, began }, warnings);
  });
}

/** Under `countOnly`, nothing but the result's figures may be read. */
export const query = (
  graph: GraphInput,
  grammar: Grammar | string,
  options: QueryOptions & { readonly countOnly?: boolean } = {},
): Promise<Result> =>
  withPlan(graph, grammar, options, (planned, warnings) => solve(planned, warnings, options.countOnly));

export const explain = (
  graph: GraphInput,
  grammar: Grammar | string,
  options: QueryOptions = {},
): Promise<Explanation> =>
  withPlan(graph, grammar, options, async (planned) =>
    (await import("../engine/explanation.js")).explanationOf(planned),
  );
