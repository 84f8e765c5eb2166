// Groups of rows that are treated as one: they share their columns, and whoever reads one of them reads them all.
// Merging two groups merges their readers too, as in Steensgaard's points-to analysis, which keeps the work near linear.

/** Hears of a column of a group. */
export type Listener = (group: Group, column: number) => void;

export class Group {
  /** The group that this one was merged into. */
  merged?: Group;
  readonly columns: number[] = [];
  readonly listeners: Listener[] = [];
  /** For each way of reading this group, the rows that read it so. */
  readers?: Map<number, Group>;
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

const weightOf = ({ columns, readers }: Group): number => columns.length + (readers?.size ?? 0);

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
    this.widest = Math.max(this.widest, group.columns.push(column));
    for (const listener of group.listeners) this.later(listener, group, column);
  }

  listen(to: Group, listener: Listener): void {
    const group = live(to);
    if (group.listeners.includes(listener)) return;
    group.listeners.push(listener);
    for (const column of group.columns) this.later(listener, group, column);
  }

  /** The group that reads `of` in this way, once `joining` is part of it. */
  reader(of: Group, way: number, joining?: Group): Group {
    const group = live(of);
    group.readers ??= new Map();
    const reader = group.readers.get(way) ?? joining ?? new Group();
    group.readers.set(way, reader);
    if (joining) this.merge(reader, joining);
    return reader;
  }

  merge(one: Group, other: Group): void {
    if (live(one) === live(other)) return;
    for (const pending = [one, other]; pending.length > 0; ) {
      let large = live(pending.pop() as Group);
      let small = live(pending.pop() as Group);
      if (large === small) continue;
      if (weightOf(large) < weightOf(small)) [large, small] = [small, large];
      for (const listener of large.listeners) this.listen(small, listener);
      for (const listener of small.listeners) this.listen(large, listener);
      for (const column of small.columns) large.columns.push(column);
      this.widest = Math.max(this.widest, large.columns.length);
      for (const [way, reader] of small.readers ?? []) {
        large.readers ??= new Map();
        const known = large.readers.get(way);
        if (known) pending.push(known, reader);
        else large.readers.set(way, reader);
      }
      small.merged = large;
    }
  }
}
