// Numbers the vertices afresh, so that a row's columns fall in few words. Vertices that are close in the graph tend to
// be in the same rows of an answer, and a depth-first search that ignores the edges' directions keeps them close.
import { type Edges, joinEdges, reversed } from "../../graph/edges.js";
import { gather, sortedBy } from "../../support/sort.js";
import type { Definition, System, Term } from "../system.js";
import { search } from "./search.js";

/** The system in new numbers, with the old number of each. Given matrices would cost more to renumber than it saves. */
export function renumbered(system: System): { system: System; names?: Uint32Array } {
  const { size, relations } = system;
  if (relations.some(({ kind }) => kind === "matrix")) return { system };
  const parts = relations.flatMap((definition) => (definition.kind === "edges" ? [definition.edges] : []));
  const names = search(size, joinEdges([...parts, ...parts.map(reversed)])).postorder;
  const numbers = sortedBy(names, size);

  const renumber = <E extends Edges>(edges: E): E => ({
    ...edges,
    from: gather(numbers, edges.from),
    to: gather(numbers, edges.to),
  });
  const inTerm = (term: Term): Term =>
    term.kind === "bracket" ? { ...term, open: renumber(term.open), close: renumber(term.close) } : term;
  function inDefinition(definition: Definition): Definition {
    if (definition.kind === "edges") return { ...definition, edges: renumber(definition.edges) };
    return definition.kind === "sum" ? { ...definition, terms: definition.terms.map(inTerm) } : definition;
  }
  return { system: { ...system, relations: relations.map(inDefinition) }, names };
}
