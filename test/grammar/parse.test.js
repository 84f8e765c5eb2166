import { expect, test } from "vitest";
import { parseGrammar, printGrammar, query } from "../../src/index.js";
import { line } from "../support/graphs.js";
import { pairsOf } from "../support/oracle.js";

const read = (text, options) => printGrammar(parseGrammar(text, options)).trim().replaceAll("\n", "; ");

test.each([
  ["S->a S b|c", "S -> a S b; S -> c"],
  ["S → a\nS ::= b # or b", "S -> a; S -> b"],
  ["S -> epsilon | eps | ε | $ |", Array(5).fill("S -> epsilon").join("; ")],
  ["S ->", "S -> epsilon"],
  ["S ->\n  | a\n  | b", "S -> a; S -> b"],
  ["S -> (a\n  b)* c+ d?", "S -> (a b)* c+ d?"],
  ["S -> a+? b??", "S -> a* b?"],
  ["S -> ^(a ^b) ^^c", "S -> (b ^a) c"],
  [`S -> "S" '#' "eps" S'`, `S -> "S" "#" "eps" S'`],
  ["S -> rdfs:label <http://example.org/a#b>", "S -> rdfs:label <http://example.org/a#b>"],
  ["s a t\rt\r\nt (", 's -> a t; t -> epsilon; t -> "("'],
  ["Production:\nA a B\nB b\nInsert:\nA, B\nFollow:\nB\nCount:\nB", "A -> a B; B -> b; ; Count:; B"],
  ["S a\nT b\ncount :\nT", "S -> a; T -> b; ; Count:; T"],
  ["S -> a\nInsert:\nS\nS -> b\nCount:S\nS -> c", "S -> a; S -> b; S -> c"],
])("reads %j", (text, printed) => expect(read(text)).toBe(printed));

test("the start symbol is the option, else Count:, else S, else the first head", () => {
  const starts = [
    ["A a\nS a\nB a\nCount:\nB", "A"],
    ["A a\nS a\nB a\nCount: B"],
    ["A a\nS a\nCount: A S", "S"],
    ["A a\nS a"],
    ["A a\nB a"],
  ];
  expect(starts.map(([text, start]) => parseGrammar(text, { start }).start)).toEqual(["A", "B", "S", "S", "A"]);
});

test.each([
  ["S -> a\nT -> (a", 2, /"\(" is never closed/],
  ["S -> a)", 1, /"\)" closes no/],
  ["S -> * a", 1, /expected a symbol before "\*"/],
  ["S -> a ^", 1, /needs a symbol/],
  ['\nS -> "a', 2, /quote is never closed/],
  ["S -> a\nb c", 2, /expected a rule/],
  ["S -> a T -> b", 1, /a line of its own/],
  ["eps -> a", 1, /cannot head a rule/],
  ["S a b c", 1, /without an arrow/],
  ["S a\nCount:\nT", 3, /"T" heads no rule/],
  ["T a\nS a\nStart:\nS", 3, /"Start:" is no section/],
  ["S: a b", 1, /write "S -> X Y"/],
  ["S a\nT a\nCount:\nS\nT", 5, /names one start symbol/],
  ["S a\nCount:\nS\nS b", 4, /must come before "Count:"/],
  ['{"type": "string"}', undefined, /parseJsonSchema/],
  ["# nothing", undefined, /no rules/],
])("refuses %j with its line and cause", (text, at, cause) => {
  expect(() => parseGrammar(text, { file: "g.cfg" })).toThrow(
    expect.objectContaining({ code: "bad-grammar", file: "g.cfg", line: at, message: expect.stringMatching(cause) }),
  );
});

test.each([
  ["S -> x_i y_i", ["0 2"]],
  ["S -> (x_i y_i)+ | z", ["0 2"]],
  ["S -> x_i y_i*", ["0 1", "0 2", "3 4"]],
  ["S -> x_i+ y_i+", ["0 2", "0 3", "3 5"]],
  ["S -> y_i", ["1 2", "2 3", "4 5"]],
  ["S -> A_i y_i\nA_i -> x_i", ["0 2"]],
  ["S -> A y_i\nA -> x_i", ["0 2", "3 5"]],
  ["S -> y_r_i ^x_i", ["2 0"]],
])("indices in %j", async (grammar, pairs) => {
  expect(pairsOf(await query(line(["x_1", "y_i_1", "y_2", "x_i", "y_1"]), grammar))).toEqual(pairs);
});

test.each(["grammar.cfg", "rules/alias", "calls+", "a* b", "(a|b)"])("%j is not read as a head", (text) => {
  expect(() => parseGrammar(text)).toThrow(/is no rule/);
});
