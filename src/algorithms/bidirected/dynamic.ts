// Bidirected Dyck reachability under insertions and deletions. classes.ts has the algorithm; this keeps the names.
import type { Vertex } from "../../formats/input.js";
import { remember } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import type { Problem } from "../algorithm.js";
import { type Arc, ArcReader } from "./arcs.js";
import { examine } from "./bidirected.js";
import { type Bundle, Classes, Node } from "./classes.js";

/** An edge costs up to 2 KB of JavaScript heap, which cannot run out without ending the process. */
const MAX_ARCS = 2 ** 19;
/** The edges taken between two looks at the clock. */
const BATCH = 2 ** 12;

/**
 * The answer to a bidirected Dyck query, kept up to date as edges come and go.
 * An edge and its mirror are one edge here, and so are edges that the grammar cannot tell apart.
 */
export class BidirectedIndex implements Iterable<[from: string, to: string]> {
  readonly #reader: ArcReader;
  readonly #nullable: boolean;
  readonly #classes = new Classes();
  readonly #nodes = new Map<string, Node>();
  /** The neutral and the unused arcs. Those of brackets are found from their targets. */
  readonly #others = new Map<string, Bundle>();
  #arcCount = 0;
  /** The vertices that are in a bundle. Without the empty word, only these are paired with themselves. */
  #bundled = 0;

  private constructor(problem: Problem) {
    const dyck = examine(problem);
    if (dyck instanceof CfpqError) throw dyck;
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
    return index;
  }

  /** The number of pairs, in constant time. */
  get count(): number {
    return this.#classes.pairs + (this.#nullable ? this.#nodes.size : this.#bundled);
  }

  /** Whether an accepted path joins two vertices, in constant time. False for a name that is in no edge. */
  has(from: Vertex, to: Vertex): boolean {
    const members = this.#classOf(from);
    return members !== undefined && members === this.#classOf(to);
  }

  /** The vertices that `from` is paired with, in no fixed order. */
  row(from: Vertex): string[] {
    return Array.from(this.#classOf(from) ?? [], ({ name }) => name);
  }

  /** The pairs, one row at a time. */
  *[Symbol.iterator](): IterableIterator<[from: string, to: string]> {
    for (const from of this.#nodes.keys()) for (const to of this.row(from)) yield [from, to];
  }

  /** Adds an edge and its mirror. Returns false if they were there already. */
  insert(from: Vertex, label: string, to: Vertex, index?: Vertex): boolean {
    return this.#arcsOf(from, label, to, index).filter((arc) => this.#add(arc)).length > 0;
  }

  /** Removes an edge and its mirror, and any vertex that is then in no edge. Returns false if they were not there. */
  delete(from: Vertex, label: string, to: Vertex, index?: Vertex): boolean {
    return this.#arcsOf(from, label, to, index).filter((arc) => this.#remove(arc)).length > 0;
  }

  #classOf(vertex: Vertex): ReadonlySet<Node> | undefined {
    const node = this.#nodes.get(String(vertex));
    return node && (this.#nullable || node.bundles.size > 0) ? node.class.members : undefined;
  }

  #arcsOf(from: Vertex, label: string, to: Vertex, index?: Vertex): Arc[] {
    if (![from, label, to, index ?? 0].every((name) => ["string", "number", "bigint"].includes(typeof name)))
      throw new CfpqError("bad-graph", "an edge is three arguments (from, label, to), or four with an index");
    return this.#reader.arcsOf(String(from), String(label), String(to), index?.toString());
  }

  /** The bundle that holds an arc, if the index has the arc. */
  #bundleOf(arc: Arc): Bundle | undefined {
    if (arc.role !== "bracket") return this.#others.get(keyOf(arc));
    const bundle = this.#nodes.get(arc.to)?.entering.get(arc.kind);
    return bundle?.members.has(this.#nodes.get(arc.from) as Node) ? bundle : undefined;
  }

  #add(arc: Arc): boolean {
    if (this.#bundleOf(arc)) return false;
    if (this.#arcCount === MAX_ARCS)
      throw new CfpqError("limit", `an index holds at most ${MAX_ARCS} edges; query larger graphs afresh`);
    this.#arcCount++;
    const { role, kind } = arc;
    const ends = [arc.from, arc.to].map((name) => remember(this.#nodes, name, () => new Node(name)));
    const bundle =
      role === "bracket"
        ? (ends[1].entering.get(kind) ?? { members: new Set<Node>(), entry: { target: ends[1], kind } })
        : remember(this.#others, keyOf(arc), () => ({ members: new Set<Node>() }));
    for (const node of ends) node.degree++;
    for (const node of membersOf(arc, ends)) {
      if (node.bundles.size === 0) this.#bundled++;
      this.#classes.add(bundle, node);
    }
    return true;
  }

  #remove(arc: Arc): boolean {
    const bundle = this.#bundleOf(arc);
    if (!bundle) return false;
    this.#arcCount--;
    if (arc.role !== "bracket") this.#others.delete(keyOf(arc));
    const ends = [arc.from, arc.to].map((name) => this.#nodes.get(name) as Node);
    for (const node of membersOf(arc, ends)) {
      this.#classes.remove(bundle, node);
      if (node.bundles.size === 0) this.#bundled--;
    }
    for (const node of ends) if (--node.degree === 0) this.#nodes.delete(node.name);
    return true;
  }
}

/** A neutral edge is its own mirror, so its ends have no order. */
const keyOf = ({ role, kind, from, to }: Arc): string =>
  JSON.stringify([role, kind, role === "neutral" && to < from ? [to, from] : [from, to]]);

/** The ends of an arc that are members of its bundle. */
function membersOf({ role }: Arc, [from, to]: readonly Node[]): Node[] {
  if (role === "unused") return [];
  return role === "neutral" && from !== to ? [from, to] : [from];
}
