// A forest with insertion and deletion of links. Each tree is rooted, so the path between two points follows parents.

/** The age of a link that depends on no other. Any other link depends only on links of a lower age. */
export const FORCED = 0;

export interface Link<P> {
  readonly one: P;
  readonly other: P;
  readonly age: number;
  /** Which list of its two ends it is in, if any, and where. */
  list?: "links" | "spares";
  atOne: number;
  atOther: number;
}

export interface Linked<P> {
  readonly links: Link<P>[];
  /** Links that are kept out of the forest, where they would close a cycle. */
  readonly spares: Link<P>[];
  /** The link towards the root. */
  up?: Link<P>;
}

/** The ends must differ. */
export const linkOf = <P>(one: P, other: P, age: number): Link<P> => ({
  one,
  other,
  age,
  list: undefined,
  atOne: 0,
  atOther: 0,
});

export const across = <P>({ one, other }: Link<P>, end: P): P => (end === one ? other : one);

export function attach<P extends Linked<P>>(link: Link<P>, list: "links" | "spares"): void {
  link.list = list;
  link.atOne = link.one[list].push(link) - 1;
  link.atOther = link.other[list].push(link) - 1;
}

function unlist<P>(links: Link<P>[], at: number, end: P): void {
  const last = links.pop() as Link<P>;
  if (at === links.length) return;
  links[at] = last;
  if (last.one === end) last.atOne = at;
  else last.atOther = at;
}

/** Takes a link out of the forest, or out of the spares. */
export function detach<P extends Linked<P>>(link: Link<P>): void {
  const { one, other, list } = link;
  if (!list) return;
  unlist(one[list], link.atOne, one);
  unlist(other[list], link.atOther, other);
  link.list = undefined;
  if (one.up === link) one.up = undefined;
  if (other.up === link) other.up = undefined;
}

/** Joins two trees by a link. The tree of `end` is rerooted at `end`, which takes time in proportion to its depth. */
export function hang<P extends Linked<P>>(link: Link<P>, end: P): void {
  attach(link, "links");
  for (let point = end, up = link; ; ) {
    const old = point.up;
    point.up = up;
    if (!old) return;
    point = across(old, point);
    up = old;
  }
}

function pathToRoot<P extends Linked<P>>(start: P): Link<P>[] {
  const path: Link<P>[] = [];
  for (let point = start; point.up; point = across(point.up, point)) path.push(point.up);
  return path;
}

/** The youngest link on the path between two points of one tree. */
export function youngestBetween<P extends Linked<P>>(one: P, other: P): Link<P> {
  const [first, second] = [pathToRoot(one), pathToRoot(other)];
  while (first.length > 0 && first.at(-1) === second.at(-1)) {
    first.pop();
    second.pop();
  }
  return first.concat(second).reduce((youngest, link) => (link.age > youngest.age ? link : youngest));
}

/** A search of one tree along the links up to an age, a link at a time. */
class Search<P extends Linked<P>> {
  readonly points: P[];
  readonly #cameBy: (Link<P> | undefined)[] = [undefined];
  #at = 0;
  #next = 0;

  constructor(
    start: P,
    private readonly maxAge: number,
  ) {
    this.points = [start];
  }

  /** Returns whether there is more to do. */
  step(): boolean {
    const point = this.points[this.#at];
    if (this.#next === point.links.length) {
      this.#next = 0;
      return ++this.#at < this.points.length;
    }
    const link = point.links[this.#next++];
    if (link !== this.#cameBy[this.#at] && link.age <= this.maxAge) {
      this.points.push(across(link, point));
      this.#cameBy.push(link);
    }
    return true;
  }
}

/** The points that links up to an age join to one. */
export function treeAt<P extends Linked<P>>(start: P, maxAge = Infinity): P[] {
  const search = new Search(start, maxAge);
  while (search.step());
  return search.points;
}

/** The smaller of the two trees that a cut leaves. Both are searched in step, so the time follows the smaller. */
export function smallerSide<P extends Linked<P>>({ one, other }: Link<P>, maxAge = Infinity): P[] {
  const [first, second] = [new Search(one, maxAge), new Search(other, maxAge)];
  while (first.step()) if (!second.step()) return second.points;
  return first.points;
}
