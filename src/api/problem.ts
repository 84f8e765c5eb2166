// From what a caller gives to what an algorithm takes.
import type { Problem } from "../algorithms/algorithm.js";
import { endsOf } from "../engine/ends.js";
import type { QueryOptions } from "../engine/options.js";
import { type GraphInput, parseGraph } from "../formats/read/input.js";
import { Grammar } from "../grammar/grammar.js";
import { parseGrammar } from "../grammar/parse.js";

export async function problemOf(
  graph: GraphInput,
  written: Grammar | string,
  { start, columns, fileColumns, keepVertices, cost, from, to, signal, onWarning }: QueryOptions,
): Promise<Problem> {
  const grammar =
    written instanceof Grammar ? written.startingAt(start ?? written.start) : parseGrammar(written, { start });
  const asked =
    cost === undefined ? grammar : (await import("../algorithms/sign-closure/counter.js")).withCost(grammar, cost);
  const parsed = await parseGraph(graph, { grammar, columns, fileColumns, keepVertices, signal, onWarning });
  return { graph: parsed, grammar: asked, ...endsOf(parsed, { from, to }) };
}
