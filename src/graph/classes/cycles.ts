// The cycles among some edges.
import { Uint32List } from "../../support/collections.js";
import { runStarts, sortedBy } from "../../support/sort.js";
import { type Edges, edgesAt, reversed } from "../edges.js";

const UNREACHED = -1;

/** The vertices that lie on a cycle with a given one. */
export interface StrongComponent {
  has(vertex: number): boolean;
  /** How far the farthest of them is from that vertex. */
  readonly depth: number;
  /** The greatest common divisor of the lengths of its cycles, or 0 if it has none. */
  readonly period: number;
}

export function commonDivisor(one: number, other: number): number {
  return other === 0 ? one : commonDivisor(other, one % other);
}

/** The edges that a cycle leads to or runs along. Loops do not count. The time follows the edges, not the vertices. */
function afterCycles({ from, to }: Edges, size: number): Edges {
  // The edges out of each vertex form a linked list, of edge numbers plus 1.
  const [first, next, entering] = [size, from.length, size].map((length) => new Uint32Array(length));
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === to[edge]) continue;
    next[edge] = first[from[edge]];
    first[from[edge]] = edge + 1;
    entering[to[edge]]++;
  }
  // Kahn's algorithm removes the edges out of each vertex that no edge enters.
  const ready: number[] = [];
  for (let edge = 0; edge < from.length; edge++) {
    if (entering[from[edge]] === 0) ready.push(from[edge]);
    for (let vertex = ready.pop(); vertex !== undefined; vertex = ready.pop()) {
      for (let link = first[vertex]; link > 0; link = next[link - 1])
        if (--entering[to[link - 1]] === 0) ready.push(to[link - 1]);
      first[vertex] = 0;
    }
  }
  const left = new Uint32List();
  for (let edge = 0; edge < from.length; edge++)
    if (entering[from[edge]] > 0 && from[edge] !== to[edge]) left.push(edge);
  return edgesAt({ from, to }, left.view());
}

/** The number of edges that lie on a cycle, or between two. Loops do not count. */
export const cyclicEdgeCount = (edges: Edges, size: number): number =>
  afterCycles(reversed(afterCycles(edges, size)), size).from.length;

/** A vertex on a cycle that is not a loop, if there is one. */
export function vertexOnCycle(edges: Edges, size: number): number | undefined {
  const { from, to } = afterCycles(edges, size);
  // Every vertex that is left has another before it, so a long enough walk backwards ends on a cycle.
  const before = new Uint32Array(size);
  for (let edge = 0; edge < from.length; edge++) before[to[edge]] = from[edge];
  let vertex = from.at(0);
  for (let step = 0; step < from.length; step++) vertex = before[vertex as number];
  return vertex;
}

function distancesFrom(start: number, { from, to }: Edges, size: number): Int32Array {
  const starts = runStarts(from, size);
  const order = sortedBy(from, size);
  const distances = new Int32Array(size).fill(UNREACHED);
  distances[start] = 0;
  const queue = [start];
  for (const vertex of queue)
    for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
      const target = to[order[at]];
      if (distances[target] !== UNREACHED) continue;
      distances[target] = distances[vertex] + 1;
      queue.push(target);
    }
  return distances;
}

export function strongComponentAt(start: number, edges: Edges, size: number): StrongComponent {
  const [out, back] = [distancesFrom(start, edges, size), distancesFrom(start, reversed(edges), size)];
  const has = (vertex: number): boolean => out[vertex] !== UNREACHED && back[vertex] !== UNREACHED;
  let [depth, period] = [0, 0];
  edges.from.forEach((from, edge) => {
    if (!has(from) || !has(edges.to[edge])) return;
    depth = Math.max(depth, out[from]);
    period = commonDivisor(period, out[from] + 1 - out[edges.to[edge]]);
  });
  return { has, depth, period };
}
