// From what a job asks to the vertices that it needs solved, and from the solution to its answer.
import type { Relation } from "../backends/relation.js";
import { type Ends, endsOf, restrict } from "../engine/ends.js";
import { firstVertices } from "../graph/edges.js";
import type { Graph } from "../graph/graph.js";
import { concatenate, getOrInsert } from "../support/collections.js";
import { positionOf } from "../support/sorted.js";
import { type Ask, checkPairsLength, type Success, type Topic } from "./parcel.js";

export function endsAsked(graph: Graph, ask: Ask, part: Topic["part"]): Ends {
  const ends = endsOf(graph, ask);
  if (!part) return ends;
  const sources = ends.sources ?? firstVertices(graph.vertexCount);
  const cut = (index: number): number => Math.floor((sources.length * index) / part[1]);
  return { ...ends, sources: sources.slice(cut(part[0]), cut(part[0] + 1)) };
}

const unionOf = (sets: readonly (Uint32Array | undefined)[]): Uint32Array | undefined =>
  sets.every((set) => set !== undefined)
    ? concatenate(sets)
        .toSorted()
        .filter((vertex, at, all) => vertex !== all[at - 1])
    : undefined;

/** The narrowest ends whose solve serves them all. */
export const coverOf = (all: readonly Ends[]): Ends => ({
  sources: unionOf(all.map(({ sources }) => sources)),
  targets: unionOf(all.map(({ targets }) => targets)),
});

export const covers = (solved: Ends, wanted: Ends): boolean =>
  (["sources", "targets"] as const).every((end) => {
    const known = solved[end];
    return !known || wanted[end]?.every((vertex) => positionOf(known, vertex) >= 0);
  });

/** The least that a pair adds to the text: `["",""],`. */
const PAIR_LENGTH = 8;

export function answerOf(graph: Graph, solution: Relation, ends: Ends, { count: onlyCount }: Ask): Success {
  const relation = restrict(solution, ends);
  const { count } = relation;
  if (onlyCount) return { count };
  checkPairsLength(count * PAIR_LENGTH);
  const quoted = new Map<number, string>();
  const quote = (vertex: number): string =>
    getOrInsert(quoted, vertex, () => JSON.stringify(graph.parts.vertices.nameOf(vertex)));
  const rows: string[] = [];
  let length = 0;
  for (const source of ends.sources ?? firstVertices(relation.size)) {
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
