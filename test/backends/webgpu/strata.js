// Random strata with every kind of operation, and their least solutions by the plain oracle.
import fc from "fast-check";
import { WordMatrix } from "../../../src/backends/webgpu/words.js";
import * as plain from "../../support/oracle.js";

export const edgesOf = (pairs) =>
  Object.fromEntries(["from", "to", "index"].map((key, at) => [key, Uint32Array.from(pairs, (pair) => pair[at] ?? 0)]));

export const matrixOf = (size, pairs) => WordMatrix.fromEdges(size, edgesOf(pairs));

/** One bigint for each row, as the oracle has them. */
export function rowsOf({ size, starts, words, bits }) {
  const rows = Array(size).fill(0n);
  for (let row = 0; row < size; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) rows[row] |= BigInt(bits[at]) << BigInt(32 * words[at]);
  return rows;
}

export const scattered = (size, length, seed) =>
  fc.sample(fc.noBias(fc.tuple(fc.nat(size - 1), fc.nat(size - 1))), { numRuns: length, seed });

/** Relations 0 to 2 are known: scattered pairs, a band, and a few full rows and columns. Relations 3 to 5 are unknown. */
export function strataOf(size) {
  const [known, any] = [2, 5].map((most) => fc.noBias(fc.nat(most)));
  const vertex = fc.noBias(fc.nat(size - 1));
  const listOf = (item, maxLength) => fc.array(item, { maxLength, size: "max" });
  const indexed = listOf(fc.tuple(vertex, vertex, fc.nat(2)), size).map(edgesOf);
  const kind = (...names) => fc.constantFrom(...names);
  const operation = fc.oneof(
    fc.record({ kind: kind("copy", "transpose"), source: any }),
    fc.record({ kind: kind("copy"), source: any, loopless: fc.constant(true) }),
    { arbitrary: fc.record({ kind: kind("product"), left: any, right: any }), weight: 4 },
    fc.record({ kind: kind("intersection"), left: any, right: any }),
    fc.record({ kind: kind("difference"), left: any, right: known }),
    fc.record({ kind: kind("bracket"), open: indexed, inner: any, close: indexed }),
  );
  const near = fc.tuple(vertex, fc.nat(40)).map(([from, step]) => [from, Math.min(size - 1, from + step)]);
  const hub = fc
    .tuple(vertex, fc.boolean())
    .map(([its, isRow]) => Array.from({ length: size >> 1 }, (_, at) => (isRow ? [its, 2 * at] : [2 * at, its])));
  const values = fc.tuple(
    listOf(fc.tuple(vertex, vertex), size),
    listOf(near, size),
    listOf(hub, 2).map((its) => its.flat()),
  );
  const equation = fc.tuple(known, listOf(operation, 3)).map(([source, rest]) => [{ kind: "copy", source }, ...rest]);
  return fc.tuple(values, fc.tuple(equation, equation, equation)).map(([pairs, equations]) => ({
    size,
    known: new Map(pairs.map((its, relation) => [relation, matrixOf(size, its)])),
    equations: new Map(equations.map((its, at) => [3 + at, its])),
  }));
}

/** The rows of each unknown. */
export function leastSolution({ size, known, equations }) {
  const empty = plain.fromPairs(size, []);
  const values = new Map([...known].map(([relation, value]) => [relation, rowsOf(value)]));
  const rowsIn = (relation) => values.get(relation) ?? empty;
  const withIndex = ({ from, to, index }, its) =>
    plain.fromPairs(
      size,
      [...from.keys()].filter((edge) => index[edge] === its).map((edge) => [from[edge], to[edge]]),
    );
  const apply = {
    copy: ({ source, loopless }) => rowsIn(source).map((row, at) => (loopless ? row & ~(1n << BigInt(at)) : row)),
    transpose: ({ source }) => plain.transpose(rowsIn(source)),
    product: ({ left, right }) => plain.product(rowsIn(left), rowsIn(right)),
    intersection: ({ left, right }) => rowsIn(left).map((row, at) => row & rowsIn(right)[at]),
    difference: ({ left, right }) => rowsIn(left).map((row, at) => row & ~rowsIn(right)[at]),
    bracket: ({ open, inner, close }) =>
      [...new Set(open.index)]
        .map((its) => [withIndex(open, its), rowsIn(inner), withIndex(close, its)].reduce(plain.product))
        .reduce(plain.union, empty),
  };
  for (let hasChanged = true; hasChanged; ) {
    hasChanged = false;
    for (const [relation, operations] of equations) {
      const next = operations.map((its) => apply[its.kind](its)).reduce(plain.union, rowsIn(relation));
      hasChanged ||= !plain.equal(next, rowsIn(relation));
      values.set(relation, next);
    }
  }
  return [...equations.keys()].map(rowsIn);
}
