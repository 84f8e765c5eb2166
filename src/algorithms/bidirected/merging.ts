// Union-find that keeps, for each class and kind of bracket, one edge that enters the class.
// A class's kept edges are a linked list, and one hash table finds the edge of a class and kind. When two classes
// merge, the lighter one's edges enter the other, so each edge moves O(log m) times.
import type { IndexedEdges } from "../../graph/edges.js";

const NONE = -1;

export class Merging {
  /** A vertex's parent, or for the root of a class minus its weight: the vertices and edges that it has taken in. */
  readonly #parent: Int32Array;
  readonly #sources: Uint32Array;
  readonly #kinds: Uint32Array;
  /** The first kept edge of each class, and the next after each edge. */
  readonly #first: Int32Array;
  readonly #next: Int32Array;
  /** The table's chains: the first edge of each bucket, and the next after each edge. */
  readonly #buckets: Int32Array;
  readonly #chain: Int32Array;
  /** The class that each kept edge enters. */
  readonly #owner: Int32Array;
  /** Pairs of vertices that are yet to be merged. */
  readonly #pending: number[] = [];

  /** `opening.index` is each edge's kind. */
  constructor(size: number, opening: IndexedEdges) {
    const { length } = opening.from;
    this.#parent = new Int32Array(size).fill(-1);
    this.#sources = opening.from;
    this.#kinds = opening.index;
    this.#first = new Int32Array(size).fill(NONE);
    this.#next = new Int32Array(length);
    this.#buckets = new Int32Array(2 ** (32 - Math.clz32(length))).fill(NONE);
    this.#chain = new Int32Array(length);
    this.#owner = new Int32Array(length);
  }

  find(vertex: number): number {
    const parent = this.#parent;
    let at = vertex;
    while (parent[at] >= 0) {
      if (parent[parent[at]] >= 0) parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  /** Takes in an opening edge, which ends at `target`, with all that follows from it. */
  enter(edge: number, target: number): void {
    const root = this.find(target);
    this.#parent[root]--;
    this.#keep(edge, root);
    this.#settle();
  }

  /** Merges two vertices' classes, with all that follows from it. */
  join(a: number, b: number): void {
    this.#merge(a, b);
    this.#settle();
  }

  #settle(): void {
    const pending = this.#pending;
    while (pending.length > 0) this.#merge(pending.pop() as number, pending.pop() as number);
  }

  #merge(a: number, b: number): void {
    const parent = this.#parent;
    const one = this.find(a);
    const other = this.find(b);
    if (one === other) return;
    const heavy = parent[one] <= parent[other] ? one : other;
    const light = heavy === one ? other : one;
    parent[heavy] += parent[light];
    parent[light] = heavy;
    for (let edge = this.#first[light]; edge !== NONE; ) {
      const next = this.#next[edge];
      this.#unchain(edge);
      this.#keep(edge, heavy);
      edge = next;
    }
  }

  #bucketOf(root: number, kind: number): number {
    const hash = Math.imul(root, 0x9e3779b1) ^ Math.imul(kind, 0x85ebca77);
    return (hash ^ (hash >>> 15)) & (this.#buckets.length - 1);
  }

  /** Keeps the edge for the class, unless it has one of that kind: then their sources are equivalent. */
  #keep(edge: number, root: number): void {
    const kind = this.#kinds[edge];
    const bucket = this.#bucketOf(root, kind);
    for (let kept = this.#buckets[bucket]; kept !== NONE; kept = this.#chain[kept])
      if (this.#owner[kept] === root && this.#kinds[kept] === kind) {
        this.#pending.push(this.#sources[edge], this.#sources[kept]);
        return;
      }
    this.#owner[edge] = root;
    this.#chain[edge] = this.#buckets[bucket];
    this.#buckets[bucket] = edge;
    this.#next[edge] = this.#first[root];
    this.#first[root] = edge;
  }

  #unchain(edge: number): void {
    const chain = this.#chain;
    const bucket = this.#bucketOf(this.#owner[edge], this.#kinds[edge]);
    let before = this.#buckets[bucket];
    if (before === edge) this.#buckets[bucket] = chain[edge];
    else {
      while (chain[before] !== edge) before = chain[before];
      chain[before] = chain[edge];
    }
  }
}
