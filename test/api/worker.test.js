import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { CfpqError, Engine, parseGrammar, parseGraph, query } from "../../src/index.js";

const engine = new Engine({ worker: true });
afterAll(() => engine.close());

const ring = (size) => Array.from({ length: size }, (_, at) => [`v${at}`, "a", `v${(at + 1) % size}`]);
const TEXT = "0 1 a\n1 2 a\n2 3 b\n3 4 b\n";
const BRACKETS = "S -> a S b | a b";
/** Two cycles of coprime lengths, which take a round for each of their million pairs. */
const ENDLESS = [
  [
    ...ring(1000),
    ...Array.from({ length: 1001 }, (_, at) => [at ? `w${at}` : "v0", "b", at < 1000 ? `w${at + 1}` : "v0"]),
  ],
  "S -> a S b | a b | S c S",
  { backend: "js", algorithm: "gll" },
];

const viewOf = (result) => ({
  ...result,
  solveMs: 0,
  pairs: [...result],
  byTarget: result.countBy("to"),
  counts: result.counts,
});

describe("a worker engine answers as the calling thread does", () => {
  const MIRRORED = "0 1 a\n1 0 b\n2 1 a\n1 2 b\n";
  test.each([
    ["text", TEXT, BRACKETS],
    ["compressed bytes", gzipSync(TEXT), BRACKETS],
    ["rows, with long shared answers", ring(300), "S -> a+"],
    ["Turtle, which needs a package", "@prefix e: <http://e/> . e:x e:a e:y .", "S -> e:a", { from: "e:x" }],
    ["CSV that needs a package", 'from,to,label\n"x\ny",z,a\n', "S -> a"],
    ["declared vertices", '{"nodes": [{"id": 9}], "links": [{"source": 0, "target": 1, "label": "a"}]}', "S -> a*"],
    [
      "chosen and avoided vertices",
      ring(50),
      "S -> a*",
      { from: new Set(["v1", "v30"]), to: ["v5", "v1"], avoid: "v9" },
    ],
    ["a parsed grammar with sets", TEXT, parseGrammar("%extended\nS -> a [Mid] a"), { sets: { Mid: new Set([1]) } }],
    ["a partition", MIRRORED, "S -> a S b S | epsilon", { algorithm: "bidirected" }],
    ["counts", TEXT, "S -> a+", { countBy: "to" }],
    ["warnings", TEXT, "S -> aa"],
  ])("%s", async (_, graph, grammar, options) => {
    const [here, there] = [[], []];
    const expected = await query(graph, grammar, { ...options, onWarning: (text) => here.push(text) });
    const result = await engine.query(graph, grammar, { ...options, onWarning: (text) => there.push(text) });
    expect(viewOf(result)).toEqual(viewOf(expected));
    expect(there).toEqual(here);
    expect(result.warnings).toEqual(here);
  });

  test("with paths and plans", async () => {
    const result = await engine.query(TEXT, BRACKETS);
    expect((await result.path(0, 4)).length).toBe(4);
    expect(await engine.explain(TEXT, BRACKETS)).toEqual(await new Engine().explain(TEXT, BRACKETS));
  });

  test("when queries on several parsed graphs overlap", async () => {
    const graphs = await Promise.all([3, 20, 7].map((size) => parseGraph(ring(size))));
    const order = [0, 1, 1, 0, 2, 0];
    for (let time = 0; time < 2; time++) {
      const results = await Promise.all(order.map((at) => engine.query(graphs[at], "S -> a+")));
      expect(results.map(({ count }) => count)).toEqual([9, 400, 400, 9, 49, 9]);
      expect(results[1].held.problem.graph).toBe(graphs[1]);
    }
  });

  test.each([
    ["a bad grammar", TEXT, "S -> a\nS -> (", {}],
    ["a bad graph", "0 1 a\n0\n", "S -> a", {}],
    ["an unknown vertex", TEXT, "S -> a", { from: 9 }],
    ["a vertex that is no name", TEXT, "S -> a", { from: [() => 0] }],
  ])("with the error for %s", async (_, ...given) => {
    const [expected, error] = await Promise.all(
      [query(...given), engine.query(...given)].map((run) => run.catch((e) => e)),
    );
    expect(error).toBeInstanceOf(CfpqError);
    expect({ ...error, message: error.message }).toEqual({ ...expected, message: expected.message });
  });
});

test("a worker reports progress, stops when it is aborted, and then goes on", async () => {
  const [graph, grammar, options] = ENDLESS;
  const aborter = new AbortController();
  const onProgress = ({ elapsedMs }) => aborter.abort(new Error(`after ${elapsedMs}`));
  const aborted = engine.query(graph, grammar, { ...options, signal: aborter.signal, onProgress });
  await expect(aborted).rejects.toThrow(/^after \d/);
  await expect(engine.query(TEXT, BRACKETS, { signal: aborter.signal })).rejects.toBe(aborter.signal.reason);
  expect((await engine.query(TEXT, BRACKETS)).count).toBe(2);
});

test("a callback that throws fails only its own query", async () => {
  const onWarning = () => {
    throw new Error("strict");
  };
  const [failed, sound] = await Promise.allSettled([
    engine.query(TEXT, "S -> c", { onWarning }),
    engine.query(TEXT, "S -> a"),
  ]);
  expect([failed.reason.message, sound.value.count]).toEqual(["strict", 2]);
});

test("closing an engine rejects its queries, and leaves its results", async () => {
  const own = new Engine({ worker: true });
  const result = await own.query(TEXT, BRACKETS);
  const [graph, grammar, options] = ENDLESS;
  const running = own.query(graph, grammar, { ...options, onProgress: () => own.close() });
  await expect(running).rejects.toMatchObject({ code: "released" });
  await expect(own.query(TEXT, BRACKETS)).rejects.toMatchObject({ code: "released" });
  expect(result.row(0)).toEqual(["4"]);
});

test("closing an engine before its worker has started rejects its query", async () => {
  const own = new Engine({ worker: true });
  const running = own.query(TEXT, BRACKETS).catch(({ code }) => code);
  await own.close();
  expect(await running).toBe("released");
});

test("what cannot work with a worker is refused", async () => {
  const device = { limits: {}, queue: {}, lost: Promise.resolve() };
  await expect(engine.query(TEXT, BRACKETS, { device })).rejects.toThrow("cannot pass to a worker");
  await expect(query(TEXT, BRACKETS, { worker: true })).rejects.toThrow("new Engine({ worker: true })");
});

test("a logged result shows the warnings of its query, and of its graph's reading", async () => {
  const result = await query(await parseGraph([["", "dep", "y"]]), "S -> deps");
  for (const shown of [inspect(result), JSON.stringify(result)])
    expect(shown).toMatch(/has an empty.*matches no edge/s);
});

test("an engine may be closed after a query on the GPU, or during one", async () => {
  for (const isEarly of [false, true]) {
    const own = new Engine({ worker: true, backend: "webgpu" });
    expect((await own.query(TEXT, BRACKETS)).count).toBe(2);
    const late = isEarly && own.query(...ENDLESS.slice(0, 2), { onProgress: () => own.close() });
    if (late) await expect(late).rejects.toMatchObject({ code: "released" });
    await own.close();
  }
});
