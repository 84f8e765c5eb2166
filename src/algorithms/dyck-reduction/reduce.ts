// Any query as a Dyck query. Grigorev and Shemetova, "Rytter-style Algorithm for Context-Free Path Querying", section 2.
//
// The open brackets of a path are the stack of a top-down parser: one kind for each nonterminal still to be derived.
//   entry       (n + v) ─open S→ v
//   fact        u ─close A→ v                                for each edge or empty word that A derives by itself
//   A → B C     v ─close A→ · ─open C→ · ─open B→ v          at each vertex v
// Only closing edges leave the original vertices, so S derives a path from u to v exactly if a balanced path leads from
// n + u to v.
import { type IndexedEdges, reversed } from "../../graph/edges.js";
import { concatenate, remember, Uint32List } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import { type Grounded, START } from "../ground.js";
import { placesOfRules } from "./places.js";

/** A graph of brackets. An edge's index is its kind. */
export interface DyckGraph {
  readonly size: number;
  readonly kinds: number;
  readonly open: IndexedEdges;
  readonly close: IndexedEdges;
}

/** Reading the clock costs more than an edge does. */
const EDGES_PER_CHECK = 2 ** 14;

class EdgeList {
  readonly #from = new Uint32List();
  readonly #to = new Uint32List();
  readonly #kind = new Uint32List();

  add(from: number, kind: number, to: number): void {
    this.#from.push(from);
    this.#to.push(to);
    this.#kind.push(kind);
  }

  view(): IndexedEdges {
    return { from: this.#from.view(), to: this.#to.view(), index: this.#kind.view() };
  }
}

/** One kind of bracket for each nonterminal. */
export async function toDyck(grounded: Grounded, vertexCount: number, monitor: Monitor): Promise<DyckGraph> {
  const { facts, rules } = grounded;
  const open = new EdgeList();
  const close = new EdgeList();
  for (let vertex = 0; vertex < vertexCount; vertex++) open.add(vertexCount + vertex, START, vertex);
  facts.forEach(({ from, to }, symbol) => {
    for (let edge = 0; edge < from.length; edge++) close.add(from[edge], symbol, to[edge]);
  });

  // The rules at one vertex share the vertex after each head, and the one before each left part.
  let size = 2 * vertexCount;
  const afterHead = facts.map(() => new Map<number, number>());
  const beforeLeft = facts.map(() => new Map<number, number>());
  const placesOf = placesOfRules(grounded, vertexCount);
  for (const rule of rules) {
    const { head, left, right } = rule;
    for (const vertex of placesOf(rule)) {
      const popped = remember(afterHead[head], vertex, () => {
        close.add(vertex, head, size);
        return size++;
      });
      const pushing = remember(beforeLeft[left], vertex, () => {
        open.add(size, left, vertex);
        return size++;
      });
      open.add(popped, right, pushing);
    }
    if (monitor.due) await monitor.pause();
  }
  return { size, kinds: facts.length, open: open.view(), close: close.view() };
}

/**
 * Spells each bracket as its kind's binary digits, which closing brackets read backwards. All codes have one length, so
 * the stack stays a whole number of them at the old vertices.
 */
export async function toTwoKinds(graph: DyckGraph, monitor: Monitor): Promise<DyckGraph> {
  const digits = Math.max(1, Math.ceil(Math.log2(graph.kinds)));
  let { size } = graph;

  /** Closing edges from one vertex share the path of their common first digits. */
  async function spell({ from, to, index }: IndexedEdges): Promise<IndexedEdges> {
    const spelled = new EdgeList();
    // At 2v + d, the vertex that digit d leads to from v, or 0 while there is none.
    let next: Uint32Array = new Uint32Array(0);
    for (let edge = 0; edge < from.length; edge++) {
      if (next.length < 2 * (size + digits)) next = concatenate([next, new Uint32Array(2 * (size + digits))]);
      let vertex = from[edge];
      for (let place = digits - 1; place > 0; place--) {
        const digit = (index[edge] >>> place) & 1;
        if (next[2 * vertex + digit] === 0) {
          spelled.add(vertex, digit, size);
          next[2 * vertex + digit] = size++;
        }
        vertex = next[2 * vertex + digit];
      }
      spelled.add(vertex, index[edge] & 1, to[edge]);
      if (edge % EDGES_PER_CHECK === 0 && monitor.due) await monitor.pause();
    }
    return spelled.view();
  }

  const close = await spell(graph.close);
  const open = reversed(await spell(reversed(graph.open)));
  return { size, kinds: 2, open, close };
}
