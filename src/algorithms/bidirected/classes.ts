// The equivalence classes of a bidirected Dyck graph, maintained under insertions and deletions. Each class is stored
// as a spanning tree of links, which records why its members are equivalent.
//
// A *bundle* is an extra node for all opening edges of one kind into one vertex, its target. The sources of those edges
// are equivalent, so a *forced* link joins the bundle with each. One also joins the two ends of a neutral edge. Forced
// links depend on nothing else, and their trees are the *components*. A forced link that would close a cycle is kept as
// a *spare*, to replace one that is deleted. A *derived* link joins two bundles of one kind whose targets are in one
// class.
//
// Invariants:
//   1. A forced link is a spare only if its ends are in one component. So a class splits between components.
//   2. The path between the targets of a derived link has only older links. So no merge is its own reason, as it could
//      seem to be on a cycle.
// When a deletion separates the targets of a derived link, that link is cut too. Links are derived again only after the
// last cut, as in Datalog's delete and rederive.
import { getOrInsert } from "../../support/collections.js";
import {
  across,
  attach,
  detach,
  FORCED,
  hang,
  type Link,
  type Linked,
  linkOf,
  smallerSide,
  treeAt,
  youngestBetween,
} from "./forest.js";

class Class {
  /** Vertices and bundles. */
  points = 0;
  vertices = 0;
  /**
   * By kind, a circular list of the bundles that enter this class. After `settle`, each list's bundles are equivalent.
   */
  entering?: Map<string, Bundle>;

  get weight(): number {
    return this.points + (this.entering?.size ?? 0);
  }
}

export class Point implements Linked<Point> {
  readonly links: Link<Point>[] = [];
  readonly spares: Link<Point>[] = [];
  up?: Link<Point>;
  component = { points: 1 };
  class = new Class();

  constructor(vertices: 0 | 1) {
    this.class.points = 1;
    this.class.vertices = vertices;
  }
}

export class Node extends Point {
  /** The bundles that it is the target of, by kind. */
  entering?: Map<string, Bundle>;

  constructor() {
    super(1);
  }
}

class Bundle extends Point {
  /** Its neighbours in its ring, or itself while it is in none. */
  before: Bundle = this;
  after: Bundle = this;
  isInRing = false;
  sources = 0;

  constructor(
    readonly target: Node,
    readonly kind: string,
  ) {
    super(0);
  }
}

/** The pairs that two classes would gain as one. */
const pairsAcross = (one: Class, other: Class): number => 2 * one.vertices * other.vertices;

/** After a change, the classes are right once `settle` has returned true. */
export class Classes {
  /** The pairs of different vertices. */
  pairs = 0;
  #age = FORCED;
  /** The work left for `settle`: bundles to add to their circular list, and pairs of bundles to merge. */
  readonly #unringed: Bundle[] = [];
  readonly #alike: Bundle[] = [];
  #settled = 0;

  /** Adds an opening edge that is not there yet, and returns what `remove` takes. */
  addOpening(source: Node, kind: string, target: Node): Link<Point> {
    target.entering ??= new Map();
    const bundle = getOrInsert(target.entering, kind, () => new Bundle(target, kind));
    if (bundle.sources++ === 0) this.#unringed.push(bundle);
    return this.force(source, bundle);
  }

  /** Adds a forced link between different points, and returns what `remove` takes. */
  force(one: Point, other: Point): Link<Point> {
    const link = linkOf(one, other, FORCED);
    if (one.component === other.component) {
      attach(link, "spares");
      return link;
    }
    const [small, { component }] = one.component.points < other.component.points ? [one, other] : [other, one];
    component.points += small.component.points;
    for (const point of treeAt(small, FORCED)) point.component = component;
    if (one.class !== other.class) this.#merge(link);
    else {
      // Dropping the cycle's youngest link keeps invariant 2: any link that depended on it is younger than the other
      // links.
      detach(youngestBetween(one, other));
      hang(link, small);
    }
    return link;
  }

