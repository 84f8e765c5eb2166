import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { problemOf } from "../../src/api/problem.js";
import { JsBackend } from "../../src/backends/js/backend.js";
import { findPaths, query } from "../../src/index.js";
import { Machine } from "../../src/paths/machine.js";
import { parsedDistances } from "../../src/paths/parsed-distances.js";
import { Path } from "../../src/paths/path.js";
import { Descent } from "../../src/paths/product/descent.js";
import { Product } from "../../src/paths/product/product.js";
import { StagedCalls } from "../../src/paths/product/staged-calls.js";
import { Summaries } from "../../src/paths/product/summaries.js";
import { Recursion } from "../../src/paths/recursion.js";
import { Stages } from "../../src/paths/stages.js";
import { Witnesses } from "../../src/paths/witnesses.js";
import { Monitor } from "../../src/support/monitor.js";
import { all } from "../batch/support.js";
import { grammars, graphsOf, or, runs, seq, textOf } from "../support/arbitrary.js";
import { extendedText, pathGrammars } from "../support/extended.js";
import { line, twoCycles } from "../support/graphs.js";
import { expectAccepted, expectWitness, shortestLengths } from "./checks.js";
import { ladders, nestingGrammars } from "./nesting.js";

const graphs = fc.integer({ min: 3, max: 5 }).chain((size) => graphsOf(size, 4 * size, size));
const some = fc.uniqueArray(fc.nat(2));
const perhapsSome = fc.option(some, { nil: undefined, freq: 2 });
const plain = (edges, grammar) => ({ edges, grammar, text: textOf(grammar), expectPath: expectWitness });
const extended = (edges, grammar, T) => ({
  edges,
  grammar,
  text: extendedText(grammar),
  sets: { T },
  expectPath: expectAccepted,
});

async function machineOf(edges, text, sets) {
  const { graph, grammar } = await problemOf(edges, text, { sets });
  return new Machine(graph, grammar, new Recursion(grammar));
}

describe.each([
  ["random grammars", fc.tuple(graphs, grammars).map((both) => plain(...both)), 40],
  ["nested calls", fc.tuple(ladders(8), nestingGrammars).map((both) => plain(...both)), 15],
  ["the extended syntax", fc.tuple(graphs, pathGrammars, some).map((parts) => extended(...parts)), 25],
])("with %s", (_, cases, count) => {
  test("every pair has the oracle's distance, a path, and a shortest path", async () => {
    const check = async ({ edges, grammar, text, sets, expectPath }, from, to, avoid = []) => {
      const options = { sets, from, to, avoid, backend: "js" };
      const isAvoided = (vertex) => avoid.includes(vertex);
      const kept = edges.filter(([tail, , head]) => !isAvoided(tail) && !isAvoided(head));
      const lengths = shortestLengths(kept, grammar, sets);
      const result = await query(edges, text, options);
      // A vertex whose edges were all avoided is unknown to the oracle, and can only have the empty path.
      const expected = Array.from(result, (pair) => [...pair, lengths.get(pair.join(" ")) ?? 0]);
      expect([...(await result.distances())]).toEqual(expected);
      const shortest = await all(findPaths(edges, text, { ...options, shortest: true }));
      expect(shortest.map((path) => [path.from, path.to, path.length])).toEqual(expected);
      const any = await all(result.paths());
      expect(any).toHaveLength(result.count);
      for (const paths of [shortest, any])
        for (const [at, path] of paths.entries())
          expectPath(path, kept, grammar, expected[at][0], expected[at][1], sets);
    };
    const avoided = fc.option(fc.tuple(fc.nat(2)), { nil: undefined, freq: 2 });
    await fc.assert(fc.asyncProperty(cases, perhapsSome, perhapsSome, avoided, check), runs(count));
  });

  // On inputs this small, the parser would find every path before these were asked.
  test("the descent proves every pair from the stages, and by a shortest path from the summaries", async () => {
    const check = async ({ edges, grammar, text, sets, expectPath }) => {
      const [machine, monitor] = [await machineOf(edges, text, sets), new Monitor()];
      const witnesses = new Witnesses(machine.graph, machine.grammar);
      const [summaries, stages] = [new Summaries(new Product(machine)), Stages.of(machine)];
      for await (const _ of stages?.solve(new JsBackend(), monitor) ?? []) if (stages.isComplete) break;
      const bySummaries = new Descent(summaries);
      const byStages = stages && new Descent(new StagedCalls(new Product(machine), stages));
      for (const [pair, length] of shortestLengths(edges, grammar, sets)) {
        const [from, to] = pair.split(" ");
        const ends = [from, to].map((name) => machine.graph.parts.vertices.idOf(name));
        const proved = async (descent, rank) => {
          const path = new Path(await witnesses.derivationOf(descent, descent.factOf(...ends, rank), monitor));
          expectPath(path, edges, grammar, from, to, sets);
          return path;
        };
        expect(await summaries.solveFrom([ends[0]], monitor)).toBe(true);
        expect((await proved(bySummaries, Infinity)).length).toBe(length);
        if (stages) await proved(byStages, stages.stageOf(machine.root, ...ends));
      }
    };
    await fc.assert(fc.asyncProperty(cases, check), runs(count));
  });
});

