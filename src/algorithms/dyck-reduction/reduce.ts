// Any query as a Dyck query. Grigorev and Shemetova, "Rytter-style Algorithm for Context-Free Path Querying", section 2.
//
// The open brackets of a path are the stack of a top-down parser: one kind for each nonterminal still to be derived.
//   entry       (n + v) ─open S→ v
//   fact        u ─close A→ v                                for each edge or empty word that A derives by itself
//   A → B C     v ─close A→ · ─open C→ · ─open B→ v          at each vertex v
// Only closing edges leave the original vertices, so S derives a path from u to v exactly if a balanced path leads from
// n + u to v.
import { firstVertices, type IndexedEdges, reversed } from "../../graph/edges.js";
import { groupBy, Uint32List } from "../../support/collections.js";
import type { Context } from "../algorithm.js";
import { type Grounded, START } from "../ground.js";
import { requireMemory } from "../memory.js";
import { huffmanCodes } from "./huffman.js";
import { placesOfRules } from "./places.js";

/** A graph of brackets. An edge's index is its kind. */
export interface DyckGraph {
  readonly size: number;
  readonly kinds: number;
  readonly open: IndexedEdges;
  readonly close: IndexedEdges;
}

type Reducing = Pick<Context, "monitor" | "memoryLimit">;

/** For the memory estimate: three numbers in growing lists, and one new vertex. It is not tuned. */
const BYTES_PER_EDGE = 32;

const requireEdges = (edges: number, context: Reducing): void =>
  requireMemory(edges * BYTES_PER_EDGE, `a Dyck graph of about ${edges} edges`, "closure needs no such graph", context);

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
export async function toDyck(grounded: Grounded, vertexCount: number, context: Reducing): Promise<DyckGraph> {
  const { facts, rules } = grounded;
  const places = rules.map(placesOfRules(grounded, vertexCount));
  // A rule at a vertex is one edge, and at most two more that it may share.
  requireEdges(
    places.reduce((sum, { length }) => sum + length, 0),
    context,
  );
  const open = new EdgeList();
  const close = new EdgeList();
  for (let vertex = 0; vertex < vertexCount; vertex++) open.add(vertexCount + vertex, START, vertex);
  facts.forEach(({ from, to }, symbol) => {
    for (let edge = 0; edge < from.length; edge++) close.add(from[edge], symbol, to[edge]);
  });

  let size = 2 * vertexCount;
  /** Gives each rule a new vertex at each place where it applies. Rules with the same head, or left part, share it. */
  async function share(part: "head" | "left", link: (place: number, symbol: number, made: number) => void) {
    const shared: Uint32Array[] = [];
    const latest = new Uint32Array(vertexCount);
    for (const [symbol, alike] of groupBy(rules.keys(), (rule) => rules[rule][part])) {
      const first = size;
      for (const rule of alike) {
        shared[rule] = places[rule].map((place) => {
          if (latest[place] < first) {
            latest[place] = size++;
            link(place, symbol, latest[place]);
          }
          return latest[place];
        });
        if (context.monitor.due) await context.monitor.pause();
      }
    }
    return shared;
  }
  const popped = await share("head", (place, head, made) => close.add(place, head, made));
  const pushing = await share("left", (place, left, made) => open.add(made, left, place));
  rules.forEach(({ right }, rule) => {
    for (let at = 0; at < places[rule].length; at++) open.add(popped[rule][at], right, pushing[rule][at]);
  });
  return { size, kinds: facts.length, open: open.view(), close: close.view() };
}

/**
 * Spells each bracket as its kind's Huffman code, which opening brackets write backwards. No code starts another, so
 * closing a whole code matches only that code, and the stack stays a series of them at the old vertices.
 */
export async function toTwoKinds(graph: DyckGraph, context: Reducing): Promise<DyckGraph> {
  const uses = new Array<number>(graph.kinds).fill(0);
  for (const { index } of [graph.open, graph.close])
    for (let edge = 0; edge < index.length; edge++) uses[index[edge]]++;
  const codes = huffmanCodes(uses);
  requireEdges(
    codes.reduce((sum, { length }, kind) => sum + length * uses[kind], 0),
    context,
  );
  let { size } = graph;

  /**
   * Closing edges from one vertex share the path of their common first digits. All edges advance a digit at a time, so
   * the vertices that one row of a matrix can hold are numbered together.
   */
  async function spell({ from, to, index }: IndexedEdges): Promise<IndexedEdges> {
    const spelled = new EdgeList();
    const reached = from.slice();
    let unfinished = firstVertices(from.length);
    // The vertices reached so far are from `first` up to `end`.
    for (let place = 0, first = 0, end = graph.size; unfinished.length > 0; place++) {
      // At 2(v − first) + d, the vertex that digit d leads to from v, or 0 while there is none.
      const next = new Uint32Array(2 * (end - first));
      const firstMade = size;
      unfinished = unfinished.filter((edge) => {
        const code = codes[index[edge]];
        if (place === code.length - 1) {
          spelled.add(reached[edge], code[place], to[edge]);
          return false;
        }
        const branch = 2 * (reached[edge] - first) + code[place];
        if (next[branch] === 0) {
          next[branch] = size++;
          spelled.add(reached[edge], code[place], next[branch]);
        }
        reached[edge] = next[branch];
        return true;
      });
      [first, end] = [firstMade, size];
      if (context.monitor.due) await context.monitor.pause();
    }
    return spelled.view();
  }

  const close = await spell(graph.close);
  const open = reversed(await spell(reversed(graph.open)));
  return { size, kinds: 2, open, close };
}
