import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findPath, parseGrammar, parseGraph, query } from "../../src/index.js";
import { anchoredIfLinear } from "../../src/paths/anchored.js";
import { estimatesFor } from "../../src/paths/estimates.js";
import { Machine } from "../../src/paths/machine.js";
import { Parser } from "../../src/paths/parser.js";
import { Path } from "../../src/paths/path.js";
import { Recursion } from "../../src/paths/recursion.js";
import { Witnesses } from "../../src/paths/witnesses.js";
import { Monitor } from "../../src/support/monitor.js";
import { grammars, graphsOf, runs, textOf } from "../support/arbitrary.js";
import { cycle, line, twoCycles } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { tickBy } from "../support/pauses.js";
import { expectWitness, shortestLengths } from "./checks.js";
import { ladders, nestingGrammars } from "./nesting.js";

const graphs = fc.integer({ min: 1, max: 6 }).chain((size) => graphsOf(size, 4 * size, size));
const machineOf = (graph, grammar) => anchoredIfLinear(new Machine(graph, grammar, new Recursion(grammar)));
const doubling = (times, leaf = "a") =>
  `S -> A${times}\nA0 -> ${leaf}\n${Array.from({ length: times }, (_, at) => `A${at + 1} -> A${at} A${at}\n`).join("")}`;

describe("on random graphs and grammars", () => {
  test("distances are the oracle's, and so are gll's pairs", async () => {
    const check = async (edges, grammar) => {
      const result = await query(edges, textOf(grammar), { algorithm: "gll" });
      expect(pairsOf(result)).toEqual(oracle(edges, grammar));
      const distances = Array.from(await result.distances(), ([from, to, length]) => [`${from} ${to}`, length]);
      expect(new Map(distances)).toEqual(shortestLengths(edges, grammar));
    };
    await fc.assert(fc.asyncProperty(graphs, grammars, check), runs(300));
  });

  test("distances between chosen vertices are the oracle's", async () => {
    const ends = fc.option(fc.uniqueArray(fc.nat(2), { minLength: 1 }), { nil: undefined, freq: 2 });
    const check = async (edges, grammar, from, to) => {
      const result = await query(edges, textOf(grammar), { from, to });
      const lengths = shortestLengths(edges, grammar);
      const expected = Array.from(result, (pair) => [...pair, lengths.get(pair.join(" "))]);
      expect([...(await result.distances())]).toEqual(expected);
    };
    await fc.assert(fc.asyncProperty(graphsOf(5, 20, 5), grammars, ends, ends, check), runs(100));
  });

  test("every pair has a shortest witness, and no other pair has one", async () => {
    const check = async (edges, grammar, pick) => {
      const lengths = shortestLengths(edges, grammar);
      const result = await query(edges, textOf(grammar), { backend: "js" });
      for (const [from, to] of result) {
        const path = await result.path(from, to, { shortest: true });
        expect(path.length).toBe(lengths.get(`${from} ${to}`));
        expectWitness(path, edges, grammar, from, to);
      }
      const [from, , to] = edges[pick % edges.length];
      const alone = await findPath(edges, textOf(grammar), to, from, { shortest: true });
      expect(alone?.length).toBe(lengths.get(`${to} ${from}`));
      if (alone) expectWitness(alone, edges, grammar, String(to), String(from));
    };
    await fc.assert(fc.asyncProperty(graphs, grammars, fc.nat(), check), runs(150));
  });

  test("estimates lead to a shortest witness too", async () => {
    const check = async (edges, written, pick) => {
      const [graph, grammar, monitor] = [await parseGraph(edges), parseGrammar(textOf(written)), new Monitor()];
      const machine = machineOf(graph, grammar);
      const target = pick % graph.vertexCount;
      const estimates = await estimatesFor(machine, target, monitor);
      const lengths = shortestLengths(edges, written);
      for (let source = 0; source < graph.vertexCount; source++) {
        const parser = new Parser(machine, { estimates });
        const call = parser.start(source);
        await parser.run(monitor);
        const end = parser.endAt(call, target);
        const path =
          end < 0 ? undefined : new Path(await new Witnesses(graph, grammar).derivationOf(parser, end, monitor));
        expect(path?.length).toBe(lengths.get(`${source} ${target}`));
        if (path) expectWitness(path, edges, written, String(source), String(target));
      }
    };
    await fc.assert(fc.asyncProperty(graphs, grammars, fc.nat(), check), runs(100));
    await fc.assert(fc.asyncProperty(ladders(12), nestingGrammars, fc.nat(), check), runs(60));
  });

  test("long witnesses spell words of the grammar", async () => {
    // Cycles of coprime lengths make a bracket nest as deep as their product.
    const inside = fc.constantFrom(["seq"], "c", ["*", "c"], ["seq", "a", "b"]);
    const nesting = fc.constantFrom(
      ["seq", "a", "S", "b"],
      ["seq", "a", "a", "S", "b"],
      ["seq", "a", "S", "b", ["?", "S"]],
    );
    const check = async (as, inner, outer, shortest) => {
      const [edges, grammar] = [[...twoCycles(as, as + 1), [0, "c", 0]], { S: ["|", inner, outer] }];
      const result = await query(edges, textOf(grammar), { from: 1 });
      for (const [from, to] of result)
        expectWitness(await result.path(from, to, { shortest }), edges, grammar, from, to);
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(3, 5, 7), inside, nesting, fc.boolean(), check), runs(12));
  });
});

