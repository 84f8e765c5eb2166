// The classes of a bidirected Dyck graph, kept while edges come and go.
//
// A bundle is the sources of one vertex's opening edges of one kind, or the two ends of a neutral edge. Its members are
// equivalent whatever else holds, so the components that bundles connect are forced. Every other merge follows from
// an earlier one, and on a cycle may seem to follow from itself. A deletion therefore never asks whether a merge is
// still supported: it dissolves each class that may have depended on the edge, and merges again from the bundles.
import { remember } from "../../support/collections.js";

export interface Bundle {
  readonly members: Set<Node>;
  /** The vertex that the members' edges enter, and their kind. A neutral edge has none. */
  readonly entry?: { readonly target: Node; readonly kind: string };
}

interface Class {
  readonly members: Set<Node>;
  /** By kind, the bundles that enter a member. All their members are equivalent. No set is empty. */
  readonly entering: Map<string, Set<Bundle>>;
  /** The vertices and bundles taken in. The lighter of two classes moves. */
  weight: number;
}

export class Node {
  /** The bundles that it is a member of. */
  readonly bundles = new Set<Bundle>();
  /** The bundles that enter it, by kind. */
  readonly entering = new Map<string, Bundle>();
  class: Class = classOf(this);
  /** The ends of edges that lie at it, whether or not the grammar uses them. */
  degree = 0;

  constructor(readonly name: string) {}
}

const classOf = (node: Node): Class => ({ members: new Set([node]), entering: new Map(), weight: 1 });
const anyOf = <T>(items: ReadonlySet<T>): T => items.values().next().value as T;

export class Classes {
  /** The sum of the squares of the classes' sizes, less one for each vertex: the pairs of different vertices. */
  pairs = 0;
  readonly #pending: [Node, Node][] = [];

  /** Adds a member to a bundle, which is new if it is empty. */
  add(bundle: Bundle, node: Node): void {
    const isNew = bundle.members.size === 0;
    bundle.members.add(node);
    node.bundles.add(bundle);
    if (isNew) {
      bundle.entry?.target.entering.set(bundle.entry.kind, bundle);
      this.#enter(bundle);
    } else this.#pending.push([node, anyOf(bundle.members)]);
    this.#settle();
  }

  /** Takes a member out of a bundle, which is forgotten if that empties it. */
  remove(bundle: Bundle, node: Node): void {
    const { members, entry } = bundle;
    members.delete(node);
    node.bundles.delete(bundle);
    if (members.size > 0) {
      if (!isForced(node, bundle)) this.#rebuild(node.class);
    } else if (entry) {
      entry.target.entering.delete(entry.kind);
      const { entering } = entry.target.class;
      const alike = entering.get(entry.kind) as Set<Bundle>;
      alike.delete(bundle);
      if (alike.size === 0) entering.delete(entry.kind);
      else this.#rebuild(node.class);
    }
  }

  /** Files a bundle with the class that it enters. */
  #enter(bundle: Bundle): void {
    if (!bundle.entry) return;
    const { target, kind } = bundle.entry;
    const alike = remember(target.class.entering, kind, () => new Set());
    if (alike.size > 0) this.#pending.push([anyOf(bundle.members), anyOf(anyOf(alike).members)]);
    alike.add(bundle);
    target.class.weight++;
  }

  #settle(): void {
    for (let pair = this.#pending.pop(); pair; pair = this.#pending.pop()) {
      const [{ class: one }, { class: other }] = pair;
      if (one === other) continue;
      const [heavy, light] = one.weight >= other.weight ? [one, other] : [other, one];
      this.pairs += 2 * heavy.members.size * light.members.size;
      heavy.weight += light.members.size;
      for (const node of light.members) {
        node.class = heavy;
        heavy.members.add(node);
      }
      for (const alike of light.entering.values()) for (const bundle of alike) this.#enter(bundle);
    }
  }

  /** Dissolves a class and all whose merges may rest on it, and merges again. */
  #rebuild(first: Class): void {
    if (first.members.size === 1) return;
    const affected = new Set([first]);
    for (const { entering } of affected)
      for (const alike of entering.values()) {
        const sources = anyOf(anyOf(alike).members).class;
        if (alike.size > 1 && sources.members.size > 1) affected.add(sources);
      }
    const nodes: Node[] = [];
    for (const { members } of affected) {
      this.pairs -= members.size * (members.size - 1);
      for (const node of members) nodes.push(node);
    }
    for (const node of nodes) node.class = classOf(node);
    for (const node of nodes) for (const bundle of node.entering.values()) this.#enter(bundle);
    // An edge that leaves a dissolved vertex forces its bundle together, and may enter a class that still stands.
    for (const node of nodes)
      for (const { members, entry } of node.bundles) {
        const alike = entry?.target.class.entering.get(entry.kind);
        this.#pending.push([node, anyOf(alike ? anyOf(alike).members : members)]);
      }
    this.#settle();
  }
}

/** Whether bundles alone connect a vertex with the members of one. If so, no class depends on its being a member. */
function isForced(start: Node, goal: Bundle): boolean {
  const bundles = new Set(start.bundles);
  const seen = new Set([start]);
  for (const { members } of bundles)
    for (const node of members) {
      if (goal.members.has(node)) return true;
      if (seen.has(node)) continue;
      seen.add(node);
      for (const bundle of node.bundles) bundles.add(bundle);
    }
  return false;
}
