import { expect, test } from "vitest";
import { CfpqError, Engine, parseGrammar, parseGraph, query } from "../../src/index.js";
import { cycle, line, SLOW_ON_TWO_CYCLES, twoCycles } from "../support/graphs.js";
import { tickBy } from "../support/pauses.js";

const family = [
  ["ann", "parent", "cat"],
  ["bob", "parent", "cat"],
];
const COUSINS = "S -> parent S? ^parent";

test("a result counts, tests a pair, lists a row and iterates", async () => {
  const cousins = await query(family, COUSINS);
  expect(cousins).toMatchObject({ count: 4, algorithm: "closure", backend: "wasm" });
  expect([cousins.has("ann", "bob"), cousins.has("ann", "cat"), cousins.has("ann", "nobody")]).toEqual([
    true,
    false,
    false,
  ]);
  expect([cousins.row("bob"), cousins.row("cat"), cousins.row("nobody")]).toEqual([["ann", "bob"], [], []]);
  expect(Array.from(cousins, String)).toEqual(["ann,ann", "ann,bob", "bob,ann", "bob,bob"]);
});

test("a result takes an IRI with its prefix, as from and to do", async () => {
  const graph = await parseGraph("@prefix ex: <urn:x/> . ex:a ex:knows ex:b .", { format: "turtle" });
  const result = await query(graph, "S -> knows", { from: "ex:a" });
  expect([result.has("ex:a", "ex:b"), result.has("ex:b", "ex:c"), result.row("ex:a")]).toEqual([
    true,
    false,
    ["urn:x/b"],
  ]);
});

test("an engine, a graph and a grammar serve overlapping queries, and earlier results stay valid", async () => {
  const engine = new Engine({ backend: "wasm" });
  const graph = await parseGraph(line("aabb"));
  const grammar = parseGrammar("S -> a S? b\nA -> a+");
  const results = await Promise.all([engine.query(graph, grammar), engine.query(graph, grammar, { start: "A" })]);
  await engine.query(cycle(500, "a"), "S -> a+");
  expect(results.map((result) => Array.from(result, String))).toEqual([
    ["0,4", "1,3"],
    ["0,1", "0,2", "1,2"],
  ]);
});

test("a released result keeps its figures, and says why it has no pairs", async () => {
  const result = await query(family, COUSINS);
  result.release();
  expect(result.count).toBe(4);
  expect(() => result.has("ann", "bob")).toThrow(expect.objectContaining({ code: "released" }));
});

test("the empty word pairs every vertex with itself, and repeated edges count once", async () => {
  expect(
    (
      await query(
        [
          ["007", "unused", "7"],
          ["x", "a", "y"],
          ["x", "a", "y"],
        ],
        "S -> a?",
      )
    ).count,
  ).toBe(5);
});

test("warns of a terminal that matches no edge, and of a start symbol that derives nothing", async () => {
  const warnings = [];
  await query(family, "\nS -> parnet S", { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([
    expect.stringMatching(/line 2.*"parnet".*"parent"/),
    expect.stringMatching(/"S" derives no word/),
  ]);
});

test.each([2 ** 10, 2 ** 17, 2 ** 20, 2 ** 21])(
  "running out of %i bytes is a typed error, and the engine goes on",
  async (memoryLimit) => {
    const engine = new Engine();
    const failure = await engine.query(line("a".repeat(40_000)), "S -> a+", { memoryLimit }).catch((error) => error);
    expect(failure).toBeInstanceOf(CfpqError);
    expect(failure).toMatchObject({ code: "out-of-memory", message: expect.stringMatching(/memory limit/) });
    expect((await engine.query(family, COUSINS)).count).toBe(4);
  },
);

test.each(["js", "wasm"])(
  "a long solve on %s reports progress, and stops with the signal's reason",
  async (backend) => {
    // Each look at the clock finds a slice of time gone, whatever the machine's speed.
    tickBy(100);
    const controller = new AbortController();
    const reason = new Error("enough");
    const onProgress = ({ rounds }) => rounds > 0 && controller.abort(reason);
    const options = { backend, signal: controller.signal, onProgress };
    await expect(query(twoCycles(20_001, 20_000), SLOW_ON_TWO_CYCLES, options)).rejects.toBe(reason);
    await expect(query(family, COUSINS, options)).rejects.toBe(reason);
    expect((await query(family, COUSINS, { backend })).count).toBe(4);
  },
);
