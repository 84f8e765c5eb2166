// Dyck reachability on a bidirected graph is an equivalence: the least one such that
//   u -open-> x,  v -open-> y  (of one kind)  and  x ~ y   give   u ~ v,
// and that joins the ends of every neutral edge. Union-find computes it without ever listing a pair.

import { type Dyck, recogniseDyck } from "../../grammar/classes/dyck.js";
import { unsuited } from "../../grammar/classes/refusal.js";
import { edgesWithKinds, edgeWithoutReverse } from "../../graph/classes/reverses.js";
import { type IndexedEdges, joinIndexedEdges } from "../../graph/edges.js";
import type { Graph } from "../../graph/graph.js";
import { joinedEdgesOf } from "../../graph/match.js";
import { getOrInsert } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import type { Algorithm, Problem } from "../algorithm.js";
import { Merging } from "./merging.js";
import { Partition } from "./partition.js";

/** How many edges are processed between checks for progress and abort. Only a bound, not tuned. */
const BATCH = 2 ** 14;

/** Every opening edge, with its kind of bracket as its index. */
function openingEdges(graph: Graph, { brackets }: Dyck): IndexedEdges {
  let kinds = 0;
  return joinIndexedEdges(
    brackets.map(({ open, indexed }) => {
      const edges = edgesWithKinds(graph, open, indexed);
      const first = kinds;
      kinds += indexed ? graph.parts.indices.count : 1;
      return first === 0 ? edges : { ...edges, index: edges.index.map((index) => first + index) };
    }),
  );
}

function prove({ graph, grammar }: Problem): Dyck | CfpqError {
  const dyck = recogniseDyck(grammar);
  if ("reason" in dyck) return unsuited("bidirected", dyck, grammar);
  const fault = edgeWithoutReverse(graph, dyck);
  if (fault === undefined) return dyck;
  return new CfpqError("unsuited-algorithm", `bidirected cannot take this graph: ${fault}; closure takes any graph`);
}

/** Both the planner and the algorithm examine a problem, so the outcome is cached. */
const examined = new WeakMap<Problem, Dyck | CfpqError>();

/** The query's brackets, or the error that names the rule or the edge that keeps it from being bidirected. */
export function examine(problem: Problem): Dyck | CfpqError {
  return getOrInsert(examined, problem, () => prove(problem));
}

/** @throws {CfpqError} `unsuited-algorithm` */
export function bracketsOf(problem: Problem): Dyck {
  const dyck = examine(problem);
  if (dyck instanceof CfpqError) throw dyck;
  return dyck;
}

export const bidirected: Algorithm = async (problem, { monitor }) => {
  const { graph } = problem;
  const dyck = bracketsOf(problem);
  const size = graph.vertexCount;
  const opening = openingEdges(graph, dyck);
  const neutral = joinedEdgesOf(graph, dyck.neutral);
  const merging = new Merging(size, opening);
  for (let edge = 0; edge < neutral.from.length; edge++) {
    merging.join(neutral.from[edge], neutral.to[edge]);
    if (edge % BATCH === 0 && monitor.due) await monitor.pause();
  }
  for (let edge = 0; edge < opening.from.length; edge++) {
    merging.enter(edge, opening.to[edge]);
    if (edge % BATCH === 0 && monitor.due) await monitor.pause();
  }
  monitor.rounds++;

  // Without the empty word, a vertex has pairs only if it can leave along an edge, and so come back along its reverse.
  const classOf = new Uint32Array(size).fill(size);
  if (dyck.nullable) for (let vertex = 0; vertex < size; vertex++) classOf[vertex] = merging.find(vertex);
  else for (const { from } of [opening, neutral]) for (const vertex of from) classOf[vertex] = merging.find(vertex);
  const relation = new Partition(classOf);
  return { relation, details: { classes: relation.classCount } };
};
