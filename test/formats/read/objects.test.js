import { MultiGraph } from "graphology";
import { matrix, sparse } from "mathjs";
import { expect, test } from "vitest";
import { parseGraph, query } from "../../../src/index.js";
import { edgesIn, faultIn } from "../support.js";

const TWO = ["0|a|1", "1|b|2"];
const OBJECTS = [
  { source: 0, target: 1, label: "a", weight: 2 },
  { To: "2", From: "1", type: "b" },
];
const json = (value) => JSON.stringify(value, null, 1);
const lines = (values) => values.map((value) => JSON.stringify(value)).join("\r\n");

function network() {
  const graph = new MultiGraph();
  graph.mergeDirectedEdge(0, 1, { label: "a", source: "a survey" });
  graph.mergeDirectedEdge(1, 2, { label: "b" });
  return graph;
}

test.each([
  ["JSON arrays", '[[0, "a", 1], [1, "b", 2]]'],
  ["JSON arrays with the label last", '[[0, 1, "a"], [1, 2, "b"]]'],
  ["JSON objects", json(OBJECTS)],
  ["d3's JSON", JSON.stringify({ nodes: [{ id: 7 }], links: OBJECTS })],
  ["Cytoscape's JSON", json({ elements: { edges: OBJECTS.map((data) => ({ data })) } })],
  ["graphology's JSON", json(network().export())],
  ["JSON Lines of objects", lines(OBJECTS)],
  ["JSON Lines of arrays", '[0,"a",1]\n\n[1,"b",2]\n'],
  ["objects", OBJECTS],
  ["a graphology graph", network()],
  [
    "typed arrays",
    { from: Uint8Array.of(0, 1), to: BigInt64Array.of(1n, 2n), label: Int32Array.of(1, 0), labelNames: ["b", "a"] },
  ],
  ["plain arrays", { from: [0, 1], to: [1, 2], label: ["a", "b"] }],
  ["mathjs matrices", { matrices: { a: sparse([[0, 1]]), b: matrix().set([1, 2], 5) } }],
  ["rows", { matrices: { a: [[false, true]], b: [[], Uint8Array.of(0, 0, 1)] } }],
])("reads %s", async (_, input) => expect(await edgesIn(input)).toEqual(TWO));

test("an undirected edge goes both ways", async () => {
  const graph = new MultiGraph();
  graph.mergeUndirectedEdge("x", "y", { how: "a" });
  for (const input of [
    graph,
    json(graph.export()),
    json({ directed: false, edges: [{ from: "x", to: "y", how: "a" }] }),
  ])
    expect(await edgesIn(input, { columns: "label=how" })).toEqual(["x|a|y", "y|a|x"]);
});

test("JSON's long numbers keep every digit", async () => {
  const text = '[[18446744073709551616, "a\\" 12345678901234567", 18446744073709551617]]';
  expect(await edgesIn(text)).toEqual(['18446744073709551616|a" 12345678901234567|18446744073709551617']);
});

test("a fault after a long number is found at its own line", async () => {
  expect(await faultIn('[[12345678901234567,"a",12345678901234567]\n[0,"a",1]]')).toMatch(/line 2: not valid JSON/);
});

test("typed arrays may carry indices", async () => {
  expect(await edgesIn({ from: [-1], to: [2 ** 40], label: "call_i", index: [3] })).toEqual([`-1|call_i|${2 ** 40}|3`]);
});

test("a label matches whether its accents are composed or not", async () => {
  expect((await query([[0, "père".normalize("NFD"), 1]], "S -> père")).count).toBe(1);
});

test("vertices have numbers", async () => {
  const graph = await parseGraph([["x", "a", 7]]);
  expect([[...graph.numbersOf([7n, "x"])], graph.namesOf([1, 0])]).toEqual([
    [1, 0],
    ["7", "x"],
  ]);
  expect(() => graph.numbersOf(["07"])).toThrow(/no vertex "07"/);
  expect(() => graph.namesOf([2])).toThrow(/has the number 2/);
  for (const call of [() => graph.numbersOf("x"), () => graph.numbersOf([null]), () => graph.namesOf()])
    expect(call).toThrow(expect.objectContaining({ code: "bad-option" }));
});

test.each([
  [null, /a graph must be/],
  [Uint32Array.of(0, 1, 2), /a graph must be/],
  [sparse([[1]]), /a matrix needs a label/],
  [[[0, "a"]], /position 0 has 2 items/],
  [
    [
      [0, "a", 1],
      [2 ** 60, "a", 1],
    ],
    /position 1 .* as text or a bigint/,
  ],
  [[["\ud800", "a", 1]], /half of a character/],
  [[{ from: 0, to: 1, w: 2 }], /columns: "label=KEY"/],
  [{ from: [0], to: [], label: "a" }, /one length, but to is not/],
  [{ from: [0.5], to: [1], label: "a" }, /from\[0\] is 0.5/],
  [{ from: [0], to: [1], label: [1], labelNames: ["a"] }, /no position in labelNames/],
  ['[\n[0,"a",1]\n[1,"a",2]]', /line 3: not valid JSON/],
  ['[0,"a",1]\n[1,null,2]', /line 2: .* "label" that is not text/],
  ['{"@context": {}}', /JSON-LD is not read/],
])("refuses what is no graph (%#)", async (input, message) => expect(await faultIn(input)).toMatch(message));