  remove(link: Link<Point>): void {
    const wasSpare = link.list === "spares";
    const { other } = link;
    const isEmptied = other instanceof Bundle && --other.sources === 0;
    detach(link);
    if (wasSpare || this.#replace(link)) return;
    const unfounded = isEmptied ? [...other.links] : [];
    this.#split(link, unfounded);
    for (let next = unfounded.pop(); next; next = unfounded.pop()) {
      if (!next.list) continue;
      detach(next);
      this.#split(next, unfounded);
    }
    if (isEmptied) {
      this.#unring(other);
      other.target.entering?.delete(other.kind);
    }
  }

  /** Derives what follows from the changes so far, in at most so many steps. Returns whether that was all. */
  settle(steps = Infinity): boolean {
    const alike = this.#alike;
    for (let left = steps; left > 0; left--) {
      const bundle = this.#unringed.pop();
      if (bundle) {
        if (bundle.sources > 0) this.#ring(bundle, bundle.target.class);
      } else if (this.#settled < alike.length) {
        // Merging in first-in, first-out order keeps chains of dependent links short, so that a deletion undoes few.
        const [one, other] = [alike[this.#settled++], alike[this.#settled++]];
        if (one.class !== other.class) this.#merge(linkOf<Point>(one, other, ++this.#age));
      } else {
        alike.length = this.#settled = 0;
        return true;
      }
    }
    return false;
  }

  /** Reconnects a component with a spare link after a cut. If no spare crosses the cut, the component becomes two. */
  #replace(cut: Link<Point>): boolean {
    const whole = cut.one.component;
    const side = smallerSide(cut, FORCED);
    const part = { points: side.length };
    for (const point of side) point.component = part;
    for (const end of side) {
      const spare = end.spares.find((link) => across(link, end).component === whole);
      if (!spare) continue;
      for (const point of side) point.component = whole;
      detach(spare);
      hang(spare, end);
      return true;
    }
    whole.points -= side.length;
    return false;
  }

  #merge(link: Link<Point>): void {
    const end = link.one.class.weight < link.other.class.weight ? link.one : link.other;
    const [light, heavy] = [end.class, across(link, end).class];
    this.pairs += pairsAcross(light, heavy);
    heavy.points += light.points;
    heavy.vertices += light.vertices;
    for (const point of treeAt(end)) point.class = heavy;
    hang(link, end);
    for (const first of light.entering?.values() ?? []) this.#ring(first, heavy);
  }

  /**
   * Makes the smaller side of a cut a new class, and lists the derived links whose targets are now in different
   * classes.
   */
  #split(cut: Link<Point>, unfounded: Link<Point>[]): void {
    const [rest, part] = [cut.one.class, new Class()];
    const side = smallerSide(cut);
    const entering: Bundle[] = [];
    for (const point of side) {
      if (point instanceof Bundle) this.#unring(point);
      else {
        part.vertices++;
        for (const bundle of (point as Node).entering?.values() ?? []) {
          this.#unring(bundle);
          entering.push(bundle);
        }
      }
      point.class = part;
    }
    part.points = side.length;
    rest.points -= part.points;
    rest.vertices -= part.vertices;
    this.pairs -= pairsAcross(rest, part);
    for (const bundle of entering)
      for (const link of bundle.links)
        if (link.age !== FORCED && (across(link, bundle) as Bundle).target.class !== part) unfounded.push(link);
  }

  /** Appends a bundle, with the rest of its ring if it has one, to the ring of its kind that enters a class. */
  #ring(bundle: Bundle, entered: Class): void {
    bundle.isInRing = true;
    entered.entering ??= new Map();
    const first = getOrInsert(entered.entering, bundle.kind, () => bundle);
    if (first === bundle) return;
    this.#alike.push(first, bundle);
    first.before.after = bundle;
    bundle.before.after = first;
    [first.before, bundle.before] = [bundle.before, first.before];
  }

  /** Takes a bundle out of its ring until the next `settle`. */
  #unring(bundle: Bundle): void {
    if (!bundle.isInRing) return;
    const { before, after, kind, target } = bundle;
    const entering = target.class.entering as Map<string, Bundle>;
    if (after === bundle) entering.delete(kind);
    else if (entering.get(kind) === bundle) entering.set(kind, after);
    before.after = after;
    after.before = before;
    bundle.before = bundle.after = bundle;
    bundle.isInRing = false;
    this.#unringed.push(bundle);
  }
}
