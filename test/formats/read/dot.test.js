import { instance } from "@viz-js/viz";
import fc from "fast-check";
import { expect, test } from "vitest";
import { query } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";
import { edgesIn, faultIn, read, repeated } from "../support.js";

const file = "g.dot";

const vertex = fc.constantFrom("a", '"a"', "b:p", "c:p:n", "1", "-2.5", '"x y"', '"x" + " y"', "<h>", '"q\\"r"', "é");
const attributes = fc.constantFrom(
  "",
  "[]",
  "[label=a]",
  '[color=red, label="b"]',
  "[label=a; weight=2][label=<c>]",
  '[label="d\\\ne" key=1]',
  "[key=1]",
  '[label=""]',
);
const between = fc.constantFrom(" ", ";", "\n", " /* a -> c */ ", " // b -> c\n", "\n# 1\n");
const { statements } = fc.letrec((tie) => ({
  subgraph: fc
    .tuple(fc.constantFrom("", "subgraph", "SubGraph s", 'subgraph "t"'), tie("statements"))
    .map(([head, body]) => `${head} {${body}}`),
  operand: fc.oneof(
    { maxDepth: 2 },
    vertex,
    fc.tuple(vertex, vertex).map((list) => list.join(", ")),
    tie("subgraph"),
  ),
  statement: fc.oneof(
    fc
      .tuple(fc.array(tie("operand"), { minLength: 1, maxLength: 3 }), attributes)
      .map(([ends, list]) => ends.join(" -> ") + list),
    fc.constantFrom("edge [label=f]", "EDGE [label=g]", "node [label=n]", "graph [label=n]", "label=n"),
  ),
  statements: fc.array(fc.tuple(tie("statement"), between), { maxLength: 4 }).map((parts) => parts.flat().join("")),
}));

test("any graph has the vertices and edges that Graphviz finds in it", async () => {
  const viz = await instance();
  await fc.assert(
    fc.asyncProperty(fc.boolean(), fc.boolean(), statements, async (isStrict, isDirected, written) => {
      // Graphviz drops an edge with a key from a strict graph that already joins its ends.
      const body = (isDirected ? written : written.replaceAll("->", "--")).replaceAll(
        "key=",
        isStrict ? "id=" : "key=",
      );
      const text = `${isStrict ? "strict " : ""}${isDirected ? "digraph" : "graph"} {${body}}`;
      const { objects = [], edges = [], _subgraph_cnt } = JSON.parse(viz.renderString(text, { format: "dot_json" }));
      const expected = edges.flatMap(({ tail, head, label }) =>
        (isDirected
          ? [[tail, head]]
          : [
              [tail, head],
              [head, tail],
            ]
        ).map(([from, to]) => `${objects[from].name}|${label || "g"}|${objects[to].name}`),
      );
      const { lines, graph } = await read(text, { file: "g.dot", keepVertices: true });
      expect(new Set(lines)).toEqual(new Set(expected));
      expect(graph.vertexCount).toBe(objects.length - _subgraph_cnt);
    }),
    runs(150),
  );
});

test("every name has a spelling", () => {
  const quoted = (name) => `"${name.replace(/\\+(?=["\r\n]|$)/g, "$&$&").replaceAll('"', '\\"')}"`;
  const name = fc.string({ unit: fc.constantFrom(...'\\"\n\r <>#/*+;aé😀'), maxLength: 6 });
  return fc.assert(
    fc.asyncProperty(name, name, name, name, async (from, label, to, index) => {
      const text = `digraph { ${quoted(from)} -> ${quoted(to)} [label=${quoted(`x${label}`)} index=${quoted(`y${index}`)}] }`;
      expect([...(await read(text)).graph.edges()]).toEqual([[from, `x${label}`, to, `y${index}`]]);
    }),
    runs(300),
  );
});

