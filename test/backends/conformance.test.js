// The one suite that every backend passes.
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { RowTable } from "../../src/backends/row-table.js";
import { Monitor } from "../../src/support/monitor.js";
import { runs } from "../support/arbitrary.js";
import { backendNames, closureOn, openers, unionOn } from "../support/backends.js";
import * as plain from "../support/oracle.js";

const sizes = fc.constantFrom(1, 2, 9, 31, 32, 33, 64, 65, 127, 128, 129, 260);

/** Scattered pairs, and a few rectangles, which give wide and equal rows. */
function pairsWithin(size) {
  const vertex = fc.noBias(fc.nat(size - 1));
  const side = fc.array(vertex, { maxLength: 40, size: "max" });
  const rectangle = fc
    .tuple(side, side)
    .map(([rows, columns]) => rows.flatMap((from) => columns.map((to) => [from, to])));
  return fc
    .tuple(
      fc.array(fc.tuple(vertex, vertex), { maxLength: 2 * size, size: "max" }),
      fc.array(rectangle, { maxLength: 2 }),
    )
    .map(([scattered, rectangles]) => scattered.concat(...rectangles));
}

const edgesOf = (pairs) =>
  Object.fromEntries(["from", "to", "index"].map((key, at) => [key, Uint32Array.from(pairs, (pair) => pair[at] ?? 0)]));

function systemsOf(size) {
  const [given, unknown] = [3, 4];
  const relation = fc.noBias(fc.nat(given + unknown));
  const vertex = fc.noBias(fc.nat(size - 1));
  const indexed = fc.array(fc.tuple(vertex, vertex, fc.nat(2)), { maxLength: 2 * size, size: "max" });
  const term = fc.oneof(
    fc.record({ kind: fc.constant("copy"), source: relation }),
    { arbitrary: fc.record({ kind: fc.constant("product"), left: relation, right: relation }), weight: 3 },
    fc.record({
      kind: fc.constant("bracket"),
      open: indexed.map(edgesOf),
      inner: relation,
      close: indexed.map(edgesOf),
    }),
  );
  const optional = (arbitrary, freq) => fc.option(arbitrary, { nil: undefined, freq });
  const terms = fc.array(term, { maxLength: 4 });
  const equation = fc.oneof(
    { arbitrary: fc.record({ kind: fc.constant("sum"), terms }), weight: 3 },
    fc.record({ kind: fc.constant("sum"), terms, demand: fc.noBias(fc.nat(given)) }),
    fc.record({
      kind: fc.constant("reach"),
      steps: fc.array(fc.record({ from: relation, through: optional(relation, 3) }), { maxLength: 3 }),
    }),
  );
  const constant = fc
    .oneof(pairsWithin(size), fc.array(fc.tuple(vertex, vertex), { maxLength: 3 }))
    .map((pairs) => ({ kind: "edges", edges: edgesOf(pairs) }));
  const exactly = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
  return fc
    .tuple(exactly(constant, given), exactly(equation, unknown))
    .map(([constants, equations]) => ({ size, relations: [{ kind: "identity" }, ...constants, ...equations] }));
}

function leastSolution({ size, relations }) {
  const empty = plain.fromPairs(size, []);
  const matrixOf = ({ from, to, index }, kind) =>
    plain.fromPairs(
      size,
      [...from.keys()].filter((edge) => index[edge] === kind).map((edge) => [from[edge], to[edge]]),
    );
  let values = relations.map(() => empty);
  const term = (its) => {
    if (its.kind === "copy") return values[its.source];
    if (its.kind === "product") return plain.product(values[its.left], values[its.right]);
    return [0, 1, 2]
      .map((index) => [matrixOf(its.open, index), values[its.inner], matrixOf(its.close, index)].reduce(plain.product))
      .reduce(plain.union);
  };
  const guarded = (rows, demand) =>
    rows.map((row, vertex) => (demand === undefined || values[demand][vertex] ? row : 0n));
  const evaluate = (definition) => {
    if (definition.kind === "identity") return plain.identity(size);
    if (definition.kind === "edges") return matrixOf(definition.edges, 0);
    if (definition.kind === "sum")
      return guarded(definition.terms.map(term).reduce(plain.union, empty), definition.demand);
    const rows = definition.steps.flatMap(({ from, through }) => guarded(values[through ?? 0], from));
    const reached = rows.reduce((all, row) => all | row, 0n);
    return plain.identity(size).map((bit) => bit & reached);
  };
  for (;;) {
    const next = relations.map(evaluate);
    if (next.every((rows, relation) => plain.equal(rows, values[relation]))) return values;
    values = next;
  }
}

