import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cfpq, folderWith, root } from "../support/cli.js";

const flat = { properties: { a: { type: "string" }, b: { type: "null" } } };
const nested = { properties: { a: flat, b: flat }, required: ["a", "b"] };
const tree = { properties: { children: { items: { $ref: "#" } } } };
const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\r\n`).join("");

test("census counts files, folders, lines and gzip", () => {
  const folder = folderWith({
    "one.schema": Buffer.from(`\ufeff${JSON.stringify(flat)}`, "utf16le"),
    "all/deep/tree.json.gz": gzipSync(JSON.stringify(tree)),
    "all/many.jsonl.gz": gzipSync(lines({ set: "named", name: "n", schema: nested }, flat)),
    "all/README.md": "not a schema",
  });
  const { status, stdout } = cfpq(folder, ["census", "one.schema", "all", "--json"]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    schemas: 4,
    failed: 0,
    classes: { "strictly-linear": 2, linear: 3, regular: 3 },
    features: { "nested-value": 2, "unbounded-array": 1, "recursive-ref": 1, "any-value": 0 },
    sets: { files: { schemas: 1 }, all: { schemas: 2 }, named: { schemas: 1 } },
  });
  expect(cfpq(folder, ["census", "all"]).stdout).toMatch(/^3 schemas.*^strictly-linear +1 +33\.3%$/ms);
});

test("a damaged line or file is named, and hides no other", () => {
  const folder = folderWith({
    "a.jsonl": `${lines(flat)}\n{"type": \n${lines({ type: 5 }, tree)}`,
    "cut.json.gz": gzipSync(JSON.stringify(tree)).subarray(0, 30),
  });
  const { status, stdout, stderr } = cfpq(folder, ["census", "."]);
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^2 schemas, and 3 that failed/)]);
  expect(stderr).toMatch(/a\.jsonl:3: not valid JSON.*a\.jsonl:4: at #: "type".*cut\.json\.gz: the gzip/s);
  const each = cfpq(folder, ["census", "a.jsonl", "--each"])
    .stdout.trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(each.map(({ name, error }) => [name, error !== undefined])).toEqual([
    ["a.jsonl:1", false],
    ["a.jsonl:3", true],
    ["a.jsonl:4", true],
    ["a.jsonl:5", false],
  ]);
});

test("nothing to count is bad input", () => {
  const folder = folderWith({ "empty/notes.txt": "", "bad.json": "{" });
  for (const path of ["missing", "empty", "bad.json"])
    expect(cfpq(folder, ["census", path])).toMatchObject({ status: 2, stdout: "" });
});

test("a schema stands in for a grammar file", () => {
  const folder = folderWith({
    "tokens.txt": "0 { 1\n1 a: 2\n2 'red' 3\n2 null 3\n3 , 4\n4 b: 5\n5 integer 6\n3 } 7\n6 } 8\n",
    "schema.json": JSON.stringify({
      properties: { a: { const: "red" }, b: { type: "integer" } },
      required: ["a", "b"],
    }),
  });
  expect(cfpq(folder, ["query", "tokens.txt", "schema.json"])).toEqual({ status: 0, stdout: "0\t8\n", stderr: "" });
});

test("the shortest document that a token graph allows", () => {
  const files = ["examples/json-schema/graph.txt", "examples/json-schema/schema.json"];
  const { edges } = JSON.parse(cfpq(root, ["path", ...files, "0", "end", "--shortest", "--json"]).stdout);
  expect(edges.map(([, label]) => label).join(" ")).toBe("{ sizes: [ integer ] }");
});
