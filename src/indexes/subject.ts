// What an index answers, apart from the edges. No update changes it.
import type { Problem } from "../algorithms/algorithm.js";
import type { RowTable } from "../backends/row-table.js";
import type { Grammar } from "../grammar/grammar.js";
import { Graph } from "../graph/graph.js";

/** The members of each set that the grammar tests. They are kept by name, since they may leave the graph or join it later. */
export type Sets = ReadonlyMap<string, ReadonlySet<string>>;

export interface Subject {
  readonly grammar: Grammar;
  readonly sets: Sets;
  /** So many of the first vertices stay in the graph even if they are in no edge. */
  readonly keptVertices: number;
}

/** An index at one moment, in structures that never change. */
export interface Snapshot {
  readonly subject: Subject;
  readonly graph: Graph;
  readonly answer: RowTable;
}

/** The query whose answer an index holds. */
export function problemOf(graph: Graph, { grammar, sets }: Subject): Problem {
  const numbered = Array.from(sets, ([name, members]) => {
    const numbers = [...members].flatMap((member) => graph.parts.vertices.idOf(member) ?? []);
    return [name, Uint32Array.from(numbers).sort()] as const;
  });
  return { graph: new Graph({ ...graph.parts, sets: new Map(numbered) }), grammar };
}
