import fc from "fast-check";
import { expect, test } from "vitest";
import { normalForm, parseGrammar, printGrammar, query } from "../../src/index.js";
import { grammars, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { oracle, pairsOf } from "../support/oracle.js";

test("the normal form prints as binary rules that mean the same to the oracle, and parse back", () =>
  fc.assert(
    fc.asyncProperty(smallGraphs, grammars, async (edges, grammar) => {
      const text = printGrammar(normalForm(textOf(grammar)));
      const rules = text
        .trim()
        .split("\n")
        .map((rule) => rule.replace(" ->", "").replace(" epsilon", "").split(" "));
      const printed = Object.fromEntries(rules.map(([head]) => [head, ["|"]]));
      for (const [head, ...body] of rules) {
        expect(body.map((symbol) => symbol in printed)).toEqual([[], [false], [true, true]][body.length]);
        printed[head].push(["seq", ...body]);
      }
      const expected = oracle(edges, grammar);
      expect(oracle(edges, printed)).toEqual(expected);
      expect(pairsOf(await query(edges, text))).toEqual(expected);
    }),
    runs(200),
  ));

test("any grammar prints as text with the same meaning", () =>
  fc.assert(
    fc.asyncProperty(smallGraphs, grammars, async (edges, grammar) => {
      expect(pairsOf(await query(edges, printGrammar(parseGrammar(textOf(grammar)))))).toEqual(oracle(edges, grammar));
    }),
    runs(200),
  ));

test("odd terminals, mirrors and the start symbol survive", async () => {
  const grammar = parseGrammar(`S -> "S" 'a b'\nN1 -> ^S "eps" "(\\"\\n"`, { start: "N1" });
  const edges = [
    [2, "S", 1],
    [1, "a b", 0],
    [2, "eps", 3],
    [3, '("\n', 4],
  ];
  for (const form of [grammar, normalForm(grammar)])
    expect([...(await query(edges, printGrammar(form)))]).toEqual([["0", "4"]]);
});
