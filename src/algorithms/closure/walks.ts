// Restricts a system's outputs to the rows of chosen sources. A source can walk the system as a set of vertices, so
// that  s·L*·R  is a search of the graph, and only what lies inside brackets or on the left of a product is a matrix.
import type { Backend, Matrix } from "../../backends/backend.js";
import { type Definition, product, type Step, sumOf, type Term, termsOf } from "../../backends/system.js";
import type { Emitted } from "../../compiler/emit.js";
import { type Edges, joinEdges, loopsAt } from "../../graph/edges.js";
import { getOrInsert } from "../../support/collections.js";

interface Restricted extends Emitted {
  /** From the matrices of these outputs, the sources' rows of each original output. */
  collect(matrices: Matrix[], backend: Backend): Promise<Matrix[]>;
}

/** Adds the sets that a source walks to `relations`, and returns the relation of  source·root. */
function addWalk(relations: Definition[], root: number, source: number, asMatrices: Map<Term, number>): number {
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
    for (const term of termsOf(definition))
      switch (term.kind) {
        case "copy":
          goOn({ from }, term.source);
          break;
        case "product":
          goOn({ from, through: term.left }, term.right);
          break;
        default:
          // These relate both ends of a path, so a set of vertices cannot stand in for their rows.
          term.kind satisfies "bracket" | "intersection" | "difference";
          answer.steps.push({ from, through: getOrInsert(asMatrices, term, () => add(sumOf(term))) });
      }
  }
  return answer.relation;
}

/** With `isWalked`, each source walks each output. Otherwise the outputs are multiplied by the sources' diagonal. */
export function fromSources({ system, outputs }: Emitted, sources: Uint32Array, isWalked: boolean): Restricted {
  const relations = [...system.relations];
  const restricted = { ...system, relations };
  if (!isWalked) {
    const chosen = relations.push({ kind: "edges", edges: loopsAt(sources) }) - 1;
    const rows = outputs.map((output) => relations.push(sumOf(product(chosen, output))) - 1);
    return { system: restricted, outputs: rows, collect: async (matrices) => matrices };
  }
  async function collect(sets: Matrix[], backend: Backend): Promise<Matrix[]> {
    const matrices: Matrix[] = [];
    for (const _ of outputs) {
      const rows: Edges[] = [];
      for (const source of sources) {
        const to = (await backend.read(sets.shift() as Matrix)).occupied();
        rows.push({ from: new Uint32Array(to.length).fill(source), to });
      }
      matrices.push(await backend.fromEdges(system.size, joinEdges(rows)));
    }
    return matrices;
  }
  const asMatrices = new Map<Term, number>();
  const sets = outputs.flatMap((root) => Array.from(sources, (source) => addWalk(relations, root, source, asMatrices)));
  return { system: restricted, outputs: sets, collect };
}
