import { DataFactory } from "n3";
import { describe, expect, test } from "vitest";
import { parseGraph, query } from "../../../src/index.js";
import { edgesIn, faultIn } from "../support.js";

const { namedNode, literal, blankNode } = DataFactory;
const pairsOf = async (...given) => [...(await query(...given))].map((pair) => pair.join(" ")).sort();

describe("the label column of rows", () => {
  const LAST = [
    ["a", "b", "dep"],
    ["b", "c", "dep"],
  ];
  const CHAIN = ["a b", "a c", "b c"];

  async function* oneArrayRefilled() {
    const row = [];
    for (const items of LAST) yield Object.assign(row, items);
  }

  test.each([
    ["last", () => LAST],
    ["first", () => LAST.map(([from, to, label]) => [label, from, to])],
    ["in the middle", () => LAST.map(([from, to, label]) => [from, label, to])],
    ["last in a stream that refills one array", oneArrayRefilled],
  ])("is found when it is %s", async (_, rows) => expect(await pairsOf(rows(), "S -> dep+")).toEqual(CHAIN));

  test("may be followed by an index", async () => {
    const rows = [
      [0, 1, "op_i", 5],
      [1, 2, "cp_i", 5],
      [1, 3, "cp_i", 6],
    ];
    expect(await pairsOf(rows, "S -> op_i cp_i")).toEqual(["0 2"]);
  });

  test("is the middle one if the grammar walks that in any row", async () =>
    expect(await pairsOf([...LAST, ["x", "dep", "y"]], "S -> dep+")).toEqual(["x y"]));

  test("is the middle one if the grammar walks no column, or there is no grammar", async () => {
    expect(await pairsOf([[0, 1, "x"]], "S -> dep*")).toEqual(["0 0", "x x"]);
    expect(await edgesIn([[0, 1, "x"]])).toEqual(["0|1|x"]);
  });

  test("is the one that the columns option gives", async () =>
    expect(await pairsOf(LAST, "S -> dep+", { columns: "from,label,to" })).toEqual([]));

  test.each([0, 69_999])("is found in a long list whose only walked row is number %i", async (walked) => {
    const rows = Array.from({ length: 70_000 }, (_, at) => [at, at + 1, at === walked ? "dep" : "other"]);
    expect(await pairsOf(rows, "S -> dep")).toEqual([`${walked} ${walked + 1}`]);
  });

  test("does not move the position of a bad row", () =>
    expect(query([...LAST, ["c"]], "S -> dep")).rejects.toThrow("the edge at position 2 has 1 items"));
});

test("parallel arrays may hold strings", async () => {
  const arrays = { from: ["x", "7"], to: [7, "y"], label: ["op_i", "b"], index: ["05", null] };
  expect(await edgesIn(arrays)).toEqual(
    await edgesIn([
      ["x", "op_i", 7, 5],
      [7, "b", "y"],
    ]),
  );
  expect(await faultIn({ from: ["x"], to: [null], label: "a" })).toMatch("to[0] is null");
});

test("RDF/JS terms in rows and objects have the names that they have in quads", async () => {
  const terms = [blankNode("b"), namedNode("http://e/p"), literal("1", namedNode("http://e/int"))];
  const expected = await edgesIn([DataFactory.quad(...terms)]);
  const plain = terms.map(({ termType, value, datatype }) => ({ termType, value, datatype }));
  for (const [from, label, to] of [terms, plain])
    for (const input of [[[from, label, to]], [{ from, label, to }], { from: [from], label: [label], to: [to] }])
      expect(await edgesIn(input)).toEqual(expected);
});

test.each([
  [
    "pairs",
    [
      ["x", "y"],
      ["y", "z"],
    ],
  ],
  [
    "objects",
    [
      { source: "x", target: "y" },
      { source: "y", target: "z" },
    ],
  ],
  ["parallel arrays", { from: ["x", "y"], to: ["y", "z"] }],
  ["a table", "x y\ny z\n"],
  ["JSON", '[["x", "y"], ["y", "z"]]'],
  [
    "pairs among labelled edges",
    [
      ["x", "y"],
      ["y", "dep", "z"],
      ["z", "other", "w"],
    ],
  ],
])("%s take the label option", async (_, edges) =>
  expect(await pairsOf(edges, "S -> dep+", { label: "dep" })).toEqual(["x y", "x z", "y z"]),
);

test.each([[[["x", "y"]]], [[{ source: "x", target: "y" }]], [{ from: ["x"], to: ["y"] }]])(
  "%j without the label option is told of it",
  async (edges) => expect(await faultIn(edges)).toMatch("the label option"),
);

test("RDF/JS terms name vertices in options and in questions", async () => {
  const [ann, name] = [namedNode("http://e/ann"), literal("Ann", "en")];
  const graph = await parseGraph([DataFactory.quad(ann, namedNode("http://e/name"), name)]);
  const result = await query(graph, "S -> name", { from: ann, to: [name] });
  expect([result.has(ann, name), result.row(ann), result.column(name)]).toEqual([true, ['"Ann"@en'], [ann.value]]);
  const asked = [ann, name, "<http://e/ann>", literal("Ann"), "bob"];
  expect(asked.map((vertex) => graph.hasVertex(vertex))).toEqual([true, true, true, false, false]);
});
