import type { Problem } from "../algorithms/algorithm.js";
import type { Relation } from "../backends/relation.js";
import type { End } from "../engine/options.js";

/** A problem with its answer, as a result holds them. */
export interface Held {
  readonly problem: Problem;
  readonly relation: Relation;
  /** What the option `countBy` asked for, by vertex number. */
  readonly tally?: { readonly end: End; readonly counts: Uint32Array };
}