test.each([
  ["with no first line", '0->1[label="a"]\n1--2[label=b];', ["0|a|1", "1|b|2", "2|b|1"]],
  ["after comments", '// c\n/* d\n*/ digraph "G" {0->1[label=a]};', ["0|a|1"]],
  [
    "as SVF writes it",
    'digraph "G" {\n\tlabel="G";\n\tNode0x1f [shape=record,label="{a|{<s0>b}}"];\n\tNode0x1f:s0 -> Node0x2[color=red,label="Gep_1"];\n}',
    ["Node0x1f|Gep_1|Node0x2|1"],
  ],
  [
    "with each form of index",
    'digraph{0->1[label="op--07"] 1->2[label="op_i 7"] 2->3[label=op,index=7]}',
    ["0|op--07|1|7", "1|op_i|2|7", "2|op|3|7"],
  ],
  ["with a label under another name", "digraph{0->1[type=a]}", ["0|a|1"]],
  ["with other backslashes as they stand", 'digraph{"a\\\\b"->"a\\b"[label="\\n"]}', ["a\\\\b|\\n|a\\b"]],
])("DOT is known by its content %s", async (_, text, lines) =>
  expect(await read(text)).toMatchObject({ lines, warnings: [] }),
);

test("a table stays one, whatever its labels and its extension", async () => {
  expect(await edgesIn("a -> b\nb -> c", { grammar: 'S -> "->"' })).toEqual(["a|->|b", "b|->|c"]);
  expect(await edgesIn("0 1 a", { file })).toEqual(["0|a|1"]);
});

test("op--1 is matched by its stem, and as it is written", async () => {
  const text = '0->1[label="op--1"]\n1->2[label="cp--1"]\n1->3[label="cp--2"]\n';
  expect([...(await query(text, "S -> op_i cp_i"))]).toEqual([["0", "2"]]);
  expect([...(await query(text, "S -> op--1 cp--2"))]).toEqual([["0", "3"]]);
});

test.each([
  ["digraph {\nstart -> 0\n0 -> 1 [label=a] }", ["0|a|1"], /^g.dot:2: .*UCFS.*give "0" with the from option/],
  ["digraph { start -> 0 -> 1 }", ["0|g|1", "start|g|0"], /take the file's name, "g"/],
  ["digraph { 0 -> 1 [color=red] }", ["0|g|1"], /"label=NAME".*this edge has "color"/],
  ["strict digraph { 0 -> 1 [label=a]\n0 -> 1 [label=b] }", ["0|b|1"], /^g.dot:2: .*remove "strict"/],
  ["digraph { 0 -> 1 [label=a] }\ndigraph { 1 -> 2 [label=a] }", ["0|a|1", "1|a|2"], /^g.dot:2: .*several graphs/],
])("%j gets a warning", async (text, lines, warning) =>
  expect(await read(text, { file })).toMatchObject({ lines, warnings: [expect.stringMatching(warning)] }),
);

test("the columns option says where the label is", async () => {
  const text = "digraph { 0 -> 1 [color=red] }";
  expect(await read(text, { columns: "label=color" })).toMatchObject({ lines: ["0|red|1"], warnings: [] });
  expect(await read(text, { file, columns: "from,to" })).toMatchObject({ lines: ["0|g|1"], warnings: [] });
  expect(await faultIn(text)).toMatch(/^bad-graph: line 1: the edge has no label/);
});

test.each([
  ["digraph {\n0 -> 1", /g.dot:2: .*expected "}", but the file ends/],
  ['digraph {\n0 -> "1\n}', /g.dot:2: .*a quote is never closed/],
  ["digraph {\n/* 0", /g.dot:2: .*a comment is never closed/],
  ["digraph { <a<b> }", /a "<" is never closed/],
  ["digraph { 0 -- 1 }", /a digraph's edges are written "->"/],
  ["digraph { a.b -> c }", /"a.b" cannot be read; put a name in double quotes/],
  ["digraph { a-1 -> c }", /"a-1" cannot be read/],
  ["digraph { a -> node }", /not "node"; put a keyword in double quotes/],
  ["digraph { a -> b [label=op--1] }", /double quotes/],
  ["digraph { }\na -> b", /g.dot:2: .*statements follow/],
  [`digraph ${"{".repeat(9999)}`, /^limit: g.dot:1: subgraphs nest/],
  [`digraph { {${repeated(20000, (at) => `${at} `)}} -> {${repeated(20000, (at) => `${at} `)}} }`, /^limit: .* edges/],
])("a fault is named (%#)", async (text, message) => expect(await faultIn(text, { file })).toMatch(message));