describe("on a dense knot of brackets", () => {
  const size = 140;
  const edges = Array.from({ length: size }, (_, from) => [
    [from, "a", (7 * from + 1) % size],
    [from, "b", (from + 49) % size],
    [from, "x_i", (11 * from + 3) % size, from % 3],
    [from, "y_i", (3 * from + 5) % size, from % 4],
  ]).flat();
  const grammar = { S: or(seq(), seq("S", "S"), seq("a", "S", "b"), seq("x_i", "S", "y_i")) };
  const text = textOf(grammar);

  test("distances are the parser's, in memory that the parser and the saved lengths do not fit", async () => {
    const [problem, memoryLimit] = [await problemOf(edges, text, {}), 2 ** 21];
    await expect(parsedDistances(problem, { monitor: new Monitor(), memoryLimit })).rejects.toThrow(/needs more/);
    const parsed = await parsedDistances(problem, { monitor: new Monitor() });
    const expected = Array.from({ length: size }, (_, from) => parsed.from(from).map(({ length }) => length)).flat();
    const result = await query(edges, text);
    expect(result.count).toBeGreaterThan(size ** 2 / 4);
    for (const options of [{}, { memoryLimit }])
      expect(Array.from(await result.distances(options), ([, , length]) => length).join()).toBe(expected.join());
    await expect(result.distances({ memoryLimit: 2 ** 16 })).rejects.toMatchObject({ code: "limit" });
  });

  test.each([false, true])("a long list of paths keeps to its memory, with shortest: %s", async (shortest) => {
    const result = await query(edges, text, { to: [0, 1, 2] });
    const distances = [...(await result.distances())];
    const proofs = vi.spyOn((shortest ? Summaries : StagedCalls).prototype, "callOf");
    const paths = await all(result.paths({ shortest, memoryLimit: 2 ** 23 }));
    expect(proofs).toHaveBeenCalled();
    proofs.mockRestore();
    expect(paths).toHaveLength(distances.length);
    for (const [at, [from, to, length]] of distances.entries()) {
      if (shortest) expect(paths[at].length).toBe(length);
      if (at % 16 === 0) expectWitness(paths[at], edges, grammar, from, to);
    }
  });

  test("every backend gives the same paths", async () => {
    const listed = async (backend) =>
      (await all(findPaths(edges, text, { to: 0, backend }))).map((path) => [...path].join());
    expect(await listed("wasm")).toEqual(await listed("js"));
  });
});

test("lengths above 2^53 are exact", async () => {
  const rules = Array.from({ length: 60 }, (_, at) => `A${at + 1} -> A${at} A${at}\n`).join("");
  const result = await query("0 a 0\n0 b 1", `S -> A60 b\nA0 -> a\n${rules}`);
  expect([...(await result.distances())]).toEqual([["0", "1", 2n ** 60n + 1n]]);
});

describe("where each evaluation adds little", () => {
  // One call passes a long sequence of others, and meets each only when the one before it has returned.
  const count = 700;
  const [edges, text] = [line(`a${"ab".repeat(count)}b`), "S -> (a S b)*"];

  test("the summaries give way to the parser", async () => {
    expect(await new Summaries(new Product(await machineOf(edges, text))).solveFrom([0], new Monitor())).toBe(false);
    const result = await query(edges, text, { from: 0 });
    expect(Array.from(await result.distances(), ([, , length]) => length)).toEqual([0, 2 * count + 2]);
  });
});

test("paths are found as they are asked for, and a signal ends the list", async () => {
  const stop = new AbortController();
  const paths = findPaths(twoCycles(3, 2), "S -> a S b | a b", { from: 0, signal: stop.signal });
  expect((await paths.next()).value).toMatchObject({ from: "0", to: "0", length: 12 });
  stop.abort(new Error("enough"));
  await expect(paths.next()).rejects.toThrow("enough");
});

test("a grammar whose pairs have no one path is refused", async () => {
  await expect(all(findPaths(line("a"), "%extended\nS -> a & a"))).rejects.toThrow(/the search for paths/);
});
