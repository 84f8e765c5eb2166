// Distances as a table and as JSON, in chunks of bytes.
import type { DistanceRow } from "../api/path-queries.js";
import { styledWithTails, type TailedRow } from "../formats/write/pair-bytes.js";
import { tableCell } from "../formats/write/pairs.js";
import type { Names } from "../graph/names.js";
import { type Length, lengthInJson } from "../paths/length.js";
import type { Piece } from "./output.js";

/** The distances of one relation, which has a name if the query gave it one. */
export interface DistanceTable {
  readonly relation: string | undefined;
  readonly count: number;
  readonly names: Names;
  readonly rows: Iterable<DistanceRow>;
}

/** The text of lengths below this is made once. */
const SHORT = 1024;

function* tailed(rows: Iterable<DistanceRow>, textOf: (length: Length) => string): Generator<TailedRow> {
  const short = Array.from({ length: SHORT }, (_, length) => textOf(length));
  for (const { from, row, lengths } of rows)
    yield { from, row, tailOf: (item) => short[lengths[item] as number] ?? textOf(lengths[item]) };
}

export function* distanceLines(tables: readonly DistanceTable[]): Generator<Piece> {
  for (const { relation, names, rows } of tables) {
    const before = relation === undefined ? "" : `${tableCell(relation)}\t`;
    const cellOf = (vertex: number): string => tableCell(names.nameOf(vertex));
    const lines = tailed(rows, (length) => `${length}\n`);
    yield* styledWithTails(names.count, lines, { before, between: "\t", after: "\t", cellOf });
  }
}

export function* distanceJson(tables: readonly DistanceTable[]): Generator<Piece> {
  yield `{"count":${tables.reduce((sum, { count }) => sum + count, 0)},"distances":[`;
  let firstComma = 1;
  for (const { relation, names, rows } of tables.filter(({ count }) => count > 0)) {
    const before = relation === undefined ? ",[" : `,[${JSON.stringify(relation)},`;
    const cellOf = (vertex: number): string => JSON.stringify(names.nameOf(vertex));
    const items = tailed(rows, (length) => `${JSON.stringify(lengthInJson(length))}]`);
    for (const chunk of styledWithTails(names.count, items, { before, between: ",", after: ",", cellOf })) {
      yield chunk.subarray(firstComma);
      firstComma = 0;
    }
  }
  yield "]}\n";
}
