// From what a caller gives to what an algorithm takes.
import type { Problem } from "../algorithms/algorithm.js";
import { endsOf } from "../engine/ends.js";
import type { QueryOptions } from "../engine/options.js";
import { withSets } from "../engine/sets.js";
import { type GraphInput, parseGraph } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { grammarOf } from "../grammar/parse.js";

export async function problemOf(graph: GraphInput, written: Grammar | string, options: QueryOptions): Promise<Problem> {
  const { columns, fileColumns, keepVertices, cost, from, to, signal, onWarning } = options;
  const grammar = grammarOf(written, options);
  const asked =
    cost === undefined ? grammar : (await import("../algorithms/sign-closure/counter.js")).withCost(grammar, cost);
  const parsed = await parseGraph(graph, { grammar, columns, fileColumns, keepVertices, signal, onWarning });
  return { graph: withSets(parsed, grammar, options), grammar: asked, ...endsOf(parsed, { from, to }) };
}
