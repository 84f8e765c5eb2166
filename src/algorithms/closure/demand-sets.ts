// Gives each sum of a system a demand set: a superset of the rows that chosen sources can come to read. Two ways:
//   by reach     every sum gets the vertices that the sources reach along the edges that can come before a sum
//   by search    demand-search.ts follows each sum apart. It is close, but many times slower than a backend
// Either way a demand set is solved before its sum, so the strata stay apart, and closures keep their single pass.
import { type Definition, operandsOf, type Step, type System, termsOf } from "../../backends/system.js";
import type { Emitted } from "../../compiler/emit.js";
import { type Edges, loopsAt } from "../../graph/edges.js";
import { reachable } from "../../support/collections.js";
import { DemandSearch } from "./demand-search.js";

interface DemandSets {
  byReach(): System;
  /** Absent if a search could do no better than reach. */
  readonly search?: DemandSearch;
  /** Once the search is over. */
  bySearch(): System;
}

/** The relations that the outputs read, and themselves. */
const usedBy = (relations: readonly Definition[], outputs: Iterable<number>): Set<number> =>
  reachable(outputs, (relation) => operandsOf(relations[relation]));

/** What a path can walk before it comes to the row of a sum: whole relations, and the edges of brackets. */
interface Leading {
  readonly before: ReadonlySet<number>;
  readonly sides: readonly Edges[];
}

function leadingTo(relations: readonly Definition[], used: Iterable<number>): Leading {
  const isSum = (relation: number | undefined): boolean => relation !== undefined && relations[relation].kind === "sum";
  const firsts: number[] = [];
  const sides: Edges[] = [];
  for (const relation of used) {
    const definition = relations[relation];
    for (const step of definition.kind === "reach" ? definition.steps : [])
      if (isSum(step.through)) firsts.push(step.from);
    for (const term of termsOf(definition))
      switch (term.kind) {
        case "product":
          if (isSum(term.right)) firsts.push(term.left);
          break;
        case "bracket":
          sides.push(term.open);
          break;
        default:
          // Row v of these reads only row v of their operands.
          term.kind satisfies "copy" | "intersection" | "difference";
      }
  }
  const before = usedBy(relations, firsts);
  for (const relation of before)
    for (const term of termsOf(relations[relation])) if (term.kind === "bracket") sides.push(term.close);
  return { before, sides };
}

const addEdges = (relations: Definition[], edges: Edges): number => relations.push({ kind: "edges", edges }) - 1;

function addReach(relations: Definition[], sources: Uint32Array, { before, sides }: Leading): number {
  const steps: Step[] = [{ from: addEdges(relations, loopsAt(sources)) }];
  const from = relations.push({ kind: "reach", steps }) - 1;
  for (const relation of before)
    if (["edges", "matrix"].includes(relations[relation].kind)) steps.push({ from, through: relation });
  for (const edges of new Set(sides)) steps.push({ from, through: addEdges(relations, edges) });
  return from;
}

/** Each output is a set of vertices, or a sum of which only the sources' rows are read. */
export function demandSets({ system, outputs }: Emitted, sources: Uint32Array): DemandSets {
  const used = usedBy(system.relations, outputs);
  const leading = leadingTo(system.relations, used);
  const hasKind = (among: Iterable<number>, kind: Definition["kind"]): boolean =>
    [...among].some((relation) => system.relations[relation].kind === kind);
  // Where only edges come before a sum, as in a linear grammar, a search would find about what they reach. Nor can it
  // look into a matrix that a backend holds.
  const isSearched = hasKind(leading.before, "sum") && !hasKind(used, "matrix");
  const search = isSearched ? new DemandSearch(system, outputs, sources) : undefined;

  function withDemand(addSet: (relations: Definition[], sum: number) => number): System {
    const relations = [...system.relations];
    for (const relation of used) {
      const definition = relations[relation];
      if (definition.kind === "sum") relations[relation] = { ...definition, demand: addSet(relations, relation) };
    }
    return { ...system, relations };
  }

  return {
    search,
    bySearch: () => withDemand((relations, sum) => addEdges(relations, loopsAt((search as DemandSearch).rowsOf(sum)))),
    byReach() {
      let reach: number | undefined;
      return withDemand((relations) => (reach ??= addReach(relations, sources, leading)));
    },
  };
}
