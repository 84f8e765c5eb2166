// The matched subgraph and mutual refinement, from what a caller gives to their results.
import type { Context, Problem } from "../algorithms/algorithm.js";
import { refine as refineEdges } from "../algorithms/subgraph/refine.js";
import { matchedEdges } from "../algorithms/subgraph/subgraph.js";
import type { BackendName } from "../backends/backend.js";
import { Lease } from "../engine/lease.js";
import type { QueryOptions } from "../engine/options.js";
import type { Planned } from "../engine/plan.js";
import { withSets } from "../engine/sets.js";
import type { GraphInput } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { refuseSetOperators } from "../grammar/set-operators.js";
import { Graph } from "../graph/graph.js";
import { marked, withEdges, withoutRepeats } from "../graph/subgraph.js";
import type { PathEdge } from "../paths/edge-names.js";
import { wrongValue } from "../support/options.js";
import type { Held } from "./held.js";
import type { RefineOptions, SubgraphOptions } from "./path-options.js";
import { grammarFor } from "./problem.js";
import { withPlan } from "./query.js";
import { heldOf, type Report, Result } from "./result.js";

/** Some of a graph's edges, each once, in the direction that the graph has them. */
export class Subgraph implements Iterable<PathEdge> {
  /** The number of edges. */
  readonly count: number;
  /** These edges between all the original vertices, for further queries. */
  readonly graph: Graph;
  readonly backend: BackendName;
  readonly rounds: number;
  /** From the parsed graph and grammar to the count. */
  readonly solveMs: number;
  readonly warnings: readonly string[];

  /** @internal */
  constructor(graph: Graph, report: Report) {
    this.count = graph.edgeCount;
    this.graph = graph;
    this.backend = report.backend;
    this.rounds = report.rounds;
    this.solveMs = report.solveMs;
    this.warnings = report.warnings;
  }

  [Symbol.iterator](): IterableIterator<PathEdge> {
    return this.graph.edges();
  }
}

/**
 * The pairs that one path in several languages may join. Its paths and distances are those of the first grammar along
 * the remaining edges, so they need not be in the other languages.
 */
export class Refinement extends Result {
  /** The edges that remain. They include those of every path that is in all the languages. */
  readonly subgraph: Subgraph;

  /** @internal */
  constructor(held: Held, report: Report) {
    super(held, report);
    this.subgraph = new Subgraph(held.problem.graph, report);
  }
}

/** `edges` are numbered as in the narrowed problem. */
function graphOf({ whole, widenEdges }: Planned, edges: Uint32Array): Graph {
  const { parts } = withEdges(whole.graph, withoutRepeats(whole.graph, widenEdges(edges)));
  // The warnings were of the whole graph's reading.
  return new Graph({ ...parts, warnings: undefined });
}

type Reporter = (details?: Report["details"]) => Report;

/** Plans as for the closure algorithm, and lends `act` the backend. */
function withBackend<T>(
  graph: GraphInput,
  [grammar, ...others]: readonly [Grammar | string, ...Grammar[]],
  options: QueryOptions,
  act: (planned: Planned, context: Context, report: Reporter) => Promise<T>,
): Promise<T> {
  async function run(planned: Planned, warnings: readonly string[]): Promise<T> {
    const { monitor, began } = planned;
    const lease = new Lease(planned);
    const backend = await lease.open();
    const report: Reporter = (details) => ({
      algorithm: "closure",
      backend: backend.name,
      rounds: monitor.rounds,
      details: { ...details, ...lease.details },
      solveMs: performance.now() - began,
      warnings,
    });
    const context = { backend: async () => backend, monitor, memoryLimit: options.memoryLimit };
    return act(planned, context, report).finally(() => backend.close());
  }
  return withPlan(graph, grammar, { ...options, algorithm: "closure" }, run, others);
}

/**
 * The edges that lie on accepted paths, from and to the given vertices or any.
 * @throws {CfpqError} `unsuited-algorithm` if the grammar has `&` or `-`, and whatever `query` throws.
 */
export const findSubgraph = (
  graph: GraphInput,
  grammar: Grammar | string,
  options: SubgraphOptions = {},
): Promise<Subgraph> =>
  withBackend(graph, [grammar], options, async (planned, context, report) => {
    refuseSetOperators(planned.whole.grammar, "the subgraph");
    const { isMatched } = await matchedEdges(planned.problem, context);
    return new Subgraph(graphOf(planned, marked(isMatched)), report());
  });

/**
 * An upper bound on the pairs that are joined by one path that every grammar accepts.
 * @throws {CfpqError} what `findSubgraph` throws.
 */
export async function refine(
  graph: GraphInput,
  written: readonly (Grammar | string)[],
  options: RefineOptions = {},
): Promise<Refinement> {
  if (!Array.isArray(written) || written.length < 2)
    throw wrongValue("what refine takes after the graph", "a list of two or more grammars", written);
  const grammars = written.map((grammar) => grammarFor(grammar, options));
  for (const grammar of grammars) refuseSetOperators(grammar, "refinement");
  // A path that every grammar accepts lies within the first one's slice.
  return withBackend(graph, grammars as [Grammar], options, async (planned, context, report) => {
    const { whole, problem, widen } = planned;
    // This fails if a grammar tests a set that was not given.
    for (const grammar of grammars) withSets(whole.graph, grammar, {});
    const { relation, edges, passes } = await refineEdges(problem, grammars, context);
    const remaining: Problem = { ...whole, graph: graphOf(planned, edges) };
    return new Refinement(heldOf(remaining, widen(relation), options.countBy), report({ passes }));
  });
}
