// Files as other programs write them.
import { MultiGraph } from "graphology";
import { describe, expect, test } from "vitest";
import { edgesIn, faultIn, padded, read } from "../support.js";

const grammar = "S -> knows | call_i";
const ONE = ["ann|knows|bob"];
const json = JSON.stringify;

const bothWays = (text) => [text, padded(text)];

test.each([
  ["a source beside subject and object", "source,subject,predicate,object\nwiki,ann,knows,bob"],
  ["a source beside start and end", "start,end,type,source\nann,bob,knows,wiki"],
  ["KGTK", "id\tnode1\trelation\tnode2\tsource\n1\tann\tknows\tbob\twiki"],
  ["names and ids in any order", "source_name,source_id,target_id,target_name,label\nAnn,ann,bob,Bob,knows"],
  ["SPARQL's results", "?s\t?p\t?o\nann\tknows\tbob"],
  ["a knowledge graph's triples", "head,relation,tail\nann,knows,bob"],
  ["pandas", ",u,v,label\n0,ann,bob,knows"],
  ["Neo4j's import", "a:START_ID(P),label,b:END_ID(P),:TYPE\nann,friend,bob,knows"],
  ["Neo4j's CSV", '"_id","_labels","name","_start","_end","_type"\n"ann",":P","Ann",,,\n,,,"ann","bob","knows"'],
  [
    "Neo4j's JSON",
    [
      { type: "node", id: "ann", labels: ["P"] },
      {
        type: "relationship",
        label: "knows",
        properties: { from: 1, to: 2 },
        start: { id: "ann" },
        end: { id: "bob" },
      },
    ]
      .map((record) => json(record))
      .join("\n"),
  ],
  ["a property called label", json([{ start: "ann", end: "bob", type: "knows", properties: { label: "friend" } }])],
  [
    "Cytoscape's elements",
    json({ elements: [{ data: { id: "ann" } }, { data: { source: "ann", target: "bob", label: "knows" } }] }),
  ],
  ["NetworkX's edges", json([["ann", "bob", { label: "knows" }]])],
  ["an attribute called @id", json([{ from: "ann", to: "bob", label: "knows", data: { "@id": "e" } }])],
  ["a sheet's values", '[["to", "from", "label"], ["bob", "ann", "knows"]]'],
  ["Markdown", "| from | to | label |\n|:---|---|---|\n| ann | bob | knows |"],
  ["CFPQ_Data's quotes", "'ann' 'knows' 'bob'"],
  ["single quotes in CSV", "from,to,label\n'ann', 'bob','knows'"],
  ["single quotes around a header too", "'from'\t'to'\t'label'\n'ann'\t'bob'\t'knows'"],
  ["sqlite3", "from  to   label\n----  ---  -----\nann   bob  knows"],
  ["psql", " from | to  | label\n------+-----+------\n ann  | bob | knows\n(1 row)"],
  ["an edge that is commented out", "#bob ann knows\nann bob knows"],
  ["a comment that names the columns", "#from to label\nann bob knows"],
])("reads %s", async (_, text) => {
  for (const input of bothWays(text))
    expect(await read(input, { grammar })).toMatchObject({ lines: ONE, warnings: [] });
});

test.each([
  ["from,to,source,target,label\n1,2,ann,bob,knows", ONE, /^line 1: .*"source" to "target".*"from=from,to=to"/],
  [json([{ from: 1, to: 2, source: "ann", target: "bob", label: "knows" }]), ONE, /"source" to "target"/],
  ["from,to,label,start,end\nann,bob,knows,1,2", ONE, /"from=start,to=end"/],
  ["from,to,label,type\nann,bob,old,knows", ["ann|old|bob"], /the grammar names those of "type"/],
  [":START_ID(A),:END_ID(B),:TYPE\n1,1,knows", ["1|knows|1"], /separate id spaces/],
  ["1.23457E+19,2,knows", ["1.23457E+19|knows|2"], /^line 1: a spreadsheet seems to have rounded/],
  ["1,2.0,knows\n2,3.0,knows", ["1|knows|2.0", "2|knows|3.0"], /^line 1: names are text/],
  ["# target source label\nann bob knows", ONE, /^line 1: .* is read as a comment, so each edge runs from left/],
  ["ann,bob,knows\n#tag,cat,knows", ONE, /^line 2: "#tag,cat,knows" is read as a comment/],
  ["0,knows,1\n1,knows,2 # new", ["0|knows|1", "1|knows|2 # new"], /^line 2: "2 # new" is read as one name/],
  [json([{ from: "ann", to: "bob", label: "" }]), ["ann||bob"], /position 0 has an empty "label"/],
  ["0 a 1\n0 call_i 5 1\n0 call_i 6 1", ["0|a|1", "0|call_i|5|1", "0|call_i|6|1"], /^line 2: .*from,label,index,to/],
])("warns once that %j may mean something else", async (text, lines, warning) => {
  for (const input of bothWays(text))
    expect(await read(input, { grammar })).toMatchObject({ lines, warnings: [expect.stringMatching(warning)] });
});

test("the columns option settles each of those doubts", async () => {
  const table = "from,to,source,target,label\nann,bob,1,2,knows";
  expect(await read(table, { columns: "from=from,to=to" })).toMatchObject({ lines: ONE, warnings: [] });
  expect(await read("0 call_i 5 1", { columns: "from,label,index,to" })).toMatchObject({
    lines: ["0|call_i|1|5"],
    warnings: [],
  });
  expect(await faultIn(table, { columns: "index=site" })).toMatch(/no header has the names/);
});