describe("linear grammars", () => {
  const side = fc.array(fc.constantFrom("a", "b", "x_i", "y_i", ["*", "a"], ["+", ["|", "b", "x_i"]], ["?", "^a"]), {
    maxLength: 3,
  });
  const rule = fc
    .tuple(side, fc.subarray(["S", "A_i"], { maxLength: 1 }), side)
    .map((parts) => ["seq", ...parts.flat()]);
  const rules = fc.array(rule, { minLength: 2, maxLength: 3 }).map((options) => ["|", ...options]);

  test("have shortest witnesses", async () => {
    const check = async (edges, grammar) => {
      const lengths = shortestLengths(edges, grammar);
      const result = await query(edges, textOf(grammar), { algorithm: "gll" });
      expect(result.count).toBe(lengths.size);
      for (const [from, to] of result) {
        const path = await result.path(from, to, { shortest: true });
        expect(path.length).toBe(lengths.get(`${from} ${to}`));
        expectWitness(path, edges, grammar, from, to);
      }
    };
    await fc.assert(fc.asyncProperty(graphs, fc.record({ S: rules, A_i: rules }), check), runs(150));
  });

  test("take a number of joins that grows as edges times vertices", async () => {
    const grammar = parseGrammar("S -> a* S b | b");
    const joinsFor = async (size) => {
      const graph = await parseGraph([...cycle(size, "a"), ...cycle(size, "b")]);
      const parser = new Parser(machineOf(graph, grammar));
      parser.start(0);
      await parser.run(new Monitor());
      return parser.joins;
    };
    expect((await joinsFor(80)) / (await joinsFor(40))).toBeCloseTo(4, 0);
  });
});

test("the shortest path is not the one with the lowest tree", async () => {
  const edges = [...line("aa"), [0, "b", 2]];
  const path = await findPath(edges, "S -> S S | a | X\nX -> Y\nY -> Z\nZ -> b", 0, 2, { shortest: true });
  expect([...path]).toEqual([["0", "b", "2"]]);
  expect(path.program().steps.map(({ rule, line }) => `${line}: ${rule}`)).toEqual([
    "4: Z -> b",
    "3: Y -> Z",
    "2: X -> Y",
    "1: S -> X",
  ]);
});

test("a costly search for a shortest path turns away from what cannot reach its target", async () => {
  // Every two vertices of the knot are joined, by paths shorter than the tail, and no edge leaves it.
  const [knot, tail] = [1000, 60];
  const edges = [...line("c".repeat(tail)), [0, "c", "k0"]];
  for (let from = 0; from < knot; from++)
    for (const step of [1, 7, 31])
      edges.push(
        [`k${from}`, "a", `k${(from * step + 1) % knot}`],
        [`k${from}`, "b", `k${(from + step * step) % knot}`],
      );
  const result = await query(edges, "S -> S S | a S b | c | eps", { from: 0 });
  expect((await result.path(0, tail, { shortest: true, memoryLimit: 2 ** 22 })).length).toBe(tail);
});

test("with estimates, a call is timed from its shortest caller, though a longer one comes first", async () => {
  // After c c c, the target looks one edge away, but that edge has the wrong index.
  const text = "0 c 1,1 c 2,2 c 3,0 d 3,3 x_1 u,u y_2 t,u a p,p a q,q b r,r b w,w y_1 t";
  const detour = line("e".repeat(8)).map(([from, e, to]) => [from && `e${from}`, e, to < 8 ? `e${to}` : "t"]);
  const graph = await parseGraph([...text.split(",").map((edge) => edge.split(" ")), ...detour]);
  const machine = machineOf(graph, parseGrammar("S -> c c c x_i A? y_i | d x_i A y_i | e* | A A\nA -> a A? b"));
  const [[source, target], monitor] = [graph.numbersOf([0, "t"]), new Monitor()];
  const declared = new Set();
  const onStep = () =>
    parser.endAt(call, target) >= 0 && declared.add(parser.items.lengthOf(parser.endAt(call, target)));
  const parser = new Parser(machine, { estimates: await estimatesFor(machine, target, monitor), onStep });
  const call = parser.start(source);
  await parser.run(monitor);
  onStep();
  expect([...declared]).toEqual([7]);
});

test("the longest witness of two cycles takes no recursion", async () => {
  const path = await findPath(twoCycles(257, 256), "S -> a S b | a b", 0, 0);
  expect(path.length).toBe(2 * 257 * 256);
  expect(Array.from(path, ([, label]) => label).join("")).toBe("a".repeat(257 * 256) + "b".repeat(257 * 256));
  expect(path.program().steps).toHaveLength(257 * 256);
});

