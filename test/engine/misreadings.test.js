// Each warning, and that its advice gives the answer that was meant.
import { expect, test } from "vitest";
import { query } from "../../src/index.js";
import { line } from "../support/graphs.js";
import { pairsOf } from "../support/oracle.js";

const NESTED = line("aabb");
const RDF = "@prefix : <urn:x:> .\n:n :p :m . :m :q :k .\n";

async function run([graph, text, options]) {
  const warnings = [];
  const result = await query(graph, text, { ...options, onWarning: (warning) => warnings.push(warning) });
  return { pairs: pairsOf(result).join(", "), warnings };
}

/** The graph, the text, a warning that it gives, what differs once the advice is followed, and the answer then. */
const CASES = [
  ["0 1 (\n1 2 e\n2 3 )\n", "S -> ( S ) | e", /write "\(", in quotes/, { text: 'S -> "(" S ")" | e' }, "0 3, 1 2"],
  ["0 1 (_1\n1 2 )_1\n", "S -> (_i )_i", /write "\(_i"/, { text: 'S -> "(_i" ")_i"' }, "0 2"],
  ["0 1 a\n1 2 eps\n", "S -> a eps", /write "eps"/, { text: 'S -> a "eps"' }, "0 2"],
  ["0 1 c++\n1 2 c\n", "S -> c++", /write "c\+\+"/, { text: 'S -> "c++"' }, "0 1"],
  ["0 1 a\n1 2 c#\n", "S -> a c#", /write "c#"/, { text: 'S -> a "c#"' }, "0 2"],
  ["0 1 a/b\n", "%extended\na/b", /write "a\/b"/, { text: '%extended\n"a/b"' }, "0 1"],
  [NESTED, "Top -> a S b\nS -> a b", /^line 1: "S" was taken.*"Top".*start option/, { start: "Top" }, "0 4"],
  [NESTED, "A -> a\nB -> ^A b?", /^line 2: "A" was taken.*"B"/, { start: "A" }, "0 1, 1 2"],
  [
    "0 1 gep_0\n1 2 vgep\n2 3 back_1\n7 8 gep_1\n8 9 back_1\n",
    "S -> gep_i back_i\ngep_1 -> gep_0 vgep",
    /^line 2: .*write "gep_i=1" for "gep_1" throughout, after a first line "%extended"/,
    { text: "%extended\nS -> gep_i back_i\ngep_i=1 -> gep_0 vgep" },
    "0 3, 7 9",
  ],
  [
    "0 1 store_1\n1 2 load_1\n5 6 store_next\n6 7 load_next\n",
    "S -> store_i load_i",
    /"store_next".*"FROM TO store_i next"/,
    { graph: "0 1 store_1\n1 2 load_1\n5 6 store_i next\n6 7 load_i next\n" },
    "0 2, 5 7",
  ],
  [NESTED, "S -> a (b+eps)", /no union; write "x \| y"/, { text: "S -> a (b|eps)" }, "0 1, 1 2, 1 3"],
  [NESTED, "S -> a + b", /no union/, { text: "S -> a+ b" }, "0 3, 1 3"],
  ["0 1 n\n1 2 e\n", "n n e", /headEdges option/, { headEdges: true }, "0 1, 0 2"],
  [NESTED, "S -> a . b", /parted by spaces alone, and "\." is any edge/, { text: "S -> a b" }, "1 3"],
  [NESTED, "S -> a a ∪ b b", /a union is written "x \| y"/, { text: "S -> a a | b b" }, "0 2, 2 4"],
  [NESTED, "S -> a.S.b | a.b", /not by "\.": write "a S b"/, { text: "S -> a S b | a b" }, "0 4, 1 3"],
  [NESTED, 'S ::= "a" [ S ] "b"', /ISO EBNF.*"\(x\)\?"/, { text: 'S ::= "a" (S)? "b"' }, "0 4, 1 3"],
  [RDF, "S -> :p/:q", /%extended/, { text: "%extended\nS -> :p/:q" }, "urn:x:n urn:x:k"],
  [NESTED, "S -> !b{2}", /%extended/, { text: "%extended\nS -> !b{2}" }, "0 2"],
  [NESTED, "%extended\n!aa", /"aa" matches no edge/, { text: "%extended\n!a" }, "2 3, 3 4"],
  ["0 1 x_i q\n", "%extended\nx_i=z", /no edge of "x_i" has the index "z"/, { text: "%extended\nx_i=q" }, "0 1"],
  [NESTED, "S -> a abar", /write "\^a"/, { text: "S -> a ^a" }, "0 0, 1 1"],
  [
    "0 1 o_1\n1 2 c_1\n",
    "Start:\nV\nProductions:\nV -> o_i d_i;",
    /"d_i" matches no edge/,
    { text: "V -> o_i c_i" },
    "0 2",
  ],
];

test.each(CASES)("%j under %j", async (graph, text, warning, change, expected) => {
  expect((await run([graph, text])).warnings).toContainEqual(expect.stringMatching(warning));
  const { graph: newGraph = graph, text: newText = text, ...options } = change;
  expect(await run([newGraph, newText, options])).toEqual({ pairs: expected, warnings: [] });
});

test.each([
  ["0 1 (\n1 2 )\n", 'S -> ("(" S ")")*'],
  ["0 1 store_1\n1 2 store_next\n2 3 store_r_1\n", "S -> store_i | store_next"],
  [NESTED, "S -> ^T\nT -> a+ b"],
  [NESTED, "S -> a\nT -> b\nCount:\nS"],
  [NESTED, "S -> A_1 A_2\nA_1 -> a\nA_2 -> b"],
])("%j under %j gives no warning", async (graph, text) => {
  expect((await run([graph, text])).warnings).toEqual([]);
});
