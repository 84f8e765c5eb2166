// From what a job asks to the vertices that it needs solved, and from the solution to its answer.
import type { Relation } from "../backends/relation.js";
import { type Endpoints, endpointsOf, restrict } from "../engine/endpoints.js";
import { countsBy } from "../engine/tallies.js";
import { jsonCounts } from "../formats/write/counts.js";
import { firstVertices } from "../graph/edges.js";
import type { Graph } from "../graph/graph.js";
import { concatenate, getOrInsert } from "../support/collections.js";
import type { Watch } from "../support/monitor.js";
import { positionOf } from "../support/sorted.js";
import { checkPairsLength, type Inputs, lengthOf, type Request, type Success } from "./task.js";

export function endpointsFor(
  graph: Graph,
  request: Request,
  { part, meaning }: Inputs,
  onWarning: Watch["onWarning"],
): Endpoints {
  const endpoints = endpointsOf(graph, { ...request, ignoreUnknown: meaning?.ignoreUnknown, onWarning });
  if (!part) return endpoints;
  // Each vertex's count must come whole from one part.
  const end = request.countBy === "to" ? "targets" : "sources";
  const vertices = endpoints[end] ?? firstVertices(graph.vertexCount);
  const boundary = (index: number): number => Math.floor((vertices.length * index) / part[1]);
  return { ...endpoints, [end]: vertices.slice(boundary(part[0]), boundary(part[0] + 1)) };
}

const unionOf = (sets: readonly (Uint32Array | undefined)[]): Uint32Array | undefined =>
  sets.every((set) => set !== undefined)
    ? concatenate(sets)
        .toSorted()
        .filter((vertex, at, all) => vertex !== all[at - 1])
    : undefined;

/** The smallest sets of sources and targets that include those of every request. */
export const coverOf = (all: readonly Endpoints[]): Endpoints => ({
  sources: unionOf(all.map(({ sources }) => sources)),
  targets: unionOf(all.map(({ targets }) => targets)),
});

export const covers = (solved: Endpoints, requested: Endpoints): boolean =>
  (["sources", "targets"] as const).every((end) => {
    const known = solved[end];
    return !known || requested[end]?.every((vertex) => positionOf(known, vertex) >= 0);
  });

/** The least that a pair adds to the text: `["",""],`. */
const PAIR_LENGTH = 8;

/** `solution` has a relation for each of the `names`, or just one. */
export function answerOf(
  graph: Graph,
  solution: readonly Relation[],
  names: readonly string[] | undefined,
  endpoints: Endpoints,
  request: Request,
): Success {
  const parts = solution.map((relation) => answerFor(graph, relation, endpoints, request));
  if (!names) return parts[0];
  const count = parts.reduce((sum, part) => sum + part.count, 0);
  const answer = { count, relations: names.map((name, at) => [name, parts[at]] as const) };
  checkPairsLength(lengthOf(answer));
  return answer;
}

function answerFor(
  graph: Graph,
  solution: Relation,
  endpoints: Endpoints,
  { count: onlyCount, countBy }: Request,
): Success {
  const relation = restrict(solution, endpoints);
  const { count } = relation;
  if (onlyCount) return { count };
  if (countBy) return { count, counts: [...jsonCounts(countsBy(relation, countBy), graph.parts.vertices)].join("") };
  checkPairsLength(count * PAIR_LENGTH);
  const quoted = new Map<number, string>();
  const quote = (vertex: number): string =>
    getOrInsert(quoted, vertex, () => JSON.stringify(graph.parts.vertices.nameOf(vertex)));
  const rows: string[] = [];
  let length = 0;
  for (const source of endpoints.sources ?? firstVertices(relation.size)) {
    const targets = relation.row(source);
    if (targets.length === 0) continue;
    const opening = `[${quote(source)},`;
    const names: string[] = [];
    for (const target of targets) {
      const name = quote(target);
      names.push(name);
      length += opening.length + name.length + 2;
    }
    checkPairsLength(length);
    rows.push(`${opening}${names.join(`],${opening}`)}]`);
  }
  return { count, pairs: rows.join(",") };
}
