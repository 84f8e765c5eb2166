// Dijkstra's search of a product, in arrays that are indexed by node and that serve one search after another.
import { Uint32List, widened } from "../../support/collections.js";
import { Agenda } from "../agenda.js";
import { NONE } from "../items.js";
import { CALLS, END, KIND_BITS, KIND_MASK, type Product, SITE, UNLISTED } from "./product.js";

/** A node's length, the node before it, and its place among those reached. */
export const BYTES_PER_NODE = 16;

/** The sites that a search has reached, then its ends, then its other nodes. */
export type Saved = readonly { readonly nodes: Uint32Array; readonly lengths: Float64Array }[];

/** Where a call ends, as a node, and its rank. */
export interface Call {
  readonly end: number;
  readonly rank: number;
}

/** What is known of calls: see staged-calls.ts and summaries.ts. descent.ts says what ranks are for. */
export interface Calls {
  readonly product: Product;
  /** What a call adds to a run's length, besides what `returnFrom` adds. */
  readonly callLength: number;
  /** Makes a search reach what a site returns to, by calls that rank below the search's own `rank`. */
  returnFrom(search: Search, site: number, length: number): void;
  /** The call by which a site returned to a node, in a search of this rank. */
  callOf(site: number, node: number, rank: number): Call;
}

let startCount = 0;

export class Search {
  /** It is new at each start. */
  id = 0;
  /** It makes only calls that rank below this. */
  rank = Infinity;
  /** By node, or Infinity. Like `before`, it is replaced when the product grows. */
  lengths = new Float64Array(0);
  /** By reached node: the one that its shortest run comes from, or NONE at a start. */
  before = new Int32Array(0);
  /** The nodes reached, by kind, in the order that they were first reached. */
  readonly sites = new Uint32List();
  readonly ends = new Uint32List();
  readonly #others = new Uint32List();
  readonly #reached = [this.sites, this.ends, this.#others];
  /** The number of nodes taken from the agenda, over all searches. */
  work = 0;
  #agenda = new Agenda<number>();
  private readonly product: Product;

  constructor(private readonly calls: Calls) {
    this.product = calls.product;
  }

  /** Forgets the last search, and starts another. */
  start(node: number, rank = Infinity): void {
    this.#clear();
    this.id = ++startCount;
    this.rank = rank;
    this.reach(node, 0);
  }

  #clear(): void {
    const { lengths } = this;
    for (const list of this.#reached) {
      const nodes = list.view();
      for (let at = 0; at < nodes.length; at++) lengths[nodes[at]] = Infinity;
      list.length = 0;
    }
    this.#agenda = new Agenda();
  }

  /** Makes room for every node that the product has now. */
  fit(): void {
    const known = this.lengths.length;
    if (known >= this.product.size) return;
    const lengths = new Float64Array(this.product.spans.length / 2).fill(Infinity, known);
    lengths.set(this.lengths);
    this.lengths = lengths;
    this.before = widened(this.before, lengths.length);
  }

  /** A copy of the nodes reached, with their lengths. The agenda must be empty. */
  save(): Saved {
    const known = this.lengths;
    return this.#reached.map((list) => {
      const nodes = list.view().slice();
      const lengths = new Float64Array(nodes.length);
      for (let at = 0; at < nodes.length; at++) lengths[at] = known[nodes[at]];
      return { nodes, lengths };
    });
  }

  /** Replaces this search by a saved one, but for `before`. */
  restore(saved: Saved): void {
    this.#clear();
    const known = this.lengths;
    for (const [kind, { nodes, lengths }] of saved.entries()) {
      const list = this.#reached[kind];
      for (let at = 0; at < nodes.length; at++) {
        list.push(nodes[at]);
        known[nodes[at]] = lengths[at];
      }
    }
  }

  /** Offers a run to a node. While the search runs, it must be no shorter than the run that is being extended. */
  reach(node: number, length: number, before = NONE): void {
    if (node >= this.lengths.length) this.fit();
    const known = this.lengths[node];
    if (known <= length) return;
    const first = this.product.spans[2 * node];
    if (known === Infinity) (first === END ? this.ends : first === SITE ? this.sites : this.#others).push(node);
    this.lengths[node] = length;
    this.before[node] = before;
    if (first !== END) this.#agenda.add(length, node);
  }

  /** Goes on until the run to `goal` is known to be shortest, or else until nothing is left. It can be resumed. */
  run(goal = NONE): void {
    const { product, calls } = this;
    const { callLength } = calls;
    const agenda = this.#agenda;
    this.fit();
    while (goal === NONE || this.lengths[goal] > (agenda.level as number)) {
      const node = agenda.take();
      if (node === undefined) {
        this.#agenda = new Agenda();
        return;
      }
      const length = this.lengths[node];
      if (length !== agenda.level) continue;
      this.work++;
      if (product.spans[2 * node] === SITE) {
        calls.returnFrom(this, node, length);
        continue;
      }
      if (product.spans[2 * node] === UNLISTED) product.list(node);
      const { spans, arcs } = product;
      for (let arc = spans[2 * node], end = spans[2 * node + 1]; arc < end; arc++) {
        const kind = arcs[arc] & KIND_MASK;
        this.reach(arcs[arc] >> KIND_BITS, length + (kind === CALLS ? callLength : kind), node);
      }
    }
  }
}
