// The closure for chosen sources or targets. The system of the whole query is rewritten in two ways:
//   1. Each of a few sources walks the system as a set of vertices, so that  s·L*·R  is a search, not a matrix.
//   2. Whatever is still a matrix is guarded, and computes only the rows that the sources can come to read: guards.ts.

import type { Backend, Matrix } from "../../backends/backend.js";
import { RowTable } from "../../backends/row-table.js";
import { type Definition, product, type Step, type Term } from "../../backends/system.js";
import { type Compiled, compile } from "../../compiler/compile.js";
import { joinEdges, loopsAt } from "../../graph/edges.js";
import { getOrInsert } from "../../support/collections.js";
import type { Algorithm, Context } from "../algorithm.js";
import { mirroredIfCheaper } from "../mirrored.js";
import { solveGuarded } from "./guards.js";
import { byRoundsOrSquaring } from "./rounds.js";

/** Up to this many sources each get a search of their own. More of them are better off sharing the rows of matrices. */
const FEW_SOURCES = 8;
/** A single bracket that takes more rounds than this is going round cycles, whose rows are all needed: it is squared. */
const ROUNDS_A_VERTEX = 4;

/** Adds the sets that a source walks to `relations`, and returns the relation of  source·root. */
function addWalk(relations: Definition[], root: number, source: number, brackets: Map<Term, number>): number {
  const add = (definition: Definition): number => relations.push(definition) - 1;
  const newSet = (): { relation: number; steps: Step[] } => {
    const steps: Step[] = [];
    return { steps, relation: add({ kind: "reach", steps }) };
  };
  const answer = newSet();
  /** For each relation, the vertices from which it is all that remains to be walked. */
  const before = new Map<number, ReturnType<typeof newSet>>();
  const goOn = (step: Step, relation: number): void => void getOrInsert(before, relation, newSet).steps.push(step);

  goOn({ from: add({ kind: "edges", edges: loopsAt(Uint32Array.of(source)) }) }, root);
  for (const [relation, { relation: from }] of before) {
    const definition = relations[relation];
    if (definition.kind !== "sum")
      answer.steps.push(definition.kind === "identity" ? { from } : { from, through: relation });
    for (const term of definition.kind === "sum" ? definition.terms : []) {
      if (term.kind === "copy") goOn({ from }, term.source);
      else if (term.kind === "product") goOn({ from, through: term.left }, term.right);
      else answer.steps.push({ from, through: getOrInsert(brackets, term, () => add({ kind: "sum", terms: [term] })) });
    }
  }
  return answer.relation;
}

/** The matrix whose row for each source is that source's set. */
async function gathered(backend: Backend, sources: Uint32Array, sets: Matrix[], size: number): Promise<Matrix> {
  const rows = [];
  for (const [at, set] of sets.entries()) {
    const to = (await backend.read(set)).occupied();
    rows.push({ from: new Uint32Array(to.length).fill(sources[at]), to });
  }
  return backend.fromEdges(size, joinEdges(rows));
}

/** The matrix of the sources' rows. */
async function solveRows({ system, root }: Compiled, sources: Uint32Array, backend: Backend, context: Context) {
  const relations = [...system.relations];
  const solve = (outputs: number[]): Promise<Matrix[]> =>
    solveGuarded({ ...system, relations }, outputs, sources, backend, context);
  if (sources.length > FEW_SOURCES) {
    const chosen = relations.push({ kind: "edges", edges: loopsAt(sources) }) - 1;
    return (await solve([relations.push({ kind: "sum", terms: [product(chosen, root)] }) - 1]))[0];
  }
  const brackets = new Map<Term, number>();
  const sets = await solve(Array.from(sources, (source) => addWalk(relations, root, source, brackets)));
  return gathered(backend, sources, sets, system.size);
}

export const onDemand: Algorithm = async (asked, context) => {
  const mirrored = mirroredIfCheaper(asked);
  const problem = mirrored ?? asked;
  const compiled = compile(problem);
  const backend = await context.backend();
  const byRounds = (): Promise<Matrix> => solveRows(compiled, problem.sources as Uint32Array, backend, context);
  const rounds = ROUNDS_A_VERTEX * compiled.system.size;
  const answer = await byRoundsOrSquaring(compiled, rounds, byRounds, backend, context.monitor);
  const { handles, words, count } = await backend.read(mirrored ? await backend.transpose(answer) : answer);
  return { relation: new RowTable(handles.subarray(0, problem.graph.vertexCount), words, count) };
};
