// In X = L·X ∪ Y, the vertices of one strongly connected component of L have equal rows. So L may be replaced by a
// matrix with the same closure, in which one leader speaks for each component: it reads its members and the leaders of
// the components below, and its members read only it. A cycle of any length then takes two rounds.

import type { Edges } from "../../graph/edges.js";
import { joinEdges } from "../../graph/edges.js";
import { Uint32List } from "../../support/collections.js";
import { product } from "../system.js";
import { search } from "./search.js";
import { fewEdgesOf, type Operation, type Stratum, usedPartOf } from "./stratum.js";
import { WordMatrix } from "./words.js";

function condensation(size: number, edges: Edges): WordMatrix {
  const { components } = search(size, edges);
  const leaders = new Uint32Array(size);
  components.forEach((component, vertex) => {
    leaders[component] = vertex;
  });
  const [from, to] = [new Uint32List(), new Uint32List()];
  const link = (tail: number, head: number): void => {
    if (tail === head) return;
    from.push(tail);
    to.push(head);
  };
  components.forEach((component, vertex) => {
    link(vertex, leaders[component]);
    link(leaders[component], vertex);
  });
  edges.from.forEach((tail, edge) => {
    link(leaders[components[tail]], leaders[components[edges.to[edge]]]);
  });
  return WordMatrix.fromEdges(size, { from: from.view(), to: to.view() });
}

/** A stratum with the same solution. The condensed matrices are relations with negative numbers. */
export function condensed(stratum: Stratum): Stratum {
  const [equations, known] = [new Map(stratum.equations), new Map(stratum.known)];
  for (const [relation, operations] of stratum.equations) {
    const [steps, others]: [Edges[], Operation[]] = [[], []];
    for (const operation of operations) {
      const edges = operation.kind === "product" && operation.right === relation && fewEdgesOf(stratum, operation.left);
      if (edges) steps.push(edges);
      else others.push(operation);
    }
    if (steps.length === 0) continue;
    known.set(-1 - relation, condensation(stratum.size, joinEdges(steps)));
    equations.set(relation, [...others, product(-1 - relation, relation)]);
  }
  return usedPartOf({ size: stratum.size, equations, known });
}
