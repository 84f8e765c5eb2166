/** A set of pairs of numbered vertices, held apart from any backend: what an algorithm answers with. */
export interface Relation {
  /** The number of vertices. */
  readonly size: number;
  /** The number of pairs. */
  readonly count: number;
  has(from: number, to: number): boolean;
  /** The vertices that `from` is paired with, ascending. The caller must not write to the array. */
  row(from: number): Uint32Array;
}
