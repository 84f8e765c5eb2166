import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import * as cfpq from "../../src/index.js";
import * as node from "../../src/node.js";
import { all } from "../batch/support.js";
import { root } from "../support/cli.js";
import { line } from "../support/graphs.js";

const [graph, grammar] = [line("a"), "S -> (a S ^a)*"];
const example = (name) => join(root, "examples/taint", name);

/** Every call that takes options. */
const calls = {
  Engine: (options) => new cfpq.Engine(options),
  "engine.query": (options) => new cfpq.Engine().query(graph, grammar, options),
  "engine.explain": (options) => new cfpq.Engine().explain(graph, grammar, options),
  query: (options) => cfpq.query(graph, grammar, options),
  explain: (options) => cfpq.explain(graph, grammar, options),
  queryEach: (options) => cfpq.queryEach([graph], grammar, options),
  batch: (options) => all(cfpq.batch([], options)),
  findPath: (options) => cfpq.findPath(graph, grammar, 0, 0, options),
  findPaths: (options) => all(cfpq.findPaths(graph, grammar, options)),
  toSarif: (options) => cfpq.toSarif([], options),
  "result.paths": async (options) => all((await cfpq.query(graph, grammar)).paths(options)),
  findForest: (options) => cfpq.findForest(graph, grammar, options),
  findSubgraph: (options) => cfpq.findSubgraph(graph, grammar, options),
  refine: (options) => cfpq.refine(graph, [grammar, grammar], options),
  buildIndex: (options) => cfpq.buildIndex(graph, grammar, options),
  openIndex: async (options) => cfpq.openIndex(await (await cfpq.buildIndex(graph, grammar)).save(), options),
  "result.path": async (options) => (await cfpq.query(graph, grammar)).path(0, 0, options),
  "result.distances": async (options) => (await cfpq.query(graph, grammar)).distances(options),
  "forest.paths": async (options) => (await cfpq.findForest(graph, grammar)).paths(options),
  bidirectedIndex: (options) => cfpq.bidirectedIndex(graph, grammar, options),
  reduceToDyck: (options) => cfpq.reduceToDyck(graph, grammar, options),
  parseGraph: (options) => cfpq.parseGraph(graph, options),
  parseGrammar: (options) => cfpq.parseGrammar(grammar, options),
  parseJsonSchema: (options) => cfpq.parseJsonSchema(true, options),
  "node.batch": (options) => all(node.batch([], options)),
  readGraph: (options) => node.readGraph(example("graph.txt"), options),
  readGrammar: (options) => node.readGrammar(example("grammar.cfg"), options),
};

/** The message of the `bad-option` error that `act` must throw. */
async function refusalOf(act) {
  const error = await (async () => act())().then(
    () => expect.fail("it was accepted"),
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(cfpq.CfpqError);
  expect(error.code).toBe("bad-option");
  return error.message;
}

test("these are all the exports", () => {
  const withoutOptions = ["CfpqError", "normalForm", "printGrammar"];
  expect([...Object.keys(cfpq), ...Object.keys(node)].sort()).toEqual(
    [...Object.keys(calls).filter((name) => !name.includes(".")), "batch", ...withoutOptions].sort(),
  );
});

describe.each(Object.entries(calls))("%s", (_, call) => {
  const optionNames = async () =>
    (await refusalOf(() => call({ zzzzzzzz: undefined }))).split("; it has ")[1].split(", ");

  test("takes its own options, unset, and names the nearest to a misspelt one", async () => {
    const names = await optionNames();
    await call(Object.fromEntries(names.map((name) => [name, undefined])));
    for (const name of names)
      expect(await refusalOf(() => call({ [`${name}x`]: 1 }))).toContain(`"${name}x"; the nearest is "${name}"`);
  });

  test("refuses a wrong value for each", async () => {
    for (const name of await optionNames())
      for (const value of [null, { key: 1 }, Symbol("s"), Object.assign(Object.create(null), { key: 1 })])
        expect(await refusalOf(() => call({ [name]: value }))).toMatch(new RegExp(`^${name} must be .+, not .`));
  });

  test("refuses options that are no plain object", async () => {
    for (const options of [null, "wasm", 1, [], new Map(), AbortSignal.abort(), Promise.resolve({})])
      expect(await refusalOf(() => call(options))).toMatch(/^the options of .+ must be an object, not ./);
  });
});

test.each([
  ["query", { backend: "cuda" }, 'backend must be one of auto, js, wasm, webgpu, not "cuda"'],
  ["query", { threads: 0 }, "threads must be a whole number from 1 up, not 0"],
  ["query", { threads: 2n }, "threads must be a whole number from 1 up, not 2n"],
  ["query", { memoryLimit: "1G" }, 'memoryLimit must be a positive number of bytes, not "1G"'],
  ["query", { memoryLimit: Number.NaN }, "memoryLimit must be a positive number of bytes, not NaN"],
  ["query", { signal: new AbortController() }, /an AbortController's signal, not an AbortController$/],
  ["query", { onWarning: false }, "onWarning must be a function, not false"],
  ["query", { countOnly: true }, /^query has no option "countOnly"/],
  ["query", { constructor: 1 }, /^query has no option "constructor"/],
  ["query", { format: "json" }, /"format"; give it to parseGraph/],
  ["Engine", { device: Promise.resolve() }, /^device must be a GPUDevice.*a Promise; await it first$/],
  ["Engine", { start: "S" }, 'an Engine has no option "start"; give it to each query'],
  ["batch", { workers: 2 }, /import batch from "cfpq\/node"$/],
  ["parseGraph", { grammar }, /^grammar must be what parseGrammar returned/],
  ["parseGraph", { header: "false" }, 'header must be true or false, not "false"'],
])("%s explains what is wrong with %o", async (name, options, message) => {
  expect(await refusalOf(() => calls[name](options))).toMatch(message);
});

test("inherited options count, and an engine keeps the options that it was made with", async () => {
  const options = Object.create({ backend: "js" });
  const engine = new cfpq.Engine(options);
  options.backend = "cuda";
  expect((await engine.query(graph, grammar, { backend: undefined })).backend).toBe("js");
});

test("a file is a path or a file: URL", async () => {
  const url = pathToFileURL(example("graph.txt"));
  expect([...(await node.readGraph(url)).edges()]).toEqual([...(await calls.readGraph()).edges()]);
  for (const read of [node.readGraph, node.readGrammar])
    for (const file of [undefined, 0, new URL("data:,")]) expect(await refusalOf(() => read(file))).toMatch(/a path/);
});

test("a result is asked about vertices only", async () => {
  const result = await cfpq.query(graph, grammar);
  for (const ask of [
    () => result.has([0, 0]),
    () => result.has(0),
    () => result.row(null),
    () => result.hasEach("0", "0"),
  ])
    await refusalOf(ask);
  expect([result.has(0n, "0"), result.has("nobody", 0)]).toEqual([true, false]);
});

test("only a parsed grammar can be printed", async () => {
  expect(await refusalOf(() => cfpq.printGrammar(grammar))).toMatch(/what parseGrammar returned/);
});
