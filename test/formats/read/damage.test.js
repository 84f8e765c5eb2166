// Whatever is done to a text, reading it gives a result or a typed error.
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeGrammar } from "../../../src/formats/read/grammar-text.js";
import { parseGrammar, printGrammar, query } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";
import { edgesIn, outcomeOf, padded, repeated, withoutLoader } from "../support.js";

const SCRAPS = [
  ..."\"'\\,;|\t \n\r#%/[]{}<>()^*?&.:_-0\0\f\u00a0\ufeff\u2028é",
  '""',
  "\r\n",
  "->",
  "--",
  "=",
  "_i",
  " 5",
  "null",
  "1e999",
  ..."!=",
  "{99}",
];
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom("", ...SCRAPS)), { minLength: 1, maxLength: 4 });

function damaged(text, changes) {
  let result = text;
  for (const [place, length, scrap] of changes) {
    const at = place % (result.length + 1);
    result = result.slice(0, at) + scrap + result.slice(at + Math.max(0, length - 3));
  }
  return result;
}

const GRAPHS = {
  "edges.txt": '# c\n0 1 a\n1 2 b_i 3\n"x y" 2 a\n%1 /z a\n',
  "edges.tsv": "ann\tbob\ta\nbob\t7\tb_i 3\n7\t007\ta\t1\n",
  "edges.csv": 'Title here\nfrom,to,label,w\nann,"b,""c""",a,1\n"7", 8 ,b,\n8,"\'=x",a,"p\nq"\n',
  "plain.csv": 'from;label;to\n1;a;"2"\n"x y";b;3 \n4;a;5\n',
  "quoted.txt": "'x' 'a' 'y z'\n'O'Neil' 'b_i' '7' 3\n",
  "quoted.csv": "'x','a','y,z'\n'it''s','b','7'\n",
  "edges.dot":
    'strict digraph G { edge [label=a]; 0 -> {1 "x" + "y"} /* c */\n subgraph s { 1:p -> <b> [label="b--1"] } }',
  "bare.dot": '0->1[label="a--1"]\n1->2[label="b--1"]\n',
  "edges.graphml":
    '<graphml><key id="k" attr.name="label"><default>a</default></key><graph edgedefault="undirected"><node id="0"/><edge source="0" target="1"><data key="k">b</data></edge></graph></graphml>',
  "a.facts": "x\ty\ny\tz\n",
  "a.mtx": "%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n3 1\n",
  "b.mtx": '%%MatrixMarket matrix array real symmetric\n%cfpq1 vertex 1 "x"\n2 2\n1\n0\n2.5\n',
  "edges.json": '{"edges":[[0,"a",12345678901234567],{"from":"x","to":1,"data":{"label":"b"}}]}',
  "edges.jsonl": '{"from":0,"to":1,"label":"a"}\n[1,"b",2]\n',
  "edges.ttl": '@prefix : <http://x/> .\n:s :a [ :b "x"@en ], ( 1 <y> ) .\n',
  "edges.rdf":
    '<!DOCTYPE r [<!ENTITY x "&#104;ttp://x/">]><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="&x;"><T r:ID="s"><a>1</a></T></r:RDF>',
};
const grammar = "S -> a b";

test.each(Object.entries(GRAPHS))("damaged %s has one outcome, with the loader or without", async (file, text) => {
  expect(
    (await edgesIn(text, { file, grammar, columns: file === "a.facts" ? "from,to" : undefined })).length,
  ).toBeGreaterThan(0);
  await fc.assert(
    fc.asyncProperty(edits, fc.boolean(), async (changes, isInFolder) => {
      const content = padded(damaged(text, changes));
      const attempt = () =>
        outcomeOf(() => edgesIn(isInFolder ? { files: { [file]: content } } : content, { file, grammar }));
      expect(await attempt()).toEqual(await withoutLoader(attempt));
    }),
    runs(120),
  );
});

test("damaged bytes, packed or not, give a result or a typed error", () =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(Buffer.from, gzipSync, (text) => Buffer.from(`\ufeff${text}`, "utf16le")),
      fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }),
      async (encode, changes) => {
        for (const [text, parse] of [
          [GRAPHS["edges.csv"], edgesIn],
          ["S → a é\n", decodeGrammar],
        ]) {
          const bytes = encode(text);
          for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
          expect(await outcomeOf(() => parse(bytes))).toBeDefined();
        }
      },
    ),
    runs(100),
  ));

