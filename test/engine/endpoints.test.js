import fc from "fast-check";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DemandSearch } from "../../src/algorithms/closure/demand-search.js";
import { JsBackend } from "../../src/backends/js/backend.js";
import { compile } from "../../src/compiler/compile.js";
import { emit } from "../../src/compiler/emit.js";
import { endpointsOf, narrow } from "../../src/engine/endpoints.js";
import { algorithms } from "../../src/engine/registry.js";
import { parseGrammar, parseGraph, query } from "../../src/index.js";
import { Monitor } from "../../src/support/monitor.js";
import { ladders, nestingGrammars } from "../paths/nesting.js";
import { boundaryGraphs, grammars, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { cfpq, folderWith } from "../support/cli.js";
import { line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";

const ends = fc.option(fc.oneof(fc.array(fc.nat(), { maxLength: 2 }), fc.array(fc.nat(), { size: "medium" })), {
  nil: undefined,
  freq: 3,
});

async function expectFiltered(edges, grammar, fromPicks, toPicks, options) {
  const [from, to] = [fromPicks, toPicks].map((picks) => picks?.map((pick) => String(edges[pick % edges.length][0])));
  const expected = oracle(edges, grammar).filter((pair) => {
    const [source, target] = pair.split(" ");
    return (!from || from.includes(source)) && (!to || to.includes(target));
  });
  const result = await query(edges, textOf(grammar), { from, to, ...options });
  expect(pairsOf(result)).toEqual(expected);
  expect(result.count).toBe(expected.length);
  const wanted = new Set(expected);
  for (const [source, , target] of edges) expect(result.has(source, target)).toBe(wanted.has(`${source} ${target}`));
}

describe("restricted answers are the filtered answers", () => {
  test.each(["js", "wasm"])("of any grammar on %s", async (backend) => {
    const check = (...drawn) => expectFiltered(...drawn.slice(0, 4), { backend, algorithm: "closure" });
    await fc.assert(fc.asyncProperty(smallGraphs, grammars, ends, ends, check), runs(150));
    await fc.assert(fc.asyncProperty(boundaryGraphs, grammars, ends, ends, check), runs(4));
  });

  test.each(["js", "wasm"])("where the search for needed rows is long, on %s", async (backend) => {
    const [run, finish] = ["run", "finish"].map((name) => vi.spyOn(DemandSearch.prototype, name));
    onTestFinished(() => vi.restoreAllMocks());
    async function check(edges, grammar, from, to, isWide) {
      run.mockReset().mockReturnValueOnce(false);
      if (isWide) finish.mockResolvedValue(false);
      else finish.mockReset();
      // Under a memory limit, the search is not put off.
      await expectFiltered(edges, grammar, from, to, { backend, algorithm: "closure", memoryLimit: 2 ** 28 });
    }
    await fc.assert(fc.asyncProperty(smallGraphs, grammars, ends, ends, fc.boolean(), check), runs(50));
    const one = fc.tuple(fc.nat());
    const fromOne = (edges, grammar, from, isWide) => check(edges, grammar, from, undefined, isWide);
    await fc.assert(fc.asyncProperty(ladders(16), nestingGrammars, one, fc.boolean(), fromOne), runs(200));
  });

  const dyck = { S: ["|", ["seq"], ["seq", "S", "S"], ["seq", "a", "S", "b"]] };
  const anbn = { S: ["|", ["seq", "a", "b"], ["seq", "a", "S", "b"]] };
  const bidirected = (edges) =>
    edges
      .filter(([, label]) => label !== "b")
      .flatMap((edge) => (edge[1] === "a" ? [edge, [edge[2], "b", edge[0]]] : [edge]));
  test.each(["auto", ...Object.keys(algorithms)])("of %s", async (algorithm) => {
    const graphs = smallGraphs
      .map((edges) => edges.filter(([from, , to]) => from < 6 && to < 6))
      .map((edges) => (algorithm === "bidirected" ? bidirected(edges) : edges));
    const grammar = algorithm === "linear" ? anbn : dyck;
    const check = (edges, from, to) => expectFiltered(edges, grammar, from, to, { algorithm });
    await fc.assert(fc.asyncProperty(graphs, ends, ends, check), runs(30));
  });
});

describe("the work follows what the vertices need", () => {
  test("the graph is cut down to what lies between them, across pages of the index", async () => {
    const graph = await parseGraph(line("a".repeat(20_000)));
    const grammar = parseGrammar("S -> a+");
    const sizeFor = (options) => narrow({ graph, grammar, ...endpointsOf(graph, options) }).problem.graph.vertexCount;
    expect(sizeFor({ from: 12_000 })).toBe(8001);
    expect(sizeFor({ to: 5000 })).toBe(5001);
    expect(sizeFor({ from: 12_000, to: 12_010 })).toBe(11);
    expect(sizeFor({ from: 5000 })).toBe(20_001);
  });

  const depth = 10;
  const tree = Array.from({ length: 2 ** (depth + 1) - 2 }, (_, at) => [at + 2, "parent", (at + 2) >> 1]);

  test("within one component, the search finds only the rows above the source", async () => {
    const graph = await parseGraph(tree);
    const program = compile({ graph, grammar: parseGrammar("S -> parent S? ^parent") });
    const { system, outputs } = emit(program, program.outputs);
    const search = new DemandSearch(system, outputs, endpointsOf(graph, { from: 2 ** depth }).sources);
    expect(search.run(Infinity)).toBe(true);
    expect(search.rowsOf(outputs[0]).length).toBeLessThanOrEqual(depth + 1);
  });

  test.each(["js", "wasm"])("a long chain of brackets needs no matrix of its pairs on %s", async (backend) => {
    const length = backend === "js" ? 4000 : 20_000;
    const options = { backend, algorithm: "closure", memoryLimit: 2 ** 24 };
    const graph = await parseGraph(line("ab".repeat(length)));
    for (const end of [{ from: 0 }, { to: 2 * length }])
      expect((await query(graph, "S -> S S | a S b | eps", { ...options, ...end })).count).toBe(length + 1);
  });

  test("two coprime cycles do not take a round for each pair", async () => {
    const graph = await parseGraph(twoCycles(1025, 1024));
    for (const [end, count] of [
      [{ from: 0 }, 1024],
      [{ to: 0 }, 1025],
    ]) {
      const result = await query(graph, "S -> a S b | a b", { ...end, algorithm: "closure" });
      expect(result.count).toBe(count);
      expect(result.rounds).toBeLessThan(1025 * 1024);
    }
  });

  test("a solve that outruns its budget starts again, with just the rows that a search finds", async () => {
    const solve = vi.spyOn(JsBackend.prototype, "solve");
    onTestFinished(() => solve.mockRestore());
    const options = { from: 0, backend: "js", algorithm: "closure" };
    expect((await query(line("ab".repeat(2000)), "S -> S S | a S b | eps", options)).count).toBe(2001);
    expect(solve.mock.settledResults.map(({ value }) => value.isFinished)).toEqual([false, true]);
  });

  test("a linear grammar solves only the rows that its opening edges reach", async () => {
    const solve = vi.spyOn(JsBackend.prototype, "solve");
    onTestFinished(() => solve.mockRestore());
    const options = { from: 2 ** depth, backend: "js", algorithm: "closure" };
    expect((await query(tree, "S -> parent S? ^parent", options)).count).toBe(2 ** depth);
    const [system] = solve.mock.calls[0];
    const demands = [...new Set(system.relations.flatMap(({ demand }) => demand ?? []))];
    const backend = new JsBackend();
    const { matrices: sets } = await backend.solve(system, demands, new Monitor());
    expect(await Promise.all(sets.map((set) => backend.count(set)))).toEqual([depth + 1]);
  });

  test("a chain inside a bracket takes a few rounds", async () => {
    const result = await query(line(`a${"ab".repeat(500)}b`), "S -> (a S b)*", { from: 0, algorithm: "closure" });
    expect(result.row(0)).toEqual(["0", "1002"]);
    expect(result.rounds).toBeLessThan(20);
  });
});

test("a name is one vertex, an empty list is none, and an unknown vertex is an error", async () => {
  const edges = [["ab", "x", "a"]];
  expect([...(await query(edges, "S -> x", { from: "ab" }))]).toEqual([["ab", "a"]]);
  expect((await query(edges, "S -> x", { to: [] })).count).toBe(0);
  await expect(query(edges, "S -> x", { to: ["b"] })).rejects.toMatchObject({ code: "unknown-vertex" });
  await expect(query(edges, "S -> x", { from: null })).rejects.toMatchObject({ code: "bad-option" });
});

test("an accented name is found in either spelling", async () => {
  const [composed, decomposed] = ["\u00e9", "e\u0301"];
  expect([...(await query([[composed, "a", 1]], "S -> a", { from: decomposed }))]).toEqual([[composed, "1"]]);
  expect([...(await query([[1, "a", decomposed]], "S -> a", { to: composed }))]).toEqual([["1", decomposed]]);
});

test("a vertex that is an IRI may be given with its prefix", () => {
  const folder = folderWith({ "g.ttl": "@prefix ex: <http://example.org/> .\nex:a ex:p ex:b .\n", q: "S -> ex:p" });
  expect(cfpq(folder, ["query", "g.ttl", "q", "--from", "ex:a", "--count"]).stdout).toBe("1\n");
  expect(cfpq(folder, ["path", "g.ttl", "q", "ex:a", "ex:b"]).status).toBe(0);
});

test("the flags repeat, and read files", () => {
  const folder = folderWith({ g: "0 a 1\n1 a 2\n2 a 3\n", q: "S -> a+", ends: '2\r\n\n2\r"3"\n', none: "\n" });
  const run = (...flags) => cfpq(folder, ["query", "g", "q", ...flags]);
  expect(run("--from", "0", "--from", "2", "--to-file", "ends").stdout).toBe("0\t2\n0\t3\n2\t3\n");
  expect(run("--from", "9")).toMatchObject({ status: 2, stderr: expect.stringContaining('"9" is in no edge') });
  expect(run("--from-file", "none")).toMatchObject({ stdout: "", stderr: expect.stringContaining("none: ") });
});
