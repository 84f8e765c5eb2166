// Mutual refinement (Ding and Zhang, "Mutual Refinements of Context-Free Language Reachability", SAS 2023).
//
// Whether one path is in two context-free languages is undecidable. But such a path lies in the matched subgraph of
// each, so no edge of it is lost by keeping the subgraph of one grammar, then that of the next, and so on until no edge
// goes. The pairs that every grammar still joins are then an upper bound.
import type { Matrix } from "../../backends/backend.js";
import type { Relation } from "../../backends/relation.js";
import { type Definition, sumOf } from "../../backends/system.js";
import type { Grammar } from "../../grammar/grammar.js";
import { firstVertices } from "../../graph/edges.js";
import { marked, withEdges } from "../../graph/subgraph.js";
import { gather } from "../../support/sort.js";
import type { Context, Problem } from "../algorithm.js";
import { matchedEdges, pairsOf, resized } from "./subgraph.js";

export interface Refined {
  /** It may have pairs beyond the problem's sources and targets. */
  readonly relation: Relation;
  /** The numbers of the edges that remain, ascending. */
  readonly edges: Uint32Array;
  /** How many subgraphs were found. */
  readonly passes: number;
}

async function intersection(matrices: readonly Matrix[], size: number, context: Context): Promise<Relation> {
  const backend = await context.backend();
  const relations: Definition[] = [];
  for (const matrix of matrices)
    relations.push({ kind: "matrix", matrix: matrix.size === size ? matrix : await resized(backend, matrix, size) });
  let left = 0;
  for (let right = 1; right < matrices.length; right++)
    left = relations.push(sumOf({ kind: "intersection", left, right })) - 1;
  return backend.read((await backend.solve({ size, relations }, [left], context.monitor)).matrices[0]);
}

export async function refine(
  problem: Omit<Problem, "grammar">,
  grammars: readonly Grammar[],
  context: Context,
): Promise<Refined> {
  const backend = await context.backend();
  const answers: (Matrix | undefined)[] = [];
  let { graph } = problem;
  let edges = firstVertices(graph.edgeCount);
  let passes = 0;
  // It ends when every grammar is stable: its pass would remove no edge. That holds at once for a grammar that has just
  // removed some, since its subgraph of its own subgraph is the same.
  for (let stable = 0; stable < grammars.length; passes++) {
    const turn = passes % grammars.length;
    if (answers[turn]) backend.free(answers[turn]);
    if (context.monitor.due) await context.monitor.pause();
    const { isMatched, pairs } = await matchedEdges({ ...problem, graph, grammar: grammars[turn] }, context);
    answers[turn] = pairs;
    const kept = marked(isMatched);
    stable = kept.length < edges.length ? 1 : stable + 1;
    if (kept.length < edges.length) [graph, edges] = [withEdges(graph, kept), gather(edges, kept)];
  }
  const matrices: Matrix[] = [];
  for (const [turn, grammar] of grammars.entries())
    matrices.push(answers[turn] ?? (await pairsOf({ ...problem, graph, grammar }, context)));
  return { relation: await intersection(matrices, graph.vertexCount, context), edges, passes };
}
