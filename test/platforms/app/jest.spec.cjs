// Run by Jest with no configuration, where there is no import() and the globals are of another realm.
const { expect, test } = require("@jest/globals");
const { gzipSync } = require("node:zlib");
const { CfpqError, Engine, findPath, query } = require("cfpq");
const { batch, readGraph } = require("cfpq/node");

const GRAMMAR = "S -> a S? b";

test("queries, and the parts that load on demand", async () => {
  const graph = await readGraph("graph.txt");
  expect([...(await query(graph, GRAMMAR))]).toEqual([["x", "z"]]);
  expect((await findPath(graph, GRAMMAR, "x", "z")).length).toBe(2);
  const engine = new Engine({ worker: true });
  expect((await engine.query(graph, GRAMMAR)).count).toBe(1);
  await engine.close();
});

test.each([
  ["Turtle", "@prefix : <urn:x:> .\n:x :a :y .", 'S -> "urn:x:a"'],
  ["CSV", 'from,label,to\n"x, y",a,z\n', "S -> a"],
  ["gzip", gzipSync("x a y\n"), "S -> a"],
  ["an ArrayBuffer", new TextEncoder().encode("x a y\n").buffer, "S -> a"],
])("reads %s", async (_, graph, grammar) => {
  expect((await query(graph, grammar)).count).toBe(1);
});

test("faults are typed", async () => {
  await expect(readGraph("missing.txt")).rejects.toBeInstanceOf(CfpqError);
  await expect(query("x a y", "S -> a", { backend: "webgpu" })).rejects.toThrow("npm install webgpu");
});

test("batches", async () => {
  const counts = [];
  for await (const { count } of batch([{ id: 1, graph: "x a y\ny b z", grammar: GRAMMAR }])) counts.push(count);
  expect(counts).toEqual([1]);
});
