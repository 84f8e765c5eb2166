// What to draw: a small graph whole, and of a large one a pair's path with its neighbourhood.
import type { Graph, PathEdge, Result } from "cfpq";

/** Beyond these a drawing is a tangle. */
const MAX_WHOLE = { vertices: 60, edges: 120, pairs: 100 };
const MAX_EXCERPT = { pathEdges: 16, otherEdges: 16 };

type Pair = readonly [from: string, to: string];

export interface Scene {
  readonly vertices: readonly string[];
  readonly edges: readonly PathEdge[];
  /** Undefined if there are too many to draw. */
  readonly pairs?: readonly Pair[];
  /** The edges that a refinement leaves. */
  readonly remaining?: readonly PathEdge[];
}

export interface Excerpt extends Scene {
  /** The number of the path's distinct edges that are left out of its middle. */
  readonly skipped: number;
  /** The other edges at the path's vertices. */
  readonly neighbours: { readonly shown: number; readonly total: number };
}

export function wholeScene(graph: Graph, result: Result, remaining?: Iterable<PathEdge>): Scene | undefined {
  if (graph.vertexCount > MAX_WHOLE.vertices || graph.edgeCount > MAX_WHOLE.edges) return undefined;
  return {
    vertices: graph.namesOf(Array(graph.vertexCount).keys()),
    edges: [...graph.edges()],
    pairs: result.count <= MAX_WHOLE.pairs ? [...result] : undefined,
    remaining: remaining && [...remaining],
  };
}

const keyOf = (edge: readonly unknown[]): string => JSON.stringify(edge);

/** Without a pair, the neighbourhood of the first vertex. */
export function sceneAround(graph: Graph, pair: Pair | undefined, walked: readonly PathEdge[]): Excerpt {
  const skipped = Math.max(0, walked.length - MAX_EXCERPT.pathEdges);
  const path = walked.toSpliced(MAX_EXCERPT.pathEdges / 2, skipped);
  const [walkedKeys, shownKeys] = [walked, path].map((edges) => new Set(edges.map(keyOf)));
  const centres = new Set([...(pair ?? graph.namesOf([0])), ...path.flatMap(([from, , to]) => [from, to])]);

  const onPath = new Map<string, PathEdge>();
  /** An edge's rank is the number of earlier ones at its vertex. Taking low ranks first keeps a hub from crowding the rest out. */
  const byRank: PathEdge[][] = Array.from({ length: MAX_EXCERPT.otherEdges }, () => []);
  const degrees = new Map<string, number>();
  let total = 0;
  for (const edge of graph.edges()) {
    const [from, label, to] = edge;
    const centre = centres.has(from) ? from : to;
    if (!centres.has(centre)) continue;
    const bothWays = [edge, [to, `^${label}`, from, ...edge.slice(3)]].map(keyOf);
    if (bothWays.some((key) => walkedKeys.has(key))) {
      if (bothWays.some((key) => shownKeys.has(key))) onPath.set(keyOf(edge), edge);
      continue;
    }
    const rank = degrees.get(centre) ?? 0;
    degrees.set(centre, rank + 1);
    byRank[rank]?.push(edge);
    total++;
  }
  const others = byRank.flat().slice(0, MAX_EXCERPT.otherEdges);
  return {
    vertices: [...new Set([...centres, ...others.flatMap(([from, , to]) => [from, to])])],
    edges: [...onPath.values(), ...others],
    pairs: pair ? [pair] : [],
    skipped,
    neighbours: { shown: others.length, total },
  };
}