test("a word of 2^60 letters has its exact length and a short program", async () => {
  const path = await findPath([[0, "a", 0]], doubling(60), 0, 0);
  expect(path.length).toBe(2n ** 60n);
  expect(path.program().steps).toHaveLength(62);
  expect(JSON.parse(JSON.stringify(path.program())).steps.at(-1).length).toBe("1152921504606846976");
  expect(path[Symbol.iterator]().next().value).toEqual(["0", "a", "0"]);
});

test("lengths that a double cannot tell apart are compared exactly", async () => {
  const grammar = doubling(60).replace("S -> A60", "S -> A60 a a a | a A60 | a a A60");
  expect((await findPath([[0, "a", 0]], grammar, 0, 0, { shortest: true })).length).toBe(2n ** 60n + 1n);
});

test("an empty path may have a huge derivation", async () => {
  expect([...(await findPath([[0, "a", 0]], doubling(60, "eps"), 0, 0))]).toEqual([]);
});

test("a long chain of rules takes no recursion", async () => {
  const rules = Array.from({ length: 5000 }, (_, at) => `N${at} -> N${at + 1} b?\n`).join("");
  expect((await findPath(line("a"), `${rules}N5000 -> a`, 0, 1)).program().steps).toHaveLength(5001);
});

test("a grammar with hundreds of alternatives has the same distances", async () => {
  const kinds = Array.from({ length: 100 }, (_, kind) => kind);
  const grammar = { S: ["|", ["seq"], ...kinds.map((kind) => ["seq", `o${kind}`, "S", `c${kind}`, "S"])] };
  const edges = line(["o7", "o99", "c99", "c7", "o0", "c0", "o1", "c2"]);
  const result = await query(edges, textOf(grammar));
  const distances = Array.from(await result.distances(), ([from, to, length]) => [`${from} ${to}`, length]);
  expect(new Map(distances)).toEqual(shortestLengths(edges, grammar));
  expectWitness(await result.path(0, 6), edges, grammar, "0", "6");
});

test("edges have the graph's labels and indices, and a mirror has its name", async () => {
  const edges = "u v call 07\nv w load_3\nx w ret_i_7\ny x a\n";
  const graph = edges
    .trim()
    .split("\n")
    .map((row) => row.split(" "))
    .map(([from, to, label, ...index]) => [from, label, to, ...index]);
  const path = await findPath(graph, "S -> call_i L ret_r_i ^A\nL -> load_i\nA -> a", "u", "y");
  expect([...path]).toEqual([
    ["u", "call", "v", "7"],
    ["v", "load_3", "w"],
    ["w", "^ret_i_7", "x"],
    ["x", "^a", "y"],
  ]);
  expect(path.derivation.children[3]).toMatchObject({ symbol: "^A", rule: "^A -> ^a", line: 3 });
});

test("an index outlives a jump to a nonterminal without one", async () => {
  const grammar = "S -> Y_i z_i\nY_i -> y_i P\nP -> x_i Y_i | eps";
  const edges = [
    [0, "y_1", 1],
    [1, "x_2", 2],
    [2, "y_2", 3],
    [3, "z_1", 4],
    [3, "z_2", 5],
  ];
  expect(pairsOf(await query(edges, grammar, { algorithm: "gll", from: 0 }))).toEqual(["0 4"]);
});

test("the paths of a result share their derivations", async () => {
  const result = await query(line("aabb"), "S -> a S? b");
  const [outer, inner] = await Promise.all([result.path(0, 4), result.path(1, 3)]);
  expect(outer.derivation.children[1]).toBe(inner.derivation);
});

test("a restricted result has paths and distances for its own pairs only", async () => {
  const result = await query(line("aaaa"), "S -> a+", { from: [1, 2], to: 3 });
  expect([...(await result.distances())]).toEqual([
    ["1", "3", 2],
    ["2", "3", 1],
  ]);
  expect((await result.path(1, 3)).length).toBe(2);
  expect(await result.path(1, 2)).toBeUndefined();
});

test("failures are typed, and a search can be stopped", async () => {
  const graph = await parseGraph(twoCycles(1025, 1024));
  const find = (options) => findPath(graph, "S -> a S? b", 0, 0, options);
  await expect(findPath(graph, "S -> a", 0, "x")).rejects.toMatchObject({ code: "unknown-vertex" });
  await expect(find({ memoryLimit: 2 ** 20, shortest: true })).rejects.toMatchObject({ code: "limit" });
  tickBy(100);
  const stop = new AbortController();
  await expect(find({ signal: stop.signal, onProgress: () => stop.abort("stop") })).rejects.toBe("stop");
  const result = await query(line("a"), "S -> a");
  result.release();
  await expect(result.path(0, 1)).rejects.toMatchObject({ code: "released" });
});
