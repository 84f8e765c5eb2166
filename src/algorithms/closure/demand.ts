// The closure for chosen sources or targets. The system of the whole query is rewritten in two ways:
//   1. Each of a few sources walks the system as a set of vertices, so that  s·L*·R  is a search, not a matrix.
//   2. Whatever is still a matrix is guarded, and computes only the rows that the sources can come to read: guards.ts.

import type { Backend, Matrix } from "../../backends/backend.js";
import { RowTable } from "../../backends/row-table.js";
import { type Definition, product, type Step, type Term } from "../../backends/system.js";
import { type Compiled, compile } from "../../compiler/compile.js";
import { joinEdges, loopsAt } from "../../graph/edges.js";
import { remember } from "../../support/collections.js";
import type { Algorithm, Context } from "../algorithm.js";
import { mirroredIfCheaper } from "../mirrored.js";
import { solveGuarded } from "./guards.js";
import { byRoundsOrSquaring } from "./rounds.js";

/** Up to this many sources each get a search of their own. More of them are better off sharing the rows of matrices. */
const FEW_SOURCES = 8;
/** A single bracket that takes more rounds than this is going round cycles, whose rows are all needed: it is squared. */
const ROUNDS_A_VERTEX = 4;

/** Adds the sets that a source walks to `slots`, and returns the slot of  source·root. */
function addWalk(slots: Definition[], root: number, source: number, brackets: Map<Term, number>): number {
  const add = (definition: Definition): number => slots.push(definition) - 1;
  const newSet = (): { slot: number; steps: Step[] } => {
    const steps: Step[] = [];
    return { steps, slot: add({ kind: "reach", steps }) };
  };
  const answer = newSet();
  /** For each slot, the vertices from which it is all that remains to be walked. */
  const before = new Map<number, ReturnType<typeof newSet>>();
  const goOn = (step: Step, slot: number): void => void remember(before, slot, newSet).steps.push(step);

  goOn({ from: add({ kind: "edges", edges: loopsAt(Uint32Array.of(source)) }) }, root);
  for (const [slot, { slot: from }] of before) {
    const definition = slots[slot];
    if (definition.kind !== "sum")
      answer.steps.push(definition.kind === "identity" ? { from } : { from, through: slot });
    for (const term of definition.kind === "sum" ? definition.terms : []) {
      if (term.kind === "copy") goOn({ from }, term.source);
      else if (term.kind === "product") goOn({ from, through: term.left }, term.right);
      else answer.steps.push({ from, through: remember(brackets, term, () => add({ kind: "sum", terms: [term] })) });
    }
  }
  return answer.slot;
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
  const slots = [...system.slots];
  const solve = (wanted: number[]): Promise<Matrix[]> =>
    solveGuarded({ ...system, slots }, wanted, sources, backend, context);
  if (sources.length > FEW_SOURCES) {
    const chosen = slots.push({ kind: "edges", edges: loopsAt(sources) }) - 1;
    return (await solve([slots.push({ kind: "sum", terms: [product(chosen, root)] }) - 1]))[0];
  }
  const brackets = new Map<Term, number>();
  const sets = await solve(Array.from(sources, (source) => addWalk(slots, root, source, brackets)));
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
