import fc from "fast-check";
import { expect, test } from "vitest";
import { grammars, runs } from "../support/arbitrary.js";
import { line } from "../support/graphs.js";
import { shortestLengths, unwalked } from "./checks.js";
import { accepts } from "./recogniser.js";

test("the recogniser agrees with the shortest lengths on a line that spells the word", () => {
  const letter = fc.constantFrom(["a"], ["a"], ["b"], ["^a"], ["^b"], ["x_i", 0], ["x_i", 1], ["y_i", 1], ["^y_i", 1]);
  const check = (grammar, letters) => {
    const walked = letters.map(([label, ...index], at) => [at, label, at + 1, ...index]);
    const lengths = shortestLengths([[0, "unused", 0], ...walked.map(unwalked)], grammar);
    // The only walk between two places that is no longer than the line between them is that line.
    for (let from = 0; from <= walked.length; from++)
      for (let to = from; to <= walked.length; to++)
        expect(accepts(grammar, walked.slice(from, to))).toBe(lengths.get(`${from} ${to}`) === to - from);
  };
  fc.assert(fc.property(grammars, fc.array(letter, { minLength: 3, maxLength: 6 }), check), runs(100));
});

test("the recogniser tells long words apart", () => {
  const grammar = { S: ["|", ["seq"], ["seq", "a", "S", "b"]] };
  expect(accepts(grammar, line("a".repeat(100) + "b".repeat(100)))).toBe(true);
  expect(accepts(grammar, line("a".repeat(100) + "b".repeat(101)))).toBe(false);
});
