import fc from "fast-check";
import { expect, test } from "vitest";
import { JsBackend } from "../../src/backends/js/backend.js";
import { findPath, parseGrammar, parseGraph, query } from "../../src/index.js";
import { Machine } from "../../src/paths/machine.js";
import { Path } from "../../src/paths/path.js";
import { Descent } from "../../src/paths/product/descent.js";
import { Product } from "../../src/paths/product/product.js";
import { StagedCalls } from "../../src/paths/product/staged-calls.js";
import { Recursion } from "../../src/paths/recursion.js";
import { Stages } from "../../src/paths/stages.js";
import { Witnesses } from "../../src/paths/witnesses.js";
import { Monitor } from "../../src/support/monitor.js";
import { grammars, graphsOf, runs, textOf } from "../support/arbitrary.js";
import { oracle } from "../support/oracle.js";
import { expectWitness } from "./checks.js";

test("the stages end in the answer, and the descent proves each of its pairs", async () => {
  const check = async (edges, written) => {
    const [graph, grammar, monitor] = [await parseGraph(edges), parseGrammar(textOf(written)), new Monitor()];
    const machine = new Machine(graph, grammar, new Recursion(grammar));
    const stages = Stages.of(machine);
    fc.pre(stages !== undefined);
    for await (const _ of stages.solve(new JsBackend(), monitor)) if (stages.isComplete) break;
    const [descent, witnesses] = [
      new Descent(new StagedCalls(new Product(machine), stages)),
      new Witnesses(graph, grammar),
    ];
    const pairs = [];
    for (let from = 0; from < graph.vertexCount; from++)
      for (let to = 0; to < graph.vertexCount; to++) {
        const stage = stages.stageOf(machine.root, from, to);
        if (stage < 0) continue;
        pairs.push(`${from} ${to}`);
        const path = new Path(await witnesses.derivationOf(descent, descent.factOf(from, to, stage), monitor));
        expectWitness(path, edges, written, String(from), String(to));
      }
    expect(pairs.sort()).toEqual(oracle(edges, written));
  };
  const graphs = fc.integer({ min: 2, max: 6 }).chain((size) => graphsOf(size, 4 * size, size));
  await fc.assert(fc.asyncProperty(graphs, grammars, check), runs(120));
});

test("where the parser would run out of memory, the matrices find the witness, or show that there is none", async () => {
  // A dense knot of brackets, then a long tail, with a fork that no balanced path reaches.
  // A short cut, whose indices do not match, misleads the parser's estimates.
  const [knot, tail] = [300, 40];
  const edges = [
    [knot + tail, "a", "odd"],
    [0, "x_i", "cut", 1],
    ["cut", "y_i", knot + tail, 2],
  ];
  for (let from = 0; from < knot; from++)
    for (const step of [1, 7, 31])
      edges.push([from, "a", (from * step + 1) % knot], [from, "b", (from + step * step) % knot]);
  for (let at = 0; at < tail; at++) edges.push([at === 0 ? 0 : knot + at, "c", knot + at + 1]);
  const grammar = { S: ["|", ["seq"], "c", ["seq", "S", "S"], ["seq", "a", "S", "b"], ["seq", "x_i", "y_i"]] };
  const [text, options] = [textOf(grammar), { memoryLimit: 2 ** 22 }];
  await expect(findPath(edges, text, 4, knot + tail, { ...options, shortest: true })).rejects.toMatchObject({
    code: "limit",
  });
  expectWitness(await findPath(edges, text, 4, knot + tail, options), edges, grammar, "4", String(knot + tail));
  expect(await findPath(edges, text, 4, "odd", { ...options, shortest: true })).toBeUndefined();
  const result = await query(edges, text);
  const paths = await Promise.all([2, 4, 6].map((from) => result.path(from, knot + tail, options)));
  for (const [at, path] of paths.entries())
    expectWitness(path, edges, grammar, String(2 * at + 2), String(knot + tail));
});
