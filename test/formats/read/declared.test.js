// Vertices that an input lists apart from its edges.
import { Graph } from "graphology";
import { matrix } from "mathjs";
import { describe, expect, test } from "vitest";
import { batch, parseGraph, query } from "../../../src/index.js";
import { outcomeOf } from "../support.js";

const json = JSON.stringify;
const mtx = (body) => ({ files: { "a.mtx": `%%MatrixMarket matrix coordinate pattern general\n${body}` } });
const withNodes = (name, text) => ({ files: { "a.csv": "0,1", [name]: text } });
const LINK = { source: 0, target: 1, label: "a" };
const NODE_LINK = json({ nodes: [{ id: 0 }, { id: 2 }], links: [LINK] });

function graphology() {
  const graph = new Graph();
  graph.mergeDirectedEdge(0, 1, { label: "a" });
  graph.addNode(2);
  return graph;
}

async function ask(graph, grammar, options) {
  const warnings = [];
  const result = await query(graph, grammar, { ...options, backend: "js", onWarning: (text) => warnings.push(text) });
  return { pairs: [...result].map((pair) => pair.join("")).sort(), warnings };
}

describe.each([
  ["a matrix that counts from 0", mtx("3 3 1\n0 1")],
  ["a shifted matrix", mtx("%cfpq1 shift 1\n3 3 1\n1 2")],
  ["a matrix with names", mtx(`${[0, 1, 2].map((at) => `%cfpq1 vertex ${at + 1} "${at}"\n`).join("")}3 3 1\n1 2`)],
  ["rows", { matrices: { a: [[0, 1, 0]] } }],
  ["mathjs", { matrices: { a: matrix([[0, 1, 0]], "sparse") } }],
  ["node-link JSON", NODE_LINK],
  ["JSON Graph", json({ graph: { nodes: { 2: {} }, edges: [LINK] } })],
  ["Cytoscape", json({ elements: [{ data: { id: 2 } }, { data: LINK }] })],
  ["graphology's JSON", json({ nodes: [{ key: 2 }], edges: [LINK] })],
  ["graphology", graphology()],
  ["Neo4j's JSON", `${json({ type: "node", id: 2 })}\n${json(LINK)}`],
  ["Neo4j's CSV", "_id,_labels,_start,_end,_type\n2,:P,,,\n,,0,1,a"],
  ["DOT", "digraph { 2; 0 -> 1 [label=a] }"],
  ["GraphML", '<graphml><graph><node id="2"/><edge source="0" target="1" label="a"/></graph></graphml>'],
  ["a list of nodes", withNodes("nodes.txt", "0\n1\n2\n")],
  ["a table of nodes", withNodes("nodes.csv", 'name,id\n"x, y",0\nz,2\n')],
  ["facts", withNodes("Node.facts", "2\n")],
])("in %s", (_, graph) => {
  test("they count only if they are kept, with a warning if that changes the answer", async () => {
    expect(await ask(graph, "S -> a*")).toEqual({
      pairs: ["00", "01", "11"],
      warnings: [expect.stringMatching(/such as "2".*--keep-vertices/)],
    });
    expect(await ask(graph, "S -> a*", { keepVertices: true })).toEqual({
      pairs: ["00", "01", "11", "22"],
      warnings: [],
    });
    expect(await ask(graph, "S -> a+")).toEqual({ pairs: ["01"], warnings: [] });
    expect(await ask(graph, "S -> a*", { from: 1 })).toEqual({ pairs: ["11"], warnings: [] });
  });
});

test.each([
  "S -> a* - eps",
  "S -> a* - a",
  "S -> a* - T\nT -> a? - U\nU -> a? - a+",
  "S -> a* & a+",
  "S -> [!Set] a?",
  "S -> [Set] a?",
  "S -> a{0,3}",
])("the warning comes exactly if the answer to %j would change", async (rules) => {
  const sets = rules.includes("Set") ? { Set: [0] } : undefined;
  const graph = withNodes("nodes.txt", "2");
  const [left, kept] = await Promise.all(
    [false, true].map((keepVertices) => ask(graph, `%extended\n${rules}`, { sets, keepVertices })),
  );
  expect(left.warnings).toHaveLength(kept.pairs.length - left.pairs.length);
});

test("a matrix counts from 1 unless an edge has the vertex 0", async () => {
  expect((await ask(mtx("3 2 1\n1 2"), "S -> a?", { keepVertices: true })).pairs).toEqual(["11", "12", "22", "33"]);
  expect((await ask(mtx("2 2 1\n1 2"), "S -> a?")).warnings).toEqual([]);
});

test("a matrix's size costs nothing unless it is kept", async () => {
  const graph = mtx("99999999999 99999999999 1\n1 2");
  expect((await ask(graph, "S -> a?")).warnings).toEqual([expect.stringContaining('such as "3"')]);
  expect(await outcomeOf(() => parseGraph(graph, { keepVertices: true }))).toMatch(/^limit/);
});

test("a parsed graph gives them to the query that asks, and stays as it was", async () => {
  const graph = await parseGraph(NODE_LINK);
  expect((await ask(graph, "S -> a*", { keepVertices: true, from: 2 })).pairs).toEqual(["22"]);
  expect(await outcomeOf(() => ask(graph, "S -> a*", { from: 2 }))).toMatch(/"2" is in no edge.*--keep-vertices/);
});

test("a job has the field", async () => {
  const jobs = [false, true].map((keepVertices) => ({ id: 1, graph: NODE_LINK, grammar: "S -> a*", keepVertices }));
  const counts = [];
  for await (const { count } of batch(jobs)) counts.push(count);
  expect(counts).toEqual([3, 4]);
});
