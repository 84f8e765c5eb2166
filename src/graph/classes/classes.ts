// The classes of graph that make a query easier (Shemetova and Grigorev, section 5), and what each implies.
// They are classes of the edges as the grammar walks them: a tree has cycles for a grammar with both `a` and `^a`.
import type { Verdict } from "../../grammar/classes/classes.js";
import { recogniseDyck } from "../../grammar/classes/dyck.js";
import type { Grammar } from "../../grammar/grammar.js";
import { usedTerminals } from "../../grammar/selectors.js";
import type { Graph } from "../graph.js";
import { joinedEdgesOf } from "../match.js";
import { vertexOnCycle } from "./cycles.js";
import { edgeWithoutReverse } from "./reverses.js";

export type GraphClass = "acyclic" | "partially-ordered" | "bidirected";

export function graphClasses(graph: Graph, grammar: Grammar): Verdict<GraphClass>[] {
  const verdict = (name: GraphClass, fault: string | undefined, implies: string): Verdict<GraphClass> => ({
    name,
    holds: fault === undefined,
    detail: fault,
    implies,
  });
  const at = (vertex: number | undefined, fault: string): string | undefined =>
    vertex === undefined ? undefined : `the vertex ${graph.parts.vertices.nameOf(vertex)} ${fault}`;
  const edges = joinedEdgesOf(graph, usedTerminals(grammar));
  const cycle = at(vertexOnCycle(edges, graph.vertexCount), "is on a cycle, as the grammar walks the edges");
  const looped = edges.from.find((from, edge) => from === edges.to[edge]);
  const dyck = recogniseDyck(grammar);
  return [
    verdict(
      "acyclic",
      cycle ?? at(looped, "has a loop"),
      "every path has fewer than n edges, so circuit takes O(log n) rounds for any grammar",
    ),
    verdict(
      "partially-ordered",
      cycle,
      "the only cycles are loops, so a path never returns to a vertex that it has left",
    ),
    verdict(
      "bidirected",
      "reason" in dyck ? "the grammar is not recognised as a Dyck grammar" : edgeWithoutReverse(graph, dyck),
      "the pairs are an equivalence, which bidirected finds by union-find in O(m log m) and counts without listing",
    ),
  ];
}
