import { expect, test } from "vitest";
import { parseGraph, query } from "../../src/index.js";
import { cfpq, folderWith } from "../support/cli.js";
import { line } from "../support/graphs.js";

async function warningsOf(grammar, graph = "0 a 1\n1 b 2") {
  const warnings = [];
  await query(graph, grammar, { onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

test.each([
  ["S -> a [S] b", /optional part/],
  ["S -> a {b}", /repetition/],
  ["S -> a b ;", /semicolon/],
  ["S -> a, b", /spaces alone/],
  ["S -> a/^a", /spaces alone/],
  ["S -> a b //b", /comment/],
  ['S -> a | ""', /empty word/],
  ["S -> eps", /"S" leads to no label/],
  ["a -> a a | b", /"a" heads a rule.*quote it/],
  ["a b", /"a" heads a rule/],
])("%j gets a warning that names the cure", async (grammar, cure) => {
  expect(await warningsOf(grammar)).toEqual([expect.stringMatching(cure)]);
});

test.each([
  [["knows", "Knows"], "S -> knows", /"knows" does not match the edges labelled "Knows"/],
  [["a", " a"], "S -> a", /labelled " a"/],
  [["a", "a;"], "S -> a", /labelled "a;"/],
  [["père", "père".normalize("NFD")], "S -> père", /spelt otherwise/],
  [["load_i"], "S -> load_i_r load_i", /matches any index; write "load_r_i"/],
  [["a"], "S -> A_r | A\nA -> a", /walked backwards by "\^A"/],
  [["a"], "S -> a_i", /the edges labelled "a" have no index/],
  [["a"], "S -> ‘a’", /quotes must be straight/],
  [["a"], "S -> a^-1", /walked backwards by "\^x"/],
  [["a"], 'S -> "TER:a"', /needs no mark/],
])("labels %j get a warning under %j", async (labels, grammar, warning) => {
  expect(await warningsOf(grammar, line(labels))).toEqual([expect.stringMatching(warning)]);
});

test.each([
  [["a", "A"], "S -> a"],
  [["knows", "Knows"], "S -> knows | Knows"],
  [["knows", "Knows", "b"], "S -> b"],
  [["name", "name:"], "S -> name"],
])("labels %j get none under %j", async (labels, grammar) =>
  expect(await warningsOf(grammar, line(labels))).toEqual([]),
);

test("a head that is also quoted as a label gets no warning", async () => {
  expect(await warningsOf('a -> a a | "a"')).toEqual([]);
});

test("a terminal that names a vertex points to the order of the columns", async () => {
  expect(await warningsOf("S -> a", await parseGraph([[0, 1, "a"]]))).toEqual([
    expect.stringMatching(/order of the graph's columns/),
  ]);
});

test("the library names its options, and the command line its flags", async () => {
  await expect(query("x y z", "S -> a")).rejects.toThrow('give columns: "from,to,label" or');
  const folder = folderWith({ graph: "x y z", grammar: "S -> a", "graph.dot": "digraph G {\n  x -> y;\n}" });
  const faultOf = (graph, ...flags) => cfpq(folder, ["query", graph, "grammar", ...flags]).stderr;
  expect(faultOf("graph")).toContain("give --columns from,to,label or --columns from,label,to");
  expect(faultOf("graph", "--delimiter", "ab")).toContain("--delimiter takes");
  expect(faultOf("graph.dot")).toContain("or --columns from,to if that is meant");
});
