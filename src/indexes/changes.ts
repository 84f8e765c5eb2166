// The pairs that an update gained and lost.
import type { Relation } from "../backends/relation.js";
import type { RowTable } from "../backends/row-table.js";
import { firstVertices } from "../graph/edges.js";
import type { Graph } from "../graph/graph.js";
import type { Names } from "../graph/names.js";
import { namesOnly } from "./graph/records.js";
import type { Delta } from "./incremental/relation.js";
import { type Bits, countOf, difference, EMPTY, includes, membersOf } from "./rows/bits.js";
import type { PatchedTable } from "./rows/patched-table.js";

/** Pairs of vertices. They stay valid whatever the index does later. */
export interface Pairs extends Iterable<[from: string, to: string]> {
  readonly count: number;
}

/** What an update did to an index's pairs. */
export interface Changes {
  readonly added: Pairs;
  readonly removed: Pairs;
  /** False if the update solved the query from scratch. */
  readonly isIncremental: boolean;
}

/** @internal */
export class ChangedPairs implements Pairs {
  readonly #vertices: Names;
  readonly #sources: () => Iterable<number>;
  readonly #rowOf: (from: number) => Bits;

  /** `sources` lists, ascending, at least the vertices whose rows are not empty. */
  constructor(
    readonly count: number,
    vertices: Names,
    sources: () => Iterable<number>,
    rowOf: (from: number) => Bits,
  ) {
    this.#vertices = vertices;
    this.#sources = count === 0 ? () => [] : sources;
    this.#rowOf = count === 0 ? () => EMPTY : rowOf;
  }

  *[Symbol.iterator](): IterableIterator<[from: string, to: string]> {
    const vertices = this.#vertices;
    for (const from of this.#sources())
      for (const to of membersOf(this.#rowOf(from))) yield [vertices.nameOf(from), vertices.nameOf(to)];
  }

  /** The pairs by number, as the writers of formats take them. */
  get numbered(): { relation: Relation; graph: Graph } {
    const relation: Relation = {
      size: this.#vertices.count,
      count: this.count,
      has: (from, to) => includes(this.#rowOf(from), to),
      row: (from) => Uint32Array.from(membersOf(this.#rowOf(from))),
    };
    return { relation, graph: namesOnly({ vertices: this.#vertices }) };
  }
}

/** @internal It takes the deltas over. */
export function changesOf(gained: Delta, lost: Delta, vertices: Names): Changes {
  const [added, removed] = [gained, lost].map((delta) => {
    let count = 0;
    for (const columns of delta.values()) count += countOf(columns);
    const sources = (): Uint32Array => Uint32Array.from(delta.keys()).sort();
    return new ChangedPairs(count, vertices, sources, (from) => delta.get(from) ?? EMPTY);
  });
  return { added, removed, isIncremental: true };
}

/**
 * @internal The changes between two answers that are not edited again. They are counted now, and listed only on demand.
 * `gained` has the pairs of the new table that the old table lacks. Without it, one answer must hold the other.
 */
export function changesBetween(before: PatchedTable, after: PatchedTable, vertices: Names, gained?: RowTable): Changes {
  const rowsOf = (left: PatchedTable, right: PatchedTable, from: number): Bits =>
    difference(left.bitsOf(from), right.bitsOf(from));
  const growthOf = (from: number): number => after.lengthOf(from) - before.lengthOf(from);
  const growth = after.count - before.count;

  let count = gained?.count ?? Math.max(0, growth);
  const patchedGains = new Map<number, number>();
  if (gained)
    for (const from of new Set([...before.patched(), ...after.patched()])) {
      const gains = countOf(rowsOf(after, before, from));
      patchedGains.set(from, gains);
      count += gains - gained.lengthOf(from);
    }
  const gainsOf = (from: number): number =>
    gained ? (patchedGains.get(from) ?? gained.lengthOf(from)) : Math.max(0, growthOf(from));

  const sources = (): Uint32Array => firstVertices(after.size);
  const addedTo = (from: number): Bits => (gainsOf(from) > 0 ? rowsOf(after, before, from) : EMPTY);
  const removedFrom = (from: number): Bits => (gainsOf(from) > growthOf(from) ? rowsOf(before, after, from) : EMPTY);
  return {
    added: new ChangedPairs(count, vertices, sources, addedTo),
    removed: new ChangedPairs(count - growth, vertices, sources, removedFrom),
    isIncremental: false,
  };
}
