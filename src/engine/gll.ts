// The pairs of a query by GLL graph parsing, top-down from each source. src/paths/parser.ts has the parser.

import type { Algorithm } from "../algorithms/algorithm.js";
import { RowTable } from "../backends/row-table.js";
import { parsedDistances } from "../paths/parsed-distances.js";

export const gll: Algorithm = async (problem, context) => {
  const distances = await parsedDistances(problem, context);
  const rowOf = (source: number): Uint32Array => new Uint32Array(distances.from(source).map(({ target }) => target));
  return { relation: RowTable.of(problem.graph.vertexCount, rowOf), details: { descriptors: distances.itemCount } };
};
