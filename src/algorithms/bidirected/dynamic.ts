// Bidirected Dyck reachability under insertions and deletions. classes.ts has the algorithm; this keeps the names.

import { isVertex, type Vertex, vertexName } from "../../graph/graph.js";
import { getOrInsert } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import { wrongValue } from "../../support/options.js";
import type { Problem } from "../algorithm.js";
import { type Arc, ArcReader } from "./arcs.js";
import { bracketsOf } from "./bidirected.js";
import { Classes, Node, type Point } from "./classes.js";
import { type Link, treeAt } from "./forest.js";

/** An edge costs up to 2 KB of JavaScript heap, which cannot run out without ending the process. Not tuned. */
const MAX_ARCS = 2 ** 19;
/** How many edges are processed between checks for progress and abort. Only a bound, not tuned. */
const BATCH = 2 ** 12;

class Named extends Node {
  /** The number of edge endpoints at this vertex, whether or not the grammar uses those edges. */
  degree = 0;
  /** The edges by which an accepted path can leave it. Without the empty word, it has pairs only if there is one. */
  exits = 0;

  constructor(
    readonly name: string,
    readonly id: number,
  ) {
    super();
  }
}

/**
 * The answer to a bidirected Dyck query, kept up to date as edges come and go.
 * An edge and its reverse are one edge here, and so are edges that the grammar cannot tell apart.
 */
export class BidirectedIndex implements Iterable<[from: string, to: string]> {
  readonly #reader: ArcReader;
  readonly #nullable: boolean;
  readonly #classes = new Classes();
  readonly #nodes = new Map<string, Named>();
  /** Each arc's link. An unused arc has none, and nor has a neutral loop. */
  readonly #arcs = new Map<string, Link<Point> | undefined>();
  #lastId = 0;
  /** The vertices that have an exit. */
  #exiting = 0;

  private constructor(problem: Problem) {
    const dyck = bracketsOf(problem);
    this.#reader = new ArcReader(problem.graph, dyck);
    this.#nullable = dyck.nullable;
  }

  /** @internal */
  static async of(problem: Problem, monitor: Monitor): Promise<BidirectedIndex> {
    const index = new BidirectedIndex(problem);
    let done = 0;
    for (const arc of index.#reader.arcsIn(problem.graph)) {
      index.#add(arc);
      if (++done % BATCH === 0 && monitor.due) await monitor.pause();
    }
    while (!index.#classes.settle(BATCH)) if (monitor.due) await monitor.pause();
    return index;
  }

  /** The number of pairs, in constant time. */
  get count(): number {
    return this.#classes.pairs + (this.#nullable ? this.#nodes.size : this.#exiting);
  }

  /** Whether an accepted path joins two vertices, in constant time. False for a name that is in no edge. */
  has(from: Vertex, to: Vertex): boolean {
    const [one, other] = [this.#paired(from), this.#paired(to)];
    return one !== undefined && one.class === other?.class;
  }

  /** The vertices that `from` is paired with, in no fixed order. */
  row(from: Vertex): string[] {
    const node = this.#paired(from);
    return node ? namesWith(node) : [];
  }

  /** The pairs, one class at a time. */
  *[Symbol.iterator](): IterableIterator<[from: string, to: string]> {
    const listed = new Set<Named["class"]>();
    for (const node of this.#nodes.values()) {
      if (listed.has(node.class)) continue;
      listed.add(node.class);
      const names = this.row(node.name);
      for (const from of names) for (const to of names) yield [from, to];
    }
  }

  /** Adds an edge and its reverse. Returns false if they were there already. */
  insert(from: Vertex, label: string, to: Vertex, index?: Vertex): boolean {
    return this.#update(this.#arcsOf(from, label, to, index), (arc) => this.#add(arc));
  }

  /** Removes an edge and its reverse, and any vertex that is then in no edge. Returns false if they were not there. */
  delete(from: Vertex, label: string, to: Vertex, index?: Vertex): boolean {
    return this.#update(this.#arcsOf(from, label, to, index), (arc) => this.#remove(arc));
  }

  /** The node of a vertex that has any pair. */
  #paired(vertex: Vertex): Named | undefined {
    if (!isVertex(vertex)) throw wrongValue("a vertex", "a string or a number", vertex);
    const node = this.#nodes.get(vertexName(vertex));
    return node && (this.#nullable || node.exits > 0) ? node : undefined;
  }

  #arcsOf(from: Vertex, label: string, to: Vertex, index?: Vertex): Arc[] {
    if (![from, label, to, index ?? 0].every(isVertex))
      throw new CfpqError("bad-option", "an edge is three arguments (from, label, to), or four with an index");
    return this.#reader.arcsOf(vertexName(from), vertexName(label), vertexName(to), index?.toString());
  }

  #update(arcs: readonly Arc[], change: (arc: Arc) => boolean): boolean {
    let hasChanged = false;
    for (const arc of arcs) {
      hasChanged = change(arc) || hasChanged;
      this.#classes.settle();
    }
    return hasChanged;
  }

  #keyOf({ role, kind, from, to }: Arc): string {
    const [one = 0, other = 0] = [this.#nodes.get(from)?.id, this.#nodes.get(to)?.id];
    // A neutral edge is its own reverse, so its ends have no order.
    return (role === "neutral" && other < one ? [other, one, role, kind] : [one, other, role, kind]).join();
  }

  #add(arc: Arc): boolean {
    if (this.#arcs.has(this.#keyOf(arc))) return false;
    if (this.#arcs.size === MAX_ARCS)
      throw new CfpqError("limit", `an index holds at most ${MAX_ARCS} edges; query larger graphs afresh`);
    const [from, to] = [arc.from, arc.to].map((name) =>
      getOrInsert(this.#nodes, name, () => new Named(name, ++this.#lastId)),
    );
    let link: Link<Point> | undefined;
    if (arc.role === "bracket") link = this.#classes.addOpening(from, arc.kind, to);
    else if (arc.role === "neutral" && from !== to) link = this.#classes.force(from, to);
    this.#arcs.set(this.#keyOf(arc), link);
    this.#tally(arc, 1);
    return true;
  }

  #remove(arc: Arc): boolean {
    const key = this.#keyOf(arc);
    const link = this.#arcs.get(key);
    if (!this.#arcs.delete(key)) return false;
    if (link) this.#classes.remove(link);
    this.#tally(arc, -1);
    return true;
  }

  /** Counts an arc in or out at its ends. */
  #tally({ role, from, to }: Arc, change: 1 | -1): void {
    for (const [end, name] of [from, to].entries()) {
      const node = this.#nodes.get(name) as Named;
      if (role === "neutral" || (role === "bracket" && end === 0)) {
        this.#exiting += Math.sign(node.exits + change) - Math.sign(node.exits);
        node.exits += change;
      }
      node.degree += change;
      if (node.degree === 0) this.#nodes.delete(name);
    }
  }
}

const namesWith = (node: Point): string[] =>
  treeAt(node).flatMap((point) => (point instanceof Named ? point.name : []));
