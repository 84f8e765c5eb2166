// Chooses the algorithm and the backend. Every query passes through here, so it looks at little and loads nothing.
import type { Problem } from "../algorithms/algorithm.js";
import { suitsBidirected, suitsSignClosure } from "../algorithms/suits.js";
import type { BackendName } from "../backends/backend.js";
import { isWorthAGpu, productMs } from "../backends/hybrid/workload.js";
import { refuseSetOperators } from "../grammar/set-operators.js";
import { CfpqError } from "../support/errors.js";
import type { Monitor } from "../support/monitor.js";
import type { Narrowed } from "./endpoints.js";
import type { EngineOptions, QueryOptions } from "./options.js";
import { type AlgorithmName, algorithms } from "./registry.js";

interface Choice<Name> {
  readonly name: Name;
  readonly reason: string;
}

export interface Plan {
  readonly algorithm: Choice<AlgorithmName>;
  readonly backend: Choice<BackendName>;
  /** Whether large dense products are offered to a GPU. */
  readonly offersProducts: boolean;
  /** Whether the edges are dense enough to make such a product by themselves. */
  readonly isDense: boolean;
}

/** @internal A query that is ready to run. */
export interface Planned extends Narrowed {
  /** As it was asked, before it was sliced to its endpoints. */
  readonly whole: Problem;
  readonly plan: Plan;
  readonly options: QueryOptions;
  readonly monitor: Monitor;
  /** When planning began, by `performance.now`. */
  readonly began: number;
}

async function chooseAlgorithm(
  problem: Problem,
  { algorithm = "auto", backend }: EngineOptions,
): Promise<Choice<AlgorithmName>> {
  if (algorithm !== "auto" && algorithm !== "closure") refuseSetOperators(problem.grammar, algorithm);
  if (algorithm !== "auto") return { name: algorithm, reason: "it was asked for" };
  if (problem.grammar.outputs.length > 1)
    return { name: "closure", reason: "it solves several relations together, and shares their work" };
  if (backend !== "wasm" && backend !== "webgpu" && (await suitsBidirected(problem)))
    return { name: "bidirected", reason: "the query is bidirected Dyck, where union-find is faster than matrices" };
  if (await suitsSignClosure(problem))
    return {
      name: "sign-closure",
      reason: "one pair of brackets nests round long cycles, where doubling saves most rounds",
    };
  return { name: "closure", reason: "it takes any grammar, and no special algorithm is expected to be faster here" };
}

function chooseBackend(algorithm: AlgorithmName, { backend = "auto" }: EngineOptions): Choice<BackendName> {
  if (algorithms[algorithm].usesMatrices)
    return backend === "auto"
      ? { name: "wasm", reason: "it starts at once, and stores and multiplies equal rows only once" }
      : { name: backend, reason: "it was asked for" };
  if (backend === "auto" || backend === "js") return { name: "js", reason: `${algorithm} multiplies no matrices` };
  const cause = `the ${algorithm} algorithm multiplies no matrices, so it cannot run on ${backend}`;
  throw new CfpqError("bad-option", `${cause}; leave the backend to auto, or choose the closure algorithm`);
}

export async function makePlan(problem: Problem, options: EngineOptions): Promise<Plan> {
  const algorithm = await chooseAlgorithm(problem, options);
  const backend = chooseBackend(algorithm.name, options);
  const { vertexCount, edgeCount } = problem.graph;
  const isDense = isWorthAGpu(productMs(vertexCount, edgeCount, edgeCount));
  const isFree = backend.name === "wasm" && options.backend !== "wasm";
  // closure runs inside WebAssembly from start to end, and is interrupted only where the graph promises a large product.
  return { algorithm, backend, isDense, offersProducts: isFree && (isDense || algorithm.name !== "closure") };
}
