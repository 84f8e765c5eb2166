// The closure for chosen sources or targets. The system of the whole query is rewritten in two ways:
//   1. Each of a few sources walks the system as a set of vertices, so that  s·L*·R  is a search, not a matrix.
//   2. Whatever is still a matrix is guarded, and computes only the rows that the sources can come to read.
// Guards are constants, so the strata stay apart, and the closures keep their single pass.
import type { Backend, Matrix } from "../../backends/backend.js";
import { RowTable } from "../../backends/row-table.js";
import { type Definition, product, type Step, type System, type Term } from "../../backends/system.js";
import { joinEdges, loopsAt } from "../../graph/edges.js";
import { remember } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import type { Algorithm } from "../algorithm.js";
import { mirroredIfCheaper } from "../mirrored.js";
import { compile } from "./compile.js";
import { neededRows } from "./needed-rows.js";

/** Up to this many sources each get a search of their own. More of them are better off sharing the rows of matrices. */
const FEW_SOURCES = 8;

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

async function guarded(system: System, wanted: number[], sources: Uint32Array, monitor: Monitor): Promise<System> {
  const slots = [...system.slots];
  for (const [slot, rows] of await neededRows(system, wanted, sources, monitor)) {
    const guard = slots.push({ kind: "edges", edges: loopsAt(rows) }) - 1;
    slots[slot] = { ...(slots[slot] as Definition & { kind: "sum" }), guard };
  }
  return { ...system, slots };
}

/** The matrix whose row for each source is that source's set. */
async function gathered(backend: Backend, sources: Uint32Array, sets: Matrix[], size: number): Promise<Matrix> {
  const rows = [];
  for (const [at, set] of sets.entries()) {
    const { to } = (await backend.read(set)).edges();
    rows.push({ from: new Uint32Array(to.length).fill(sources[at]), to });
  }
  return backend.fromEdges(size, joinEdges(rows));
}

export const onDemand: Algorithm = async (asked, context) => {
  const mirrored = mirroredIfCheaper(asked);
  const problem = mirrored ?? asked;
  const sources = problem.sources as Uint32Array;
  const { system, root } = compile(problem);
  const slots = [...system.slots];
  const isWalked = sources.length <= FEW_SOURCES;
  const brackets = new Map<Term, number>();
  const wanted = isWalked
    ? Array.from(sources, (source) => addWalk(slots, root, source, brackets))
    : [
        slots.push({ kind: "edges", edges: loopsAt(sources) }, { kind: "sum", terms: [product(slots.length, root)] }) -
          1,
      ];

  const { monitor } = context;
  const backend = await context.backend();
  const solved = await backend.solve(await guarded({ ...system, slots }, wanted, sources, monitor), wanted, monitor);
  const answer = isWalked ? await gathered(backend, sources, solved, system.size) : solved[0];
  const { handles, words, count } = await backend.read(mirrored ? await backend.transpose(answer) : answer);
  return { relation: new RowTable(handles.subarray(0, problem.graph.vertexCount), words, count) };
};
