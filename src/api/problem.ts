// From what a caller gives to what an algorithm takes.
import type { Problem } from "../algorithms/algorithm.js";
import { endpointsOf } from "../engine/endpoints.js";
import type { QueryOptions } from "../engine/options.js";
import { startOf, withRelations } from "../engine/relations.js";
import { withSets } from "../engine/sets.js";
import { type GraphInput, parseGraph } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { grammarOf } from "../grammar/parse.js";
import type { Graph } from "../graph/graph.js";
import type { Watch } from "../support/monitor.js";

export const grammarFor = (written: Grammar | string, options: QueryOptions): Grammar =>
  withRelations(grammarOf(written, { ...options, start: startOf(options) }), options);

export async function readInputs(
  graph: GraphInput,
  written: Grammar | string,
  options: QueryOptions,
): Promise<Problem> {
  const { columns, label, fileColumns, keepVertices, signal, onWarning } = options;
  const grammar = grammarFor(written, options);
  return {
    grammar,
    graph: await parseGraph(graph, { grammar, columns, label, fileColumns, keepVertices, signal, onWarning }),
  };
}

/** For inputs that are parsed. */
export async function pose({ graph, grammar }: Problem, options: QueryOptions): Promise<Problem> {
  const { cost } = options;
  const asked =
    cost === undefined ? grammar : (await import("../algorithms/sign-closure/counter.js")).withCost(grammar, cost);
  return { graph: withSets(graph, grammar, options), grammar: asked, ...endpointsOf(graph, options) };
}

export const problemOf = async (
  graph: GraphInput,
  grammar: Grammar | string,
  options: QueryOptions,
): Promise<Problem> => pose(await readInputs(graph, grammar, options), options);

/** A list that starts with the warnings of a graph's reading, and a callback that adds to it and tells the caller. */
export function warningsAfter(graph: Graph, given: Watch) {
  const warnings = [...(graph.parts.warnings ?? [])];
  const onWarning = (warning: string): void => {
    warnings.push(warning);
    given.onWarning?.(warning);
  };
  return { warnings, onWarning };
}
