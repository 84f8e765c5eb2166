// A plan in full, with the classes and the platform's devices, which an ordinary query has no time to look into.
import type { Problem } from "../algorithms/algorithm.js";
import { bracketsOf } from "../algorithms/bidirected/bidirected.js";
import { describePlan } from "../algorithms/closure/strategy.js";
import { counterOf } from "../algorithms/sign-closure/counter.js";
import type { Backend, BackendName } from "../backends/backend.js";
import { findAccelerator } from "../backends/hybrid/accelerator.js";
import { productMs } from "../backends/hybrid/workload.js";
import { adapterOf, platformDevice } from "../backends/webgpu/device.js";
import { type GrammarClass, grammarClasses, type Verdict } from "../grammar/classes/classes.js";
import { anchoredForm } from "../grammar/classes/linear.js";
import { unsuited } from "../grammar/classes/refusal.js";
import { reachableRules } from "../grammar/grammar.js";
import { printExpression } from "../grammar/print.js";
import { type GraphClass, graphClasses } from "../graph/classes/classes.js";
import { CfpqError } from "../support/errors.js";
import { Lease } from "./lease.js";
import type { Planned } from "./plan.js";
import type { AlgorithmName } from "./registry.js";

/** How a query would be solved, and why. The names are stable; the sentences are for people. */
export interface Explanation {
  readonly algorithm: AlgorithmName;
  readonly backend: BackendName;
  readonly reasons: { readonly algorithm: string; readonly backend: string; readonly gpu: string };
  readonly start: string;
  /** What is solved, in the grammar's own names. `closure` rewrites the rules for the graph first. */
  readonly equations: readonly string[];
  readonly strategy: string;
  readonly vertexCount: number;
  readonly edgeCount: number;
  readonly grammarClasses: readonly Verdict<GrammarClass>[];
  readonly graphClasses: readonly Verdict<GraphClass>[];
}

async function roleOfGpu({ problem: { graph }, plan, options }: Planned): Promise<string> {
  if (plan.backend.name === "webgpu") {
    const { name, isSoftware } = adapterOf((options.device as GPUDevice | undefined) ?? (await platformDevice()));
    return `everything runs on ${name}${isSoftware ? ", a software adapter, which is right but slow" : ""}`;
  }
  if (plan.backend.name === "js" || options.backend === "wasm") return `not used with ${plan.backend.name}`;
  const ms = productMs(graph.vertexCount, graph.edgeCount, graph.edgeCount);
  const cost = `a product of the edges takes ${ms < 1 ? "under 1" : `about ${Math.round(ms)}`} ms in WebAssembly`;
  if (!plan.offersProducts)
    return `not started: ${cost}, too little to repay it; it is tried only if a dense fixpoint takes many seconds`;
  if (!plan.isDense) return `started only if a large dense product turns up; ${cost}`;
  const found = await findAccelerator(options).catch((error) => {
    if (error instanceof CfpqError) return error.message;
    throw error;
  });
  if (typeof found === "string") return `not used, though ${cost}: ${found}`;
  const speed = `${(found.timing.workPerMs / 1e6).toPrecision(2)} billion words a second`;
  return `${found.name}, timed at ${speed}, takes each product that it would do at least twice as fast; ${cost}`;
}

/** Throws what the algorithm would, on a query outside its class. */
function checkClass(algorithm: AlgorithmName, problem: Problem): void {
  const { grammar } = problem;
  if (algorithm === "sign-closure") counterOf(grammar);
  else if (algorithm === "bidirected") bracketsOf(problem);
  else if (algorithm === "linear") {
    const form = anchoredForm(grammar);
    if ("reason" in form) throw unsuited(algorithm, form, grammar);
  }
}

function methodOf({ problem, plan }: Planned, backend: Backend): Pick<Explanation, "equations" | "strategy"> {
  if (plan.algorithm.name === "closure") return describePlan(problem, backend);
  const { grammar } = problem;
  return {
    equations: reachableRules(grammar).map(({ head, body }) => `${head} ⊇ ${printExpression(body, grammar.rulesOf)}`),
    strategy: `give the rules to the ${plan.algorithm.name} algorithm as they are`,
  };
}

/** @internal */
export async function explanationOf(planned: Planned): Promise<Explanation> {
  const { whole, plan } = planned;
  const { graph, grammar } = whole;
  for (const output of grammar.outputs)
    checkClass(plan.algorithm.name, { ...planned.problem, grammar: grammar.startingAt(output) });
  // Opening the backend shows what this platform really has.
  const opened = await new Lease(planned).open();
  opened.close();
  const isAsPlanned = opened.name === plan.backend.name;
  return {
    algorithm: plan.algorithm.name,
    backend: opened.name,
    reasons: {
      algorithm: plan.algorithm.reason,
      backend: isAsPlanned ? plan.backend.reason : "WebAssembly with SIMD does not work here",
      gpu: isAsPlanned ? await roleOfGpu(planned) : `not used with ${opened.name}`,
    },
    start: grammar.start,
    ...methodOf(planned, opened),
    vertexCount: graph.vertexCount,
    edgeCount: graph.edgeCount,
    grammarClasses: grammarClasses(grammar),
    graphClasses: graphClasses(graph, grammar),
  };
}
