// One query, from what a caller gives to its result.
import { algorithms } from "../algorithms/registry.js";
import { narrow } from "../engine/ends.js";
import type { Explanation } from "../engine/explanation.js";
import { Lease } from "../engine/lease.js";
import type { QueryOptions } from "../engine/options.js";
import { makePlan, type Planned } from "../engine/plan.js";
import { warnAbout } from "../engine/warnings.js";
import type { GraphInput } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { typed } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { pose, readInputs } from "./problem.js";
import { heldOf, Result } from "./result.js";

async function solve(planned: Planned, warnings: readonly string[], wantsCountOnly?: boolean): Promise<Result> {
  const { problem, plan, options, monitor, began } = planned;
  const { encoding, memoryLimit, countBy } = options;
  const lease = new Lease(planned);
  try {
    // A backend that was asked for by name must work, even for a query that turns out to need none.
    if (options.backend === "wasm" || options.backend === "webgpu") await lease.open();
    const run = await algorithms[plan.algorithm.name].load();
    // Pairs between chosen vertices are filtered before they are counted.
    const countOnly = wantsCountOnly && !planned.whole.sources && !planned.whole.targets && !countBy;
    const { relation, details } = await run(problem, {
      backend: () => lease.open(),
      monitor,
      countOnly,
      encoding,
      memoryLimit,
    });
    const { gpuProducts } = lease;
    return new Result(heldOf(planned.whole, planned.widen(relation), countBy), {
      algorithm: plan.algorithm.name,
      details: gpuProducts > 0 ? { ...details, gpuProducts } : details,
      backend: lease.backend?.name ?? "js",
      rounds: monitor.rounds,
      solveMs: performance.now() - began,
      warnings,
    });
  } finally {
    lease.backend?.close();
  }
}

/** Parses and plans a query, and hands it to `act`, with the list that takes all its warnings. */
async function withPlan<T>(
  graph: GraphInput,
  grammar: Grammar | string,
  given: QueryOptions,
  act: (planned: Planned, warnings: readonly string[]) => Promise<T>,
): Promise<T> {
  try {
    const inputs = await readInputs(graph, grammar, given);
    const warnings = [...(inputs.graph.parts.warnings ?? [])];
    const onWarning = (warning: string): void => {
      warnings.push(warning);
      given.onWarning?.(warning);
    };
    const options = { ...given, onWarning };
    const whole = await pose(inputs, options);
    const began = performance.now();
    const monitor = new Monitor(options);
    warnAbout(whole, options);
    const { problem, widen } = narrow(whole, options.algorithm ?? "auto");
    const plan = await makePlan(problem, options);
    if (options.encoding !== undefined && plan.algorithm.name !== "sign-closure")
      monitor.warn(`the encoding has no effect on ${plan.algorithm.name}; it is for the sign-closure algorithm`);
    return await act({ whole, problem, widen, plan, options, monitor, began }, warnings);
  } catch (error) {
    throw typed(error);
  }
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
