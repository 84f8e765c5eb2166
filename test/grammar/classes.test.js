import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { grammarClasses } from "../../src/grammar/classes/classes.js";
import { recogniseDyck } from "../../src/grammar/classes/dyck.js";
import { normalForm, parseGrammar, printGrammar } from "../../src/index.js";
import { graphsOf, runs, textOf } from "../support/arbitrary.js";
import { oracle } from "../support/oracle.js";

const verdicts = (text) => grammarClasses(parseGrammar(text));
const classesOf = (text) =>
  verdicts(text)
    .filter(({ holds }) => holds)
    .map(({ name }) => name)
    .join(" ");

const LINEAR = "linear metalinear superlinear bounded-dimension";

test.each([
  ["S -> a* (b | c S)", `regular ${LINEAR} one-counter`],
  ["S -> A B\nA -> a A | a\nB -> B b | b", "regular metalinear superlinear bounded-dimension one-counter"],
  ["S -> a S b | a b", `${LINEAR} one-counter`],
  ["S A T\nS A B\nT S B\nA a\nB b", `${LINEAR} one-counter`],
  // Palindromes and indexed brackets need a stack of more than one symbol.
  ["S -> a S a | b S b | eps", LINEAR],
  ["S -> x_i S? y_i", LINEAR],
  // aⁿ bᵐ cᵐ dⁿ needs two counters at once, and aⁿ bⁿ cᵐ dᵐ one after the other.
  ["S -> a S d | T\nT -> b T? c", LINEAR],
  ["S -> A C\nA -> a A? b\nC -> c C? d", "metalinear superlinear bounded-dimension one-counter"],
  ["S -> A*\nA -> a A? b", "superlinear bounded-dimension one-counter"],
  ["S -> c S d | A A\nA -> a A? b", "bounded-dimension"],
  ["S -> S S | a S b | eps", "one-counter dyck"],
  ["S -> S S | a S b | b S a | eps", "one-counter semi-dyck"],
  ["S -> S S | a S b | c S d | eps", "dyck"],
  ["S -> (x_i S y_i | a)*", "dyck"],
  ["S -> ^d V d\nV -> (S? ^a)* S? (a S?)*", ""],
])("%j is: %s", (text, expected) => expect(classesOf(text)).toBe(expected));

test("a verdict gives the width, the brackets, or the rule against it", () => {
  const detail = (text, name) => verdicts(text).find((verdict) => verdict.name === name).detail;
  expect(detail("S -> B x B | A\nB -> A A\nA -> a A? b", "metalinear")).toBe("width 4");
  expect(detail("S -> (x_i S y_i | a)*", "dyck")).toBe("bracket x_i … y_i for each index; neutral a");
  expect(detail("S -> a\nS -> b T\nT -> S S", "bounded-dimension")).toMatch(/^line 3: the rule "T -> S S"/);
});

describe("the Dyck recogniser", () => {
  const label = ({ name, reversed }) => (reversed ? "^" : "") + name;
  const summary = (text) => {
    const { brackets, neutral, nullable } = recogniseDyck(parseGrammar(text));
    const pairs = brackets?.map(({ open, close }) => label(open) + label(close));
    return pairs && [...pairs.sort(), ...neutral.map(label), ...(nullable ? ["eps"] : [])].join(" ");
  };

  test.each([
    ["S -> S S | a S b | eps", "ab eps"],
    ["S -> a S b S | eps", "ab eps"],
    ["S -> S a S b | S n | eps", "ab n eps"],
    ["S -> S a S b S | eps", "ab eps"],
    ["S -> S S | a S b | a b", "ab"],
    ["S -> (a S? b)+", "ab"],
    ["S -> P*\nP -> a P* b | c P* d | n", "ab cd n eps"],
    ["S -> a S b S | b S a S | eps", "ab ba eps"],
    ["A A A\nA C_i r_i\nA a\nA\nC_i c_i A", "c_ir_i a eps"],
    ["A\nA A B\nA A a\nB c_i R_i\nR_i A r_i", "c_ir_i a eps"],
  ])("%j and its normal form are %s", (text, expected) => {
    expect([summary(text), summary(printGrammar(normalForm(parseGrammar(text))))]).toEqual([expected, expected]);
  });

  test.each([
    "S -> a S b | eps",
    "S -> S S | a S b",
    "S -> S S | a b | eps",
    "S -> a S* b",
    "S -> a S b S | n | eps",
    "S -> a S b S | S c S d | eps",
    "S -> S S | a S b | a S c | eps",
    "S -> S S | a S b | b a | eps",
    "S -> S S | x_i T | eps\nT -> S y_i",
    "S -> T_i\nT_i -> T_i T_i | x_i T_i y_i | eps",
  ])("%j is not recognised", (text) => expect(summary(text)).toBeUndefined());

  test("whatever it recognises has the pairs of the plain Dyck grammar", () => {
    const D = fc.constantFrom("S", "S", "S", "T", ["?", "S"], ["*", "S"], ["*", "T"], ["seq"]);
    const outer = fc.oneof(D, fc.constant(["seq"]));
    const pair = fc.constantFrom(["a", "b"], ["a", "b"], ["b", "a"], ["x_i", "y_i"], ["x_i", "U"], ["x_i", "V_i"]);
    const rule = fc.oneof(
      { arbitrary: fc.tuple(outer, pair, D, outer).map(([l, [o, c], d, r]) => ["seq", l, o, d, c, r]), weight: 3 },
      fc.tuple(fc.constant("seq"), D, D),
      fc.tuple(fc.constant("seq"), outer, fc.constant("c"), outer),
    );
    const rules = fc.array(rule, { minLength: 1, maxLength: 3 }).map((some) => ["|", ...some]);
    const nearlyDyck = fc.record({ S: rules, T: rules, U: fc.constant("y_i"), V_i: fc.constant("y_i") });
    // Paths that spell words tell languages apart better than dense graphs do.
    const graphs = fc.array(graphsOf(14, 26, 18), { minLength: 3, maxLength: 3 });
    let recognised = 0;
    fc.assert(
      fc.property(fc.noBias(nearlyDyck), graphs, (grammar, samples) => {
        const dyck = recogniseDyck(parseGrammar(textOf(grammar)));
        if ("reason" in dyck) return;
        recognised++;
        const pairs = dyck.brackets.map(({ open, close }) => ["seq", open.name, ["?", "S"], close.name]);
        const plain = { S: [dyck.nullable ? "*" : "+", ["|", ...pairs, ...dyck.neutral.map(label)]] };
        for (const edges of samples) expect(oracle(edges, grammar).join()).toBe(oracle(edges, plain).join());
      }),
      runs(800),
    );
    expect(recognised).toBeGreaterThan(40);
  });

  test("takes 10,000 kinds of bracket that are written out", () => {
    const kinds = Array.from({ length: 10_000 }, (_, kind) => `o${kind} S? c${kind}`);
    expect(recogniseDyck(parseGrammar(`S -> S S | ${kinds.join(" | ")}`)).brackets).toHaveLength(10_000);
  });

  test("gives up where a proof would take quadratic time", () => {
    const optionals = Array.from({ length: 10_000 }, (_, kind) => `a${kind}?`);
    expect(recogniseDyck(parseGrammar(`S -> ${optionals.join(" ")}`)).reason).toMatch(/too many unit rules/);
  });
});
