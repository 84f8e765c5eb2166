import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readGraphContent } from "../../../src/formats/read/files.js";
import { readGraph } from "../../../src/node.js";
import { folderWith } from "../../support/cli.js";
import { edgesIn, faultIn, linesOf, read, repeated } from "../support.js";

const mtx = (kind, body) => `%%MatrixMarket matrix ${kind}\n% a remark\n${body}`;

test("each file of a folder is a label, and a list of nodes is none", async () => {
  const folder = folderWith({
    "a.csv": "From,To\n0,1\n",
    "b.facts": '#x y\t"q"\nsource\ttarget\n',
    "c.mtx": mtx("coordinate pattern general", "%%GraphBLAS type bool\n3 3 1\n0 2\n"),
    "call_i.txt.gz": gzipSync("1 2 7\n"),
    "e.jsonl": '{"from":2,"to":3}\n',
    "empty.csv": "",
    "nodes.csv": "id,name\n9,nine\n",
    "Var.facts": "x y\nz\n",
    "README.md": "About these files",
    ".hidden": "\0",
    "plot.png": "\0",
    "old/a.csv": "8,8",
  });
  const warnings = [];
  const lines = linesOf(await readGraph(folder, { onWarning: (message) => warnings.push(message) }));
  expect(lines).toEqual(['#x y|b|"q"', "0|a|1", "0|c|2", "1|call_i|2|7", "2|e|3", "source|b|target"]);
  expect(warnings).toEqual([`${folder}: left out, as not files of edges: Var.facts, old/, plot.png`]);
  expect(await edgesIn(await readGraphContent(folder))).toEqual(lines);
});

test("a file called node is a label if the grammar walks it", async () => {
  const files = { "a.csv": "0,1", "node.csv": "1,2" };
  expect(await edgesIn({ files }, { grammar: "S -> a node" })).toEqual(["0|a|1", "1|node|2"]);
  expect(await read({ files }, { grammar: "S -> a" })).toMatchObject({ lines: ["0|a|1"], warnings: [] });
});

test.each([
  ["x,y\n0,1", 2, /read as an edge/],
  ["child,parent\nann,bob", 2, /read as an edge/],
  ["start end", 1, /read as an edge/],
  ["start end\nann bob", 1, /read as a header/],
])("a doubtful first row gets a warning in %j", async (text, count, warning) => {
  const { lines, warnings } = await read({ files: { "a.csv": text } });
  expect([lines.length, warnings]).toEqual([count, [expect.stringMatching(warning)]]);
});

test("a row that starts with a quoted line break is not one column", async () => {
  expect(await edgesIn({ files: { "a.tsv": '"\n#"\t0\n' } })).toEqual(["\n#|a|0"]);
});

test("vertices may be coordinates", async () => {
  expect(await edgesIn({ files: { "a.txt": "1,2 3,4\n" } })).toEqual(["1,2|a|3,4"]);
});

test("a fault names the file inside the folder", async () => {
  expect(await faultIn({ files: { "a.csv": "0,1\n2\n" } }, { file: "in" })).toMatch(
    /^bad-graph: in\/a.csv:2: expected/,
  );
  expect(await faultIn({ files: { "x.png": "" } })).toMatch(/holds no file of edges.*only x.png/);
});

describe("MatrixMarket", () => {
  const file = "m.mtx";

  test.each([
    ["coordinate pattern general", "2 2 2\n0 1\n2 02\n", ["0|m|1", "2|m|2"]],
    ["coordinate pattern symmetric", "2 2 2\n2 1\n2 2\n", ["1|m|2", "2|m|1", "2|m|2"]],
    ["coordinate real general", "2 2 2\n1 2 1e-3\n2 1 0.0\n", ["1|m|2"]],
    ["coordinate complex hermitian", "2 2 1\n2 1 0 1\n", ["1|m|2", "2|m|1"]],
    [
      "coordinate real general",
      "3 3 5\n1 1 -Inf\n1 2 nan\n2 1 1.0D+00\n2 2 .0d0\n3 3 1.0-400\n",
      ["1|m|1", "1|m|2", "2|m|1", "3|m|3"],
    ],
    ["array integer general", "2 2\n0\n5\n0\n0\n", ["2|m|1"]],
    ["array real skew-symmetric", "3 3\n0\n1\n0\n", ["1|m|3", "3|m|1"]],
    ["coordinate pattern general", "99999999999 99999999999 1\n99999999999 1\n", ["99999999999|m|1"]],
  ])("%s keeps ids as written", async (kind, body, lines) => {
    expect(await edgesIn(mtx(kind, body), { file })).toEqual(lines);
    expect(await edgesIn({ files: { [file]: mtx(kind, body) } })).toEqual(lines);
  });

  test("a stray mark after the banner gets a warning", async () => {
    expect(await read(mtx("coordinate pattern general$", "2 2 1\n1 2"), { file })).toMatchObject({
      lines: ["1|m|2"],
      warnings: ['m.mtx:1: "$" after the banner is ignored'],
    });
  });

  test.each([
    ["2 2 2\n1 2\n", /m.mtx:3: the size line promises 2 entries, but the file has 1/],
    [`2 2 999\n${repeated(500, () => "1 2\n")}3 1\n`, /m.mtx:504: the entry lies outside/],
    ["2 2 1\n1 x\n", /m.mtx:4: expected "ROW COLUMN"/],
    ["", /ends before the matrix's size/],
  ])("refuses a damaged file (%#)", async (body, message) => {
    expect(await faultIn(mtx("coordinate pattern general", body), { file })).toMatch(message);
  });
});