test.each([
  "S -> (a | ^b_i S c_i)* 'x y'? <http://x/#a> # c\nT ::= ^(S a)+\n  | $\n",
  "Production:\nS\tA b\nA\nA a\nInsert:\nS,A\nCount:\nS\n",
])("a damaged grammar gives a typed error, or one that can be queried (%#)", (text) =>
  fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const outcome = await outcomeOf(() => query("0 1 a\n1 0 b_1", damaged(text, changes), { backend: "js" }));
      if (typeof outcome === "string") expect(outcome).toMatch(/^bad-grammar: /);
      else expect(outcome.count).toBeLessThanOrEqual(4);
    }),
    runs(300),
  ),
);

test.each([
  "PREFIX x: <http://x/>\nS -> !(a|^x:p)/.{2,5} [T] & A - b_i=1 | [!T]; A -> (a{3,} | B_i=1)\nB_i=2 -> b_i\n%start S",
  "%extended\nSELECT ?x ?y WHERE { ?x ^a/(b_1|!a)* ?y . }",
  "Start:\n V\nTerminal:\n a b\nProductions:\n V -> b_j V b_j | ( a ) * ;\n b_1 -> a b_0;",
  "s t\na b\ns -> a.(t+eps)*\nt -> b s?",
  "% start T\nT -> 'a' N/P \\\n 'b' [0.5]\nN/P -> | \"a\"",
  "start: S\n[box S]\nstart: 0\nfinal: 0, 1\n0 --b_i--> p_i\np_i --S--> 1\n",
  '<a pair> ::= "a" <a pair> | <b>\n<b> ::= "b_1"',
])("a damaged text in another notation gives a typed error, or a grammar that prints as its equal (%#)", (text) =>
  fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const options = { backend: "js", sets: { T: [0] }, onWarning() {} };
      const pairsUnder = async (grammar) => [...(await query("0 1 a\n1 0 b_1", grammar, options))];
      const outcome = await outcomeOf(() => pairsUnder(damaged(text, changes)));
      if (typeof outcome === "string") expect(outcome).toMatch(/^bad-grammar: |^bad-option: .* is not given/);
      else expect(await pairsUnder(printGrammar(parseGrammar(damaged(text, changes))))).toEqual(outcome);
    }),
    runs(200),
  ),
);

test.each([
  ["characters", " ".repeat(2 ** 24 + 1), /^limit: .* characters/],
  ["symbols", `S -> ${"a ".repeat(2 ** 20)}`, /^limit: .* symbols/],
  ["a symbol's length", `S -> ${"a".repeat(2 ** 23)}`, /^limit: line 1: a symbol/],
  ["a quote's length", `S -> "${"a".repeat(2 ** 23)}"`, /line 1: a quote is not closed within/],
  ["nesting", `S -> ${"(".repeat(99999)}`, /line 1: groups nest more than 200 deep/],
])("a grammar past the limit on %s is refused", async (_, text, message) => {
  expect(await outcomeOf(() => parseGrammar(text))).toMatch(message);
});

test("nested mirrors cancel", () => {
  expect(printGrammar(parseGrammar("S -> ^(a ^(b c)* S)"))).toBe("S -> ^S (b c)* ^a\n");
});

test("10,000 bracket kinds match only their own", async () => {
  const rules = repeated(10000, (kind) => `S -> open${kind} S? close${kind}\n`);
  const edges = repeated(10000, (kind) => `u${kind} hub open${kind}\nhub v${kind} close${kind}\n`);
  expect((await query(edges, rules)).count).toBe(10000);
});

test("a rule of 40 optional symbols joins each vertex of their path to those after it", async () => {
  const result = await query(
    repeated(40, (at) => `${at} ${at + 1} a${at}\n`),
    `S ->${repeated(40, (at) => ` a${at}?`)}`,
  );
  expect(result.count).toBe((41 * 42) / 2);
});

test("Epsilon is a terminal, and gets a warning", async () => {
  const warnings = [];
  await query("0 1 a", "S -> a | Epsilon", { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('the empty word is written "epsilon"')]);
});
