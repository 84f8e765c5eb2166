// The product of a machine and its graph, built as far as searches come. Labels and indices are matched once, here, and
// the many searches that follow see only numbered nodes and arcs.
//
// A node is a state at a vertex, with an index or ANY_INDEX. A call is no arc: it leads to a site, a node that stands
// for one move's call from one vertex. A search is told where the calls of a site return (search.ts).
import { Incidence, NO_EDGE } from "../../graph/incidence.js";
import { walks } from "../../graph/match.js";
import { getOrInsert, widened } from "../../support/collections.js";
import { FIELD_BITS, INDEX, Items, NONE, STATE, VERTEX } from "../items.js";
import { ANY_INDEX, type Box, indexAfter, type Machine, type Move, mayGoOn, REFUSED } from "../machine.js";
import type { Step } from "../witnesses.js";
import { Twins } from "./twins.js";

/** An arc is its head's number, above one of three kinds. The first two are also the number of edges that they walk. */
export const KIND_BITS = 2;
export const KIND_MASK = (1 << KIND_BITS) - 1;
const STAYS = 0;
const WALKS = 1;
export const CALLS = 2;

/** What `spans` has in place of a node's first arc: they are not listed yet, it is a site, or it ends its box. */
export const UNLISTED = -1;
export const SITE = -2;
export const END = -3;

const FIRST_CAPACITY = 256;
/** A node's key, hash slots and span, and an arc with its cause. */
const BYTES_PER_NODE = 64;
const BYTES_PER_ARC = 12;

export class Product {
  readonly twins: Twins;
  size = 0;
  /** Where each node's arcs start and end. Like `arcs`, it is replaced when it grows. */
  spans = new Int32Array(2 * FIRST_CAPACITY);
  arcs = new Int32Array(FIRST_CAPACITY);
  /** The move and the edge of each arc. */
  #causes = new Int32Array(2 * FIRST_CAPACITY);
  #arcCount = 0;
  /** A site's key has the complement of its move's id for a state. */
  readonly #keys: Items;
  readonly #indices: Uint32Array;
  readonly #endStates: ReadonlySet<number>;
  readonly #exits = new Map<Move, Map<number, Uint32Array | null>>();
  /** The edges with each index, by the first edge of their family. */
  readonly #byIndex = new Map<number, Incidence>();

  constructor(
    readonly machine: Machine,
    memoryLimit?: number,
  ) {
    this.twins = new Twins(machine);
    this.#keys = new Items(memoryLimit);
    this.#indices = machine.graph.parts.edges.index;
    this.#endStates = new Set([machine.root, ...machine.callees.values()].map(({ end }) => end));
  }

  get bytes(): number {
    return this.size * BYTES_PER_NODE + this.#arcCount * BYTES_PER_ARC;
  }

  nodeAt(state: number, vertex: number, index = ANY_INDEX): number {
    return this.#numberOf(this.twins.kept[state], vertex, index);
  }

