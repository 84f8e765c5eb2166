// The formats in which an answer's pairs are written. docs/output.md describes each.
import type { Relation } from "../../backends/relation.js";
import type { Names } from "../../graph/names.js";
import { isChangedBySpreadsheets, isFormula } from "../io/spreadsheet.js";
import { styled } from "./pair-bytes.js";

export const PAIR_FORMATS = ["tsv", "csv", "jsonl", "mtx"] as const;
export type PairFormat = (typeof PAIR_FORMATS)[number];

export interface WriteOptions {
  /** The name that each row starts with, where several relations are written together. */
  readonly relation?: string;
  /** Keeps every name as text in a spreadsheet. */
  readonly spreadsheet?: boolean;
  readonly onWarning?: (message: string) => void;
}

/** What a reader of tables would split, trim or take for a comment or for the header again. */
const UNSAFE = {
  tsv: /[\t\r\n"]| # |^(?:[\s#]|(?:%+|\/\/)(?:\s|$)|$)|\s$/,
  csv: /[,;\t\r\n"]| # |^from$|^(?:[\s#]|(?:%+|\/\/)(?:\s|$)|$)|\s$/,
};

/** A name in quotes. One that `isAtRisk` in a spreadsheet gets an apostrophe as a guard. */
export function quotedCell(name: string, isAtRisk = false): string {
  // In quotes, a name's own apostrophe would be taken for a guard.
  const guard = isAtRisk || (name.startsWith("'") && isChangedBySpreadsheets(name)) ? "'" : "";
  return `"${guard}${name.replaceAll('"', '""')}"`;
}

/** A name as a field of a table. CSV is what spreadsheets open, so a formula in it is always guarded. */
export function tableCell(name: string, format: "tsv" | "csv" = "tsv", spreadsheet = false): string {
  const isUnsafe = UNSAFE[format].test(name);
  const isAtRisk = spreadsheet ? isChangedBySpreadsheets(name) : format === "csv" && isFormula(name);
  return isUnsafe || isAtRisk ? quotedCell(name, isAtRisk) : name;
}

/** MatrixMarket has only numbers from 1. matrix-market.ts gives the comments that lead back to other names. */
function* matrixMarket(relation: Relation, names: Names, { onWarning }: WriteOptions): Generator<Uint8Array | string> {
  let [least, most] = [1, 0];
  for (let vertex = 0; vertex < names.count && least >= 0; vertex++) {
    const name = names.nameOf(vertex);
    const number = /^(?:0|[1-9]\d{0,14})$/.test(name) ? Number(name) : -1;
    [least, most] = [Math.min(least, number), Math.max(most, number)];
  }
  yield "%%MatrixMarket matrix coordinate pattern general\n";
  if (least === 0) {
    onWarning?.("MatrixMarket counts from 1 and this graph from 0, so each id is its vertex plus one");
    yield "%cfpq1 shift 1\n";
  }
  for (let vertex = 0; least < 0 && vertex < names.count; vertex++)
    yield `%cfpq1 vertex ${vertex + 1} ${JSON.stringify(names.nameOf(vertex))}\n`;
  const size = least < 0 ? names.count : most + 1 - least;
  yield `${size} ${size} ${relation.count}\n`;
  const cellOf = (vertex: number): string => String(least < 0 ? vertex + 1 : Number(names.nameOf(vertex)) + 1 - least);
  yield* styled(relation, { between: " ", after: "\n", cellOf });
}

/** The items of a JSON array of `[from, to]`. */
export function* jsonPairs(relation: Relation, names: Names): Generator<Uint8Array> {
  const cellOf = (vertex: number): string => JSON.stringify(names.nameOf(vertex));
  let firstComma = 1;
  for (const chunk of styled(relation, { before: ",[", between: ",", after: "]", cellOf })) {
    yield chunk.subarray(firstComma);
    firstComma = 0;
  }
}

/** What a table starts with. Without the byte-order mark, Excel reads UTF-8 as the system's code page. */
export const headingOf = (columns: readonly string[], format: PairFormat, spreadsheet = false): string =>
  (spreadsheet ? "\ufeff" : "") + (format === "csv" ? `${columns.join(",")}\n` : "");

/** The rows alone, without a table's heading. */
export function pairRows(
  pairs: Relation,
  names: Names,
  format: PairFormat,
  options: WriteOptions = {},
): Iterable<Uint8Array | string> {
  const { relation, spreadsheet } = options;
  if (format === "mtx") return matrixMarket(pairs, names, options);
  if (format === "jsonl") {
    const before = relation === undefined ? '{"from":' : `{"relation":${JSON.stringify(relation)},"from":`;
    const cellOf = (vertex: number): string => JSON.stringify(names.nameOf(vertex));
    return styled(pairs, { before, between: ',"to":', after: "}\n", cellOf });
  }
  const between = format === "csv" ? "," : "\t";
  const before = relation === undefined ? "" : tableCell(relation, format, spreadsheet) + between;
  // No plain number needs quotes.
  const cellOf = (vertex: number): string =>
    `${names.numberOf(vertex) ?? tableCell(names.nameOf(vertex), format, spreadsheet)}`;
  return styled(pairs, { before, between, after: "\n", cellOf });
}