describe.each(backendNames)("%s", (name) => {
  let backend;
  beforeEach(async () => {
    backend = await openers[name]();
  });
  afterEach(() => backend.close());

  async function expectMatrix(matrix, rows) {
    const table = await backend.read(matrix);
    const pairs = plain.toPairs(rows);
    expect(matrix.size).toBe(rows.length);
    expect(rows.map((_, from) => table.row(from).join())).toEqual(rows.map((row) => plain.columnsOf(row).join()));
    expect([table.count, await backend.count(matrix)]).toEqual([pairs.length, pairs.length]);
    backend.free(matrix);
  }

  const operations = {
    product: plain.product,
    union: plain.union,
    difference: (a, b) => a.map((row, vertex) => row & ~b[vertex]),
    transpose: plain.transpose,
    closure: plain.closure,
  };

  test.each(Object.keys(operations))("%s agrees with plain bits, and leaves its operands alone", (operation) =>
    fc.assert(
      fc.asyncProperty(
        sizes.chain((size) => fc.tuple(fc.constant(size), pairsWithin(size), pairsWithin(size))),
        async ([size, ...pairs]) => {
          const rows = pairs.map((its) => plain.fromPairs(size, its));
          const matrices = [
            await backend.fromEdges(size, edgesOf(pairs[0])),
            await backend.fromEdges(size, edgesOf(pairs[1])),
          ];
          const solved = { union: unionOn, closure: closureOn }[operation];
          await expectMatrix(
            await (solved ? solved(backend, ...matrices) : backend[operation](...matrices)),
            operations[operation](...rows),
          );
          await expectMatrix(matrices[0], rows[0]);
          await expectMatrix(matrices[1], rows[1]);
        },
      ),
      runs(25),
    ),
  );

  test("kronecker places a copy of the right matrix at each pair of the left", () => {
    const matrices = fc
      .constantFrom(1, 3, 11, 33)
      .chain((size) => pairsWithin(size).map((pairs) => [size, pairs.slice(0, 60)]));
    return fc.assert(
      fc.asyncProperty(matrices, matrices, async ([outer, left], [inner, right]) => {
        const pairs = left.flatMap(([a, b]) => right.map(([c, d]) => [a * inner + c, b * inner + d]));
        const matrix = await backend.kronecker(
          await backend.fromEdges(outer, edgesOf(left)),
          await backend.fromEdges(inner, edgesOf(right)),
        );
        await expectMatrix(matrix, plain.fromPairs(outer * inner, pairs));
      }),
      runs(20),
    );
  });

  test("a row table goes in and comes out the same, and answers for single pairs", () =>
    fc.assert(
      fc.asyncProperty(
        sizes.chain((size) => pairsWithin(size).map((pairs) => plain.fromPairs(size, pairs))),
        async (rows) => {
          const matrix = await backend.fromRows(
            RowTable.of(rows.length, (from) => Uint32Array.from(plain.columnsOf(rows[from]))),
          );
          const table = await backend.read(matrix);
          expect(rows.map((_, from) => [...rows.keys()].filter((to) => table.has(from, to)))).toEqual(
            rows.map(plain.columnsOf),
          );
          await expectMatrix(matrix, rows);
        },
      ),
      runs(20),
    ));

  test("solve finds the least solution of any system", () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(1, 5, 12, 33, 70, 130).chain(systemsOf), async (system) => {
        const expected = leastSolution(system);
        const { matrices } = await backend.solve(system, [...system.relations.keys()], new Monitor());
        for (const [relation, matrix] of matrices.entries()) await expectMatrix(matrix, expected[relation]);
      }),
      runs(name === "webgpu" ? 30 : 150),
    ));

  test("solve takes given matrices, and returns a new matrix each time a relation is an output", async () => {
    const given = await backend.fromEdges(
      3,
      edgesOf([
        [0, 1],
        [1, 2],
      ]),
    );
    const square = { kind: "sum", terms: [{ kind: "product", left: 0, right: 0 }] };
    const {
      matrices: [same, first, second],
    } = await backend.solve(
      { size: 3, relations: [{ kind: "matrix", matrix: given }, square] },
      [0, 1, 1],
      new Monitor(),
    );
    await expectMatrix(same, [2n, 4n, 0n]);
    await expectMatrix(first, [4n, 0n, 0n]);
    await expectMatrix(second, [4n, 0n, 0n]);
    await expectMatrix(given, [2n, 4n, 0n]);
  });

  test("a matrix may have no rows", async () => {
    const matrix = await backend.fromEdges(0, edgesOf([]));
    await expectMatrix(await closureOn(backend, matrix), []);
  });
});
