import { describe, expect, test } from "vitest";
import { parseGrammar, printGrammar, query } from "../../src/index.js";
import { line } from "../support/graphs.js";
import { pairsOf } from "../support/oracle.js";

const NESTED = line("aabb");
const svf = (start, productions) => `Start:  \n   ${start}\nTerminal:\n   a b\nProductions:\n   ${productions}`;
const FIELDS = "0 1 alloc\n2 3 load_1\n3 0 assign\n1 4 store_1\n1 5 store_2\n4 6 alloc\n5 7 alloc\n";
const BOXES = `start: PT
[box PT]
start: 0
final: 1
0 --assign--> 0
0 --alloc--> 1
0 --load_i--> p_i
p_i --PT--> q_i
q_i --store_i--> 0
`;

describe("other tools' grammars mean what they do there, without a warning, and print as ours", () => {
  test.each([
    ["SVF's rules over lines", svf("T", "T -> a M\n b;M -> ( a b ) ? ;"), NESTED, "0 4, 1 3"],
    ["SVF's heads with edges", svf("V", "V -> copy copy;\ncopy -> vgep;"), "0 1 vgep\n1 2 copy\n", "0 2"],
    ["SVF's variables", svf("V", "V -> o_j V c_j | o_k c_k;"), "0 1 o_1\n1 2 c_1\n1 3 c_2\n", "0 2"],
    [
      "SVF's fixed indices",
      svf("V", "V -> gep_i back_i;\ngep_1 -> gep_0 vgep | gep_0 gep_1;"),
      "9 0 gep 0\n0 1 gep_0\n1 2 vgep\n2 3 back_1\n2 4 back_2\n7 8 gep_2\n8 6 back_2\n",
      "0 3, 7 6, 9 3",
    ],
    ["SVF's kinds without an index", svf("V", "V -> o_i c_i;"), "0 1 o\n1 2 c_0\n1 3 c_1\n", "0 2"],
    ["CFPQ_Data's first variable", "top S\na b\nS -> a b\ntop -> a S b", NESTED, "0 4"],
    ["CFPQ_Data's dots and plus", "s\na b\ns -> a.(s+eps).b", NESTED, "0 4, 1 3"],
    ["CFPQ_Data's rules without arrows", "S\na b\nS a S b\nS a b", NESTED, "0 4, 1 3"],
    ["NLTK's start", "% start Top\nS -> 'a' 'b'\nTop -> 'a' S 'b'", NESTED, "0 4"],
    [
      "NLTK's names and weights",
      "%start T^S\nT^S -> 'a' \\\n N/P 'b' [1.0]\nN/P -> \"a\" 'b' [.5] | [0.5]",
      NESTED,
      "0 4, 1 3",
    ],
    ["a start line before our own rules", "%start Top\nS -> a\nTop -> S+ 'b'", NESTED, "0 3, 1 3"],
    ["FLPQ_Data's rules", "start: Top\nMid -> a b\nTop -> a Mid b\n", NESTED, "0 4"],
    [
      "FLPQ_Data's boxes",
      "[box S]\nstart: 0\nfinal: 1, 2\n0 --a--> 1\n1 --b--> 2\n1 --a--> 9",
      NESTED,
      "0 1, 1 2, 1 3",
    ],
    ["FLPQ_Data's indexed states", BOXES, FIELDS, "0 1, 2 6, 3 1, 4 6, 5 7"],
    ["BNF's names", '<a  pair> ::= "a" <a pair> "b"\n  | <the core>\n<the core> ::= "a" "b"', NESTED, "0 4, 1 3"],
    ["a head's edges", "%head-edges\nn -> n e", "0 1 n\n1 2 e\n7 8 e\n", "0 1, 0 2"],
  ])("%s", async (_, text, graph, expected) => {
    const warnings = [];
    const result = await query(graph, text, { onWarning: (warning) => warnings.push(warning) });
    expect([pairsOf(result).join(", "), warnings]).toEqual([expected, []]);
    expect(pairsOf(await query(graph, printGrammar(parseGrammar(text)))).join(", ")).toBe(expected);
  });
});

test("the extension .re makes two words a sequence, and the format option overrides it", () => {
  expect(printGrammar(parseGrammar("knows likes", { file: "q.re" }))).toBe("%extended\nS -> knows likes\n");
  expect(printGrammar(parseGrammar("knows likes", { file: "q.re", grammarFormat: "plain" }))).toBe("knows -> likes\n");
});

test("NLTK starts at the first head", () => {
  expect(parseGrammar("T -> S\nS -> 'a'", { grammarFormat: "nltk" }).start).toBe("T");
});

test("BNF's start symbol may be given without its brackets", () => {
  expect(parseGrammar("<a b> ::= <c d>\n<c d> ::= x", { start: "c d" }).start).toBe("<c d>");
});

test("the headEdges option also applies to a parsed grammar, to indexed heads, and to exact labels only", async () => {
  const grammar = parseGrammar("S -> A_i c_i | e_r\nA_i -> x_i\ne_r -> x_i");
  const graph = "0 1 A_1\n1 2 c_1\n1 3 c_2\n4 5 e\n6 7 S\n";
  expect(pairsOf(await query(graph, grammar, { headEdges: true }))).toEqual(["0 2", "6 7"]);
});

test.each([
  ["PREFIX a b", "PREFIX -> a b\n"],
  ["S a\n% start S", "S -> a\n% -> start S\n"],
  ["S\na b\nS a b", "S -> epsilon\na -> b\nS -> a b\n"],
  ["S = x", "S -> = x\n"],
  ["S ::= <a S b>", "S -> <a S b>\n"],
])("%j is still a plain grammar", (text, printed) => {
  const grammar = parseGrammar(text);
  expect(printGrammar(grammar)).toBe(printed);
  expect(grammar.source.isExtended).toBe(false);
});

test.each([
  ["p(x,y) :- e(x,y).", 1, /Datalog.*"p -> p e"/],
  ["// reach\n.decl e(x: number, y: number)\n.input e", 2, /Datalog/],
  ['(* pairs *)\nS = "a", [S], "b";', 2, /ISO EBNF.*"S -> a b\? c\*"/],
  ["// x -> y\np(x,y) :- e(x,y).", 2, /Datalog/],
  ["p(x,y)\n  :- e(x,y).", 1, /Datalog/],
  ['S =\n  "a", "b";', 1, /ISO EBNF/],
  ['s\n  : "a" s | "b"\n  ;', 1, /Yacc/],
  ["S = a S b / c", 1, /ABNF/],
  ["%%\ns : A s B | ;", 2, /Yacc/],
  ["S => a S b", 1, /the arrow of a rule is "->"/],
  [svf("V", "V -> a b\nW -> a;"), 7, /put ";"/],
  [svf("V", "V -> a_i b_j b_j a_i;"), 6, /two variables/],
  [svf("V", "V -> a;\nW -> <b_1;"), 7, /cannot name a kind/],
  [svf("W", "V -> a;"), 2, /"W" heads no rule/],
  ["[box S]\n0 --a--> 1", 1, /no start state/],
  ["[box S]\nstart: 0\n0 -a-> 1", 3, /"0 --a--> 1"/],
  ["% start\nS -> a", 1, /takes one name/],
])("%j is refused with its notation's name or our spelling", (text, line, message) => {
  expect(() => parseGrammar(text)).toThrow(
    expect.objectContaining({ code: "bad-grammar", line, message: expect.stringMatching(message) }),
  );
});
