import type { Relation } from "../../backends/relation.js";
import { runStarts, sortedBy } from "../../support/sort.js";

/** An equivalence on some of the vertices, in O(n) memory whatever its number of pairs. */
export class Partition implements Relation {
  readonly size: number;
  readonly count: number;
  readonly classCount: number;
  readonly classOf: Uint32Array;
  readonly #starts: Uint32Array;
  #members?: Uint32Array;

  /** A class is named by a number below the number of vertices. That number itself marks a vertex with no pairs. */
  constructor(classOf: Uint32Array) {
    const size = classOf.length;
    const starts = runStarts(classOf, size + 1);
    let count = 0;
    let classCount = 0;
    for (let name = 0; name < size; name++) {
      const members = starts[name + 1] - starts[name];
      count += members * members;
      if (members > 0) classCount++;
    }
    this.size = size;
    this.count = count;
    this.classCount = classCount;
    this.classOf = classOf;
    this.#starts = starts;
  }

  has(from: number, to: number): boolean {
    return this.classOf[from] === this.classOf[to] && this.classOf[from] !== this.size;
  }

  row(from: number): Uint32Array {
    const name = this.classOf[from];
    this.#members ??= sortedBy(this.classOf, this.size + 1);
    return this.#members.subarray(this.#starts[name], this.#starts[name === this.size ? name : name + 1]);
  }
}
