import fc from "fast-check";
import { expect, test } from "vitest";
import { huffmanCodes } from "../../src/algorithms/dyck-reduction/huffman.js";
import { runs } from "../support/arbitrary.js";

/** The cost of merging the two lightest until one is left, which is the least weighted length. */
function leastLength(weights) {
  if (weights.length === 1) return 0;
  const [first, second, ...rest] = weights.toSorted((a, b) => a - b);
  return first + second + leastLength([first + second, ...rest]);
}

test("no code starts another, and none could be shorter", () =>
  fc.assert(
    fc.property(fc.array(fc.nat(1000), { minLength: 2, maxLength: 30 }), (weights) => {
      const codes = huffmanCodes(weights).map((digits) => digits.join(""));
      for (const code of codes) expect(codes.filter((other) => other.startsWith(code))).toEqual([code]);
      expect(codes.reduce((sum, code, at) => sum + code.length * weights[at], 0)).toBe(leastLength(weights));
    }),
    runs(100),
  ));

test("a lone kind still has a digit", () => expect(huffmanCodes([7])).toEqual([[0]]));