  #numberOf(state: number, vertex: number, index: number): number {
    const known = this.#keys.find(0, state, vertex, index);
    if (known !== NONE) return known >> FIELD_BITS;
    this.#keys.add(0, state, vertex, index, 0);
    const node = this.size++;
    if (2 * node === this.spans.length) this.spans = widened(this.spans, 4 * node);
    this.spans[2 * node] = state < 0 ? SITE : this.#endStates.has(state) ? END : UNLISTED;
    return node;
  }

  #stateOf(node: number): number {
    return this.#keys.fields[(node << FIELD_BITS) + STATE];
  }

  vertexOf(node: number): number {
    return this.#keys.fields[(node << FIELD_BITS) + VERTEX];
  }

  indexOf(node: number): number {
    return this.#keys.fields[(node << FIELD_BITS) + INDEX];
  }

  moveOf(site: number): Move {
    return this.machine.moves[~this.#stateOf(site)];
  }

  /** The node at which a site's callee starts. */
  entryOf(site: number): number {
    const { callee, isIndexed } = this.moveOf(site);
    return this.nodeAt((callee as Box).start, this.vertexOf(site), isIndexed ? this.indexOf(site) : ANY_INDEX);
  }

  /** The node that a site returns to if its callee ends at this vertex and index, or NONE if that leads nowhere. */
  returnOf(site: number, vertex: number, index = ANY_INDEX): number {
    const move = this.moveOf(site);
    return this.#after(move, vertex, move.isIndexed ? index : this.indexOf(site));
  }

  /**
   * If an edge must follow a site's call, the vertices that have such an edge: `ret_i` leaves very few for each index.
   * Otherwise null. Sites with the same move and index share one array.
   */
  exitsOf(site: number): Uint32Array | null {
    const move = this.moveOf(site);
    const index = this.indexOf(site);
    const byIndex = getOrInsert(this.#exits, move, () => new Map<number, Uint32Array | null>());
    return getOrInsert(byIndex, index, () => {
      const moves = this.machine.movesFrom[move.to];
      if (move.isIndexed || moves.length === 0 || !moves.every(({ walk }) => walk)) return null;
      // With an index that no edge is held to, every index would have its own copy of a long list.
      if (index !== ANY_INDEX && !moves.every((next) => next.isIndexed && !next.dropsBefore)) return null;
      return Uint32Array.from(new Set(moves.flatMap((next) => this.#tailsOf(next, index))));
    });
  }

  #tailsOf({ walk }: Move, index: number): number[] {
    if (!walk) return [];
    const { edges, indices } = this.machine.graph.parts;
    const tailOf = walk.backwards ? edges.to : edges.from;
    const tails: number[] = [];
    if (index === ANY_INDEX) {
      for (let edge = walk.start; edge < walk.end; edge++) if (walks(walk, edge)) tails.push(tailOf[edge]);
      return tails;
    }
    const lists = getOrInsert(this.#byIndex, walk.start, () =>
      Incidence.of(edges.index.subarray(walk.start, walk.end), indices.count),
    );
    for (let edge = lists.first(index); edge !== NO_EDGE; edge = lists.after(edge))
      tails.push(tailOf[walk.start + edge]);
    return tails;
  }

  /** Lists the arcs of a node that is UNLISTED. */
  list(node: number): void {
    const vertex = this.vertexOf(node);
    const first = this.#arcCount;
    for (const move of this.machine.movesFrom[this.#stateOf(node)]) {
      const index = move.dropsBefore ? ANY_INDEX : this.indexOf(node);
      const { walk } = move;
      if (walk)
        for (let edge = walk.lists.first(vertex); edge !== NO_EDGE; edge = walk.lists.after(edge)) {
          const its = indexAfter(move, edge, index, this.#indices);
          if (its !== REFUSED) this.#addArc(this.#after(move, walk.heads[edge] | 0, its), WALKS, move, edge);
        }
      else if (move.callee) {
        const kept = move.isIndexed || !move.dropsAfter ? index : ANY_INDEX;
        this.#addArc(this.#numberOf(~move.id, vertex, kept), CALLS, move, NONE);
      } else if (move.passes?.[vertex] !== 0) this.#addArc(this.#after(move, vertex, index), STAYS, move, NONE);
    }
    this.spans[2 * node] = first;
    this.spans[2 * node + 1] = this.#arcCount;
  }

  /** The step of the shortest arc between two nodes, neither of which is a site. */
  stepBetween(tail: number, head: number): Step {
    let best = NONE;
    for (let arc = this.spans[2 * tail]; arc < this.spans[2 * tail + 1]; arc++)
      if (this.arcs[arc] >> KIND_BITS === head && (best === NONE || this.arcs[arc] < this.arcs[best])) best = arc;
    const move = this.machine.moves[this.#causes[2 * best]];
    return { move, child: this.#causes[2 * best + 1], to: this.vertexOf(head) };
  }

  /** The node that a move leads to, or NONE if nothing can follow there. */
  #after({ to, dropsAfter }: Move, vertex: number, carried: number): number {
    const index = dropsAfter ? ANY_INDEX : carried;
    const known = this.#keys.find(0, this.twins.kept[to], vertex, index);
    if (known !== NONE) return known >> FIELD_BITS;
    return mayGoOn(this.machine.movesFrom[to], vertex, index, this.#indices) ? this.nodeAt(to, vertex, index) : NONE;
  }

  #addArc(head: number, kind: number, move: Move, edge: number): void {
    if (head === NONE) return;
    const arc = this.#arcCount++;
    if (arc === this.arcs.length) {
      this.arcs = widened(this.arcs, 2 * arc);
      this.#causes = widened(this.#causes, 4 * arc);
    }
    this.arcs[arc] = (head << KIND_BITS) | kind;
    this.#causes[2 * arc] = move.id;
    this.#causes[2 * arc + 1] = edge;
  }
}
