// Groups of rows that are treated as one: they share their columns, and whoever reads one of them reads them all.
// Merging two groups merges their readers too, as in Steensgaard's points-to analysis, which keeps the work near linear.

/** Hears of a column of a group. */
export type Listener = (group: Group, column: number) => void;

const NOTHING: never[] = [];
/** Groups run to millions, and nearly all lists stay this short. `push` would make room for 17 items. Not tuned. */
const SHORT = 4;

function withItem<Item>(list: Item[], item: Item): Item[] {
  if (list.length < SHORT) return list.concat([item]);
  list.push(item);
  return list;
}

export class Group {
  /** The group that this one was merged into. */
  merged: Group | undefined;
  columns: number[] = NOTHING;
  listeners: Listener[] = NOTHING;
  /** By `way` (a place in the system), the group of rows that read this one there. Most have one, and need no map. */
  #way = -1;
  #reader: Group | undefined;
  #others: Map<number, Group> | undefined;

  get weight(): number {
    return this.columns.length + (this.#others?.size ?? 0);
  }

  get readers(): Iterable<[way: number, reader: Group]> {
    return this.#reader ? [[this.#way, this.#reader], ...(this.#others ?? [])] : NOTHING;
  }

  readerBy(way: number): Group | undefined {
    return way === this.#way ? this.#reader : this.#others?.get(way);
  }

  addReader(way: number, reader: Group): Group {
    if (this.#reader) this.#others = (this.#others ?? new Map()).set(way, reader);
    else {
      this.#way = way;
      this.#reader = reader;
    }
    return reader;
  }
}

function live(group: Group): Group {
  let root = group;
  while (root.merged) root = root.merged;
  for (let at = group; at.merged && at.merged !== root; ) {
    const next: Group = at.merged;
    at.merged = root;
    at = next;
  }
  return root;
}

export class Groups {
  /** The most columns that a group has. */
  widest = 0;
  /** Calls that are yet to be made, as three stacks. */
  readonly #listeners: Listener[] = [];
  readonly #groups: Group[] = [];
  readonly #vertices: number[] = [];

  later(listener: Listener, group: Group, vertex: number): void {
    this.#listeners.push(listener);
    this.#groups.push(group);
    this.#vertices.push(vertex);
  }

  /** Makes up to `most` of the calls, and returns whether none is left. */
  run(most: number): boolean {
    for (let made = 0; made < most; made++) {
      const listener = this.#listeners.pop();
      if (!listener) return true;
      listener(this.#groups.pop() as Group, this.#vertices.pop() as number);
    }
    return false;
  }

  addColumn(to: Group, column: number): void {
    const group = live(to);
    group.columns = withItem(group.columns, column);
    this.widest = Math.max(this.widest, group.columns.length);
    for (const listener of group.listeners) this.later(listener, group, column);
  }

  listen(to: Group, listener: Listener): void {
    const group = live(to);
    if (group.listeners.includes(listener)) return;
    group.listeners = withItem(group.listeners, listener);
    for (const column of group.columns) this.later(listener, group, column);
  }

  /** The group that reads `of` in this way, once `joining` is part of it. */
  reader(of: Group, way: number, joining?: Group): Group {
    const group = live(of);
    const reader = group.readerBy(way) ?? group.addReader(way, joining ?? new Group());
    if (joining) this.merge(reader, joining);
    return reader;
  }

  merge(one: Group, other: Group): void {
    if (live(one) === live(other)) return;
    for (const pending = [one, other]; pending.length > 0; ) {
      let large = live(pending.pop() as Group);
      let small = live(pending.pop() as Group);
      if (large === small) continue;
      if (large.weight < small.weight) [large, small] = [small, large];
      for (const listener of large.listeners) this.listen(small, listener);
      for (const listener of small.listeners) this.listen(large, listener);
      for (const column of small.columns) large.columns = withItem(large.columns, column);
      this.widest = Math.max(this.widest, large.columns.length);
      for (const [way, reader] of small.readers) {
        const known = large.readerBy(way);
        if (known) pending.push(known, reader);
        else large.addReader(way, reader);
      }
      small.merged = large;
    }
  }
}
