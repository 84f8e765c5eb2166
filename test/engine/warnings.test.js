import { expect, test } from "vitest";
import { query } from "../../src/index.js";
import { cfpq, folderWith } from "../support/cli.js";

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

test("a head that is also quoted as a label gets no warning", async () => {
  expect(await warningsOf('a -> a a | "a"')).toEqual([]);
});

test("a terminal that names a vertex points to the order of the columns", async () => {
  expect(await warningsOf("S -> a", [[0, 1, "a"]])).toEqual([expect.stringMatching(/order of the graph's columns/)]);
});

test("the library names its options, and the command line its flags", async () => {
  await expect(query("x y z", "S -> a")).rejects.toThrow('give columns: "from,to,label" or');
  const folder = folderWith({ graph: "x y z", grammar: "S -> a", "graph.dot": "digraph G {\n  x -> y;\n}" });
  const faultOf = (graph, ...flags) => cfpq(folder, ["query", graph, "grammar", ...flags]).stderr;
  expect(faultOf("graph")).toContain("give --columns from,to,label or --columns from,label,to");
  expect(faultOf("graph", "--delimiter", "ab")).toContain("--delimiter takes");
  expect(faultOf("graph.dot")).toContain("DOT and GML are not read");
});
