// The number of pairs at each vertex, in the formats that pairs are written in.
import type { Names } from "../../graph/names.js";
import { type PairFormat, tableCell, type WriteOptions } from "./pairs.js";

/** Each vertex that has pairs, with their number. */
export function* namedCounts(counts: Uint32Array, names: Names): Generator<[vertex: string, count: number]> {
  for (let vertex = 0; vertex < counts.length; vertex++)
    if (counts[vertex] > 0) yield [names.nameOf(vertex), counts[vertex]];
}

/** The items of a JSON array of `[vertex, count]`. */
export function* jsonCounts(counts: Uint32Array, names: Names): Generator<string> {
  let comma = "";
  for (const item of namedCounts(counts, names)) {
    yield comma + JSON.stringify(item);
    comma = ",";
  }
}

/** The rows alone, without a table's heading. */
export function* countRows(
  counts: Uint32Array,
  names: Names,
  format: Exclude<PairFormat, "mtx">,
  { relation, spreadsheet }: WriteOptions,
): Generator<string> {
  for (const [vertex, count] of namedCounts(counts, names))
    if (format === "jsonl") yield `${JSON.stringify({ relation, vertex, count })}\n`;
    else {
      const cells = (relation === undefined ? [vertex] : [relation, vertex]).map((name) =>
        tableCell(name, format, spreadsheet),
      );
      yield `${[...cells, count].join(format === "csv" ? "," : "\t")}\n`;
    }
}
