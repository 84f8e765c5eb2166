/** A set of pairs of numbered vertices, held apart from any backend: what an algorithm answers with. */
export interface Relation {
  /** The number of vertices. */
  readonly size: number;
  /** The number of pairs. */
  readonly count: number;
  /** If it is known that only some vertices have pairs, those, ascending. */
  readonly sources?: Uint32Array;
  has(from: number, to: number): boolean;
  /** The vertices that `from` is paired with, ascending. The caller must not write to the array. */
  row(from: number): Uint32Array;
}

/** A relation whose pairs were not kept. */
export function onlyCounted(size: number, count: number): Relation {
  const unkept = (): never => {
    throw new Error("only the pairs' count was asked for");
  };
  return { size, count, has: unkept, row: unkept };
}