test.each([
  ["0 1 {'label': 'a', 'weight': 0.5}", /write_edgelist\(G, path, data=\["label"\]\)/],
  ["0,1,{'label': 'a'}", /Python dictionaries are not read/],
  ["from,to,label\nann,bob,knows\nann,,", /line 3: the "to" field is empty/],
  [Buffer.from("Zo\xeb,Jos\xc3\xa9,knows", "latin1"), /line 1: the file is only partly UTF-8/],
  ["0 1 call_i #note", /line 1: .* give a comment a line of its own/],
])("refuses %j with a cure", async (text, message) => expect(await faultIn(text, { grammar })).toMatch(message));

test.each([
  [",source,target,label,index\n0,0,1,call_i,5.0"],
  [[[0, "call_i 5", 1]]],
  [json([{ from: 0, to: 1, label: "call_i 05", index: "" }])],
])("index 5 may be written as in %j", async (input) => expect(await edgesIn(input)).toEqual(["0|call_i|1|5"]));

test("an apostrophe is part of a name in a table that quotes every name, as R's does", async () => {
  expect(await edgesIn(`"'90s","90s","knows"`, { grammar })).toEqual(["'90s|knows|90s"]);
});

test("single quotes go only where every name has them", async () => {
  for (const text of bothWays(`'O'Neil' 'knows' 'a "b", c'\n'#7' 'knows' 'x'`))
    expect(await edgesIn(text, { grammar })).toEqual(["#7|knows|x", `O'Neil|knows|a "b", c`]);
  expect(await edgesIn("'a' knows 'b'", { grammar })).toEqual(["'a'|knows|'b'"]);
});

test("a vertex may be called PAR1, and a code page may look like UTF-8 by chance", async () => {
  expect(await edgesIn(Buffer.from("PAR1,\x84Gru\xdf\x93,knows", "latin1"), { grammar })).toEqual([
    "PAR1|knows|„Gruß“",
  ]);
});

test("edges whose ends are named, and which have no label, take the file's name", async () => {
  const options = { grammar, file: "knows.csv", columns: "from=p,to=q" };
  for (const text of ["p,q\nAnn Lee,Bob Ray", "p,q,year\nAnn Lee,Bob Ray,1999", json([{ p: "Ann Lee", q: "Bob Ray" }])])
    expect(await read(text, options)).toMatchObject({ lines: ["Ann Lee|knows|Bob Ray"], warnings: [] });
  expect(await faultIn("caller,callee\nAnn Lee,Bob Ray", { grammar })).toMatch(/names no label column/);
});

test("a table of RDF terms with no dots is no Turtle", async () => {
  expect(await edgesIn('<a>\t<knows>\t"x"\n<a>\t<knows>\t<b>', { grammar })).toEqual([
    "<a>|<knows>|<b>",
    "<a>|<knows>|x",
  ]);
});

test.each([
  ["go.obo", "format-version: 1.2\n", /this syntax of OWL is not read/],
  ["g.net", "*vertices 3\n", /Pajek are not read/],
  ["g.gml.gz", "graph [\n", /GML and Pajek/],
  ["g", Buffer.from("PAR1\x15\0"), /a Parquet file; .*duckdb -csv/],
  ["g", Buffer.from("ARROW1\0\0"), /an Arrow file; .*to_csv/],
  ["g", Buffer.from([255, 255, 255, 255, 8, 0, 0, 0]), /an Arrow stream/],
  ["g", Buffer.from("SQLite format 3\0"), /an SQLite database; .*sqlite3 -csv/],
  ["g", { files: { _SUCCESS: "", "part-0.parquet": "" } }, /part-0.parquet is a Parquet file/],
  ["g.tar", Buffer.from(`${"a.csv".padEnd(257, "\0")}ustar\0`), /a tar archive/],
])("names the format of %s", async (file, content, message) =>
  expect(await faultIn(content, { file })).toMatch(message),
);

test("an edge goes both ways wherever the file says so", async () => {
  const edge = { source: "x", target: "y", label: "a" };
  for (const document of [
    { directed: false, elements: { edges: [{ data: edge }] } },
    { graph: { edges: [{ ...edge, directed: false }] } },
  ])
    expect(await edgesIn(json(document))).toEqual(["x|a|y", "y|a|x"]);
  expect(await edgesIn(json({ directed: false, edges: [{ ...edge, directed: true }] }))).toEqual(["x|a|y"]);
});

test("a graphology edge's attributes never stand for its ends", async () => {
  const graph = new MultiGraph();
  graph.mergeDirectedEdge("ann", "bob", { subject: "x", object: "y", from: 1, to: 2, label: "knows" });
  expect(await read(graph)).toMatchObject({ lines: ONE, warnings: [] });
});

describe("in a folder", () => {
  test.each([
    ["Soufflé's index may be text", { "call.facts": "x\ty\tmain\n  \n" }, ["x|call|y|main"]],
    ["a file that the grammar walks keeps its name", { "knows.csv": "from,to,type\nann,bob,close" }, ONE],
    ["any other takes its type column", { "edges.csv": "from,to,type\nann,bob,knows" }, ONE],
    [
      "SciPy's integers may be unsigned",
      { "a.mtx": "%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 1\n1 2 1" },
      ["1|a|2"],
    ],
  ])("%s", async (_, files, lines) =>
    expect(await read({ files }, { grammar })).toMatchObject({ lines, warnings: [] }),
  );

  test.each([
    ["people.csv", "id,name\nann,Ann"],
    ["people.csv", "personId:ID(P),name,:LABEL\nann,Ann,P"],
    ["store.facts", "x\ty\tz"],
    ["grammar.txt", grammar],
  ])("%s with %j has no edges", async (name, text) => {
    expect(await read({ files: { "knows.csv": "ann,bob", [name]: text } }, { grammar })).toMatchObject({
      lines: ONE,
      warnings: [`left out, as not files of edges: ${name}`],
    });
  });
});
