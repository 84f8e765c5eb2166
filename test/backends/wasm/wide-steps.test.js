// Rows of many columns: how they are built from edges, and the shortcuts that closures over them take.
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { WasmBackend } from "../../../src/backends/wasm/backend.js";
import { query } from "../../../src/index.js";
import { or, runs, seq, textOf } from "../../support/arbitrary.js";
import { bitsetOracle } from "../../support/bitset-oracle.js";
import { withEagerThreads, withRowsLeaving } from "../../support/kernels.js";
import { randomOf, shuffled, times } from "../../support/random.js";

const SIZE = 400;

const grammars = {
  star: { S: ["*", "a"] },
  plus: { S: ["+", or("a", "b")] },
  "a star before another label, which is not transitive": { S: seq(["*", "a"], "b") },
  "a label before a star": { S: seq("a", ["*", or("b", seq("b", "a"))]) },
  dyck: { S: or(seq(), seq("S", "S"), seq("a", "S", "b")) },
  "indexed dyck": { S: ["*", or("a", seq("x_i", "S", "y_i"))] },
  alias: { S: seq("^b", "V", "b"), V: seq(["*", seq(["?", "S"], "^a")], ["*", seq("a", ["?", "S"])]) },
};

/** Edges lead onwards, but for some `back` that close cycles of any length. Some vertices have hundreds of them. */
function graphOf(random, back) {
  const { below, pick } = random;
  const number = times(SIZE, (at) => at);
  if (below(2)) shuffled(number, random);
  const [wide, degree] = pick([
    [3, 60],
    [6, 220],
    [25, 220],
  ]);
  const edge = (from, to, label) => [number[from], label, number[to], ...(label.endsWith("_i") ? [below(2)] : [])];
  const onwards = (from, label) => edge(from, Math.min(SIZE - 1, from + 1 + below(250)), label);
  const edges = times(SIZE, (from) => [
    ...times(below(wide) ? below(2) : degree, () => onwards(from, "a")),
    ...times(below(3), () => onwards(from, pick(["b", "b", "x_i", "y_i"]))),
  ]).flat();
  const cycles = times(back, () => edge(below(SIZE), below(SIZE), "a"));
  return { size: SIZE, edges: [...times(SIZE, (at) => [at, "unused", at]), ...edges, ...cycles] };
}

const cases = Object.keys(grammars).flatMap((name) => [0, 2, 60].map((back) => [name, back]));

test.each(cases)("%s, over wide steps and %i edges back, has the oracle's answer", (name, back) =>
  fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const random = randomOf(seed);
      const graph = graphOf(random, back);
      const rows = bitsetOracle(graph, grammars[name]).map((row) => row.join());
      const from = random.pick([undefined, undefined, times(30, () => random.below(SIZE))]);
      async function check(threads) {
        const { held } = await query(graph.edges, textOf(grammars[name]), { algorithm: "closure", from, threads });
        const expected = rows.map((row, vertex) => (!from || from.includes(vertex) ? row : ""));
        expect(times(SIZE, (vertex) => held.relation.row(vertex).join())).toEqual(expected);
      }
      await check(1);
      await random.pick([() => withEagerThreads(() => check(2)), () => withRowsLeaving(() => check(1))])();
    }),
    { ...runs(3), endOnFailure: true },
  ),
);

test("a matrix has each edge once, however long its rows and however often an edge is repeated", async () => {
  const backend = await WasmBackend.open({ threads: 1 });
  onTestFinished(() => backend.close());
  const random = randomOf(fc.readConfigureGlobal().seed);
  const lengths = [0, 1, 2, 3, 4, 7, 8, 9, 15, 16, 17, 300, 5000];
  const rows = lengths.flatMap((length) => [1, 2, 8, 9, 700].map((limit) => times(length, () => random.below(limit))));
  const edges = shuffled(
    rows.flatMap((row, from) => row.map((to) => [from, to])),
    random,
  );
  const [from, to] = [0, 1].map((end) => Uint32Array.from(edges, (edge) => edge[end]));
  const matrix = await backend.fromEdges(700, { from, to });
  const expected = rows.map((row) => [...new Set(row)].sort((a, b) => a - b));
  const table = await backend.read(matrix);
  expect(rows.map((_, vertex) => [...table.row(vertex)])).toEqual(expected);
  expect(await backend.count(matrix)).toBe(expected.flat().length);
});
