// The matched subgraph: the edges that lie on accepted paths. It takes two fixpoints and no parse forest. The first
// solves the grammar's equations from the inside out, as a query does. The second is that of outside.ts.
//
// If all pairs are asked for, each pair of the start symbol is an answer by itself, wherever else it is used. So the
// start symbol is solved by the planner, and the second fixpoint stops wherever it comes to it. For a Dyck grammar,
// that leaves one test of each edge.
import type { Backend, Matrix } from "../../backends/backend.js";
import type { RowTable } from "../../backends/row-table.js";
import { type System, strataOf } from "../../backends/system.js";
import { compile } from "../../compiler/compile.js";
import { type Formula, type Named, partsUnder } from "../../compiler/formula.js";
import { type Edges, firstVertices } from "../../graph/edges.js";
import type { Graph } from "../../graph/graph.js";
import { matchTerminal } from "../../graph/match.js";
import type { Context, Problem } from "../algorithm.js";
import { demandSets } from "../closure/demand-sets.js";
import { planFor, Solver } from "../closure/planner.js";
import { reversedIfCheaper } from "../reversed.js";
import { Outside } from "./outside.js";
import { type Inside, withSpine } from "./spine.js";

export interface Matched {
  /** 1 at the number of each edge that an accepted path walks, in either direction. */
  readonly isMatched: Uint8Array;
  /** The answer to the query, if it was found on the way. The caller must free it. */
  readonly pairs?: Matrix;
}

export async function pairsOf(problem: Problem, context: Context): Promise<Matrix> {
  const plan = planFor(problem, [problem.grammar.start]);
  return (await new Solver(plan, await context.backend(), context).run())[0];
}

/** The same pairs in a new matrix of another size. */
export const resized = async (backend: Backend, matrix: Matrix, size: number): Promise<Matrix> =>
  backend.fromRows((await backend.read(matrix)).resized(size));

async function insideOf(problem: Problem, context: Context): Promise<Inside & Pick<Matched, "pairs">> {
  const { graph, sources, targets } = problem;
  const program = compile(problem);
  const { formulas, definitions, outputs } = program;
  // A pair (v, v) that adds nothing to the answer may still have edges under it.
  const withLoops = formulas.rewriter((part) => (part.kind === "loopless" ? part.items[0] : part));
  for (const [variable, formula] of definitions) definitions.set(variable, withLoops(formula));

  const [start] = outputs;
  const body = definitions.get(start) as Formula;
  const isKnown = !sources && !targets && partsUnder([body], definitions).has(start);
  const pairs = isKnown ? await pairsOf(problem, context) : undefined;
  const { system, root } = withSpine(program, start, targets ?? firstVertices(graph.vertexCount), pairs);
  return { system: sources ? demandSets({ system, outputs: [root] }, sources).byReach() : system, root, pairs };
}

/** Solves the inside as far as the outside reads it, and then the outside. Gives each relation that a test reads. */
async function solveBoth(inside: System, outside: Outside, context: Context): Promise<Map<number, RowTable>> {
  const backend = await context.backend();
  const { relations, transposes, tests } = outside;
  const size = Math.max(inside.size, tests.size);
  const outputs = [...new Set(tests.all.flatMap((test) => test.relations))];
  const isRead = new Set(strataOf({ size, relations }, outputs).flat());
  const turned = [...transposes].filter(([, transpose]) => isRead.has(transpose));
  const isHeld = (relation: number): boolean => ["sum", "matrix"].includes(inside.relations[relation]?.kind);
  const innerOutputs = [...new Set([...[...isRead].filter(isHeld), ...turned.map(([original]) => original)])];
  const both = { size: inside.size, relations: [...inside.relations, ...relations.slice(inside.relations.length)] };

  const held = new Map<number, Matrix>();
  for (const [at, matrix] of (await backend.solve(both, innerOutputs, context.monitor)).matrices.entries()) {
    held.set(innerOutputs[at], size === inside.size ? matrix : await resized(backend, matrix, size));
    if (size !== inside.size) backend.free(matrix);
  }
  for (const [original, transpose] of turned) {
    if (context.monitor.due) await context.monitor.pause();
    held.set(transpose, await backend.transpose(held.get(original) as Matrix));
  }
  for (const [relation, matrix] of held) relations[relation] = { kind: "matrix", matrix };

  const { matrices } = await backend.solve({ size, relations }, outputs, context.monitor);
  const tables = new Map<number, RowTable>();
  for (const [at, matrix] of matrices.entries()) tables.set(outputs[at], await backend.read(matrix));
  for (const matrix of [...matrices, ...held.values()]) backend.free(matrix);
  return tables;
}

/** Marks the graph's own edge behind each of `edges` whose verdict is not zero. */
function mark(graph: Graph, edges: Named<Edges>, verdicts: Uint8Array | Uint32Array, isMatched: Uint8Array): void {
  let at = 0;
  for (const part of edges.parts ?? []) {
    mark(graph, part, verdicts.subarray(at), isMatched);
    at += part.from.length;
  }
  // The range of a vertex test is empty, so its loops mark nothing.
  const match = !edges.parts && edges.origins && matchTerminal(graph, edges.origins[0].terminal);
  if (!match) return;
  const { start, end, admits } = match;
  for (let edge = start; edge < end; edge++) if ((!admits || admits(edge)) && verdicts[at++] !== 0) isMatched[edge] = 1;
}

/** The grammar has neither `&` nor `-`. */
export async function matchedEdges(asked: Problem, context: Context): Promise<Matched> {
  const problem = reversedIfCheaper(asked) ?? asked;
  const { graph, sources } = problem;
  const isMatched = new Uint8Array(graph.edgeCount);
  if (graph.edgeCount === 0) return { isMatched };
  const { system, root, pairs } = await insideOf(problem, context);
  const outside = new Outside(system, root, sources);
  const tables = await solveBoth(system, outside, context);
  for (const { edges, relations, verdicts } of outside.tests.all)
    mark(graph, edges, verdicts(relations.map((relation) => tables.get(relation) as RowTable)), isMatched);
  return { isMatched, pairs };
}
