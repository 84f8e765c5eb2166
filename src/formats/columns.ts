// Which column of an edge list holds what.
import { type Grammar, symbolsOf } from "../grammar/grammar.js";
import { CfpqError } from "../support/errors.js";

export interface ColumnHints {
  /** The order of the columns, such as `"from,label,to"`. */
  readonly columns?: string;
  /** Its terminals tell the label column from the others, when nothing else does. */
  readonly grammar?: Grammar;
  /** The file's name, for messages. */
  readonly file?: string;
}

export interface Columns {
  readonly from: number;
  readonly to: number;
  readonly label: number;
  readonly index: number;
  readonly hasHeader: boolean;
}

function named(names: readonly string[], hasHeader: boolean): Columns | undefined {
  const [from, to, label, index] = ["from", "to", "label", "index"].map((role) =>
    names.findIndex((name) => name.trim().toLowerCase() === role),
  );
  if (Math.min(from, to, label) < 0 || names.length !== (index < 0 ? 3 : 4)) return undefined;
  return { from, to, label, index: index < 0 ? 3 : index, hasHeader };
}

const stemOf = (label: string): string => label.replace(/(_r)?(_i)?(_\d+)?$/, "");

export function chooseColumns(rows: readonly string[][], { columns, grammar, file }: ColumnHints): Columns {
  const header = named(rows[0] ?? [], true);
  if (columns !== undefined) {
    const given = named(columns.split(","), header !== undefined);
    if (given) return given;
    throw new CfpqError(
      "bad-option",
      `--columns takes from, to, label and perhaps index, in any order, not "${columns}"`,
    );
  }
  if (header) return header;
  const terminals = (grammar?.rules ?? [])
    .flatMap(({ body }) => symbolsOf(body))
    .filter(({ kind }) => kind === "terminal");
  const stems = new Set(terminals.map(({ name }) => stemOf(name)));
  const where = (test: (field: string) => boolean): number[] =>
    [0, 1, 2].filter((column) => rows.some((row) => test(row[column])));
  let candidates = rows.length === 0 ? [2] : where((field) => !/^-?\d+$/.test(field));
  if (candidates.length !== 1) candidates = where((field) => stems.has(stemOf(field)));
  const [label] = candidates;
  if (candidates.length === 1 && label > 0) return { from: 0, to: 3 - label, label, index: 3, hasHeader: false };
  throw new CfpqError(
    "bad-graph",
    "cannot tell which column holds the labels; give --columns from,to,label or --columns from,label,to",
    { file },
  );
}
