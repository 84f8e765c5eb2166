// Many pair questions against one relation, with no name looked up and nothing allocated for each.
import type { Relation } from "../backends/relation.js";
import { CfpqError } from "../support/errors.js";

export function hasEach(relation: Relation, from: ArrayLike<number>, to: ArrayLike<number>): Uint8Array {
  if (typeof from !== "object" || typeof from?.length !== "number" || from.length !== to?.length)
    throw new CfpqError("bad-option", "hasEach takes two arrays of vertex numbers, of the same length");
  const { size } = relation;
  const isVertex = (number: number): boolean => typeof number === "number" && number >>> 0 === number && number < size;
  const answers = new Uint8Array(from.length);
  for (let at = 0; at < answers.length; at++) {
    const source = from[at];
    const target = to[at];
    if (!isVertex(source) || !isVertex(target))
      throw new CfpqError(
        "unknown-vertex",
        `the pair (${String(source)}, ${String(target)}) at position ${at} is not two vertex numbers below ${size}; graph.numbersOf(names) gives them`,
      );
    answers[at] = +relation.has(source, target);
  }
  return answers;
}
