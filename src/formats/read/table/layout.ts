// What a table's first rows say: where its edges start, after any title and header, and what its columns are.
import { CfpqError } from "../../../support/errors.js";
import { countLineEnds } from "../../io/lines.js";
import { fieldsNeeded, type Reading } from "../reading.js";
import { aroundLabel, type Columns, columnsAt, isNumeric, NONE } from "./columns.js";
import { cellCount, isUnknownHeader, namedHeader, TITLE_ROWS, warnOf } from "./header.js";
import { labelColumn } from "./label-column.js";
import type { Row } from "./rows.js";

export interface Layout {
  readonly columns: Columns;
  readonly header?: Row;
  /** The rows before this line are no edges. */
  readonly firstLine: number;
}

/** What Markdown and databases draw below a header. */
const RULE = /^[\s|+:,;]*--[-\s|+:,;]*$/;

function lineAfter(header: Row, rows: readonly Row[]): number {
  const next = rows[rows.indexOf(header) + 1];
  const { line, text } = next && RULE.test(next.text) ? next : header;
  return line + 1 + countLineEnds(text);
}

/** One cell of text, unless it could be an edge: one parted by spaces among tabs, or one word that is cut short. */
function isTitle(row: Row, next: Row, { isTerminal }: Reading): boolean {
  if (cellCount(row) !== 1) return false;
  const words = row.fields[0].split(/ +/);
  if (words.length === 1) return /[,;|]/.test(next.text) && !isNumeric(words[0]);
  return words.length > 4 || (words.filter(isNumeric).length < 2 && !words.some(isTerminal));
}

function unnamedLayout(all: readonly Row[], isAll: boolean, options: Reading): Layout | undefined {
  const { asked, label, isTerminal } = options;
  const needed = fieldsNeeded(options);
  const columnsOf = (rows: readonly Row[]): Columns | undefined => {
    if (asked.order || label !== undefined) return asked.order ?? columnsAt(0, 1, NONE);
    const values = rows.map(({ fields }) => fields).filter(({ length }) => length >= needed);
    const column = labelColumn(values, isAll, isTerminal);
    return column === NONE ? undefined : aroundLabel(column);
  };
  const hasTitle = options.header !== false && all.length > 1 && isTitle(all[0], all[1], options);
  const rows = hasTitle ? all.slice(1) : all;
  const [first] = rows;
  const rest = rows.slice(1);
  const mayBeHeader =
    options.header ?? (rest.length > 0 && first.fields.length >= needed && !first.fields.some(isNumeric));
  // Words above numbers would hide which column is the one that is not numeric.
  const below = mayBeHeader ? columnsOf(rest) : undefined;
  const header = options.header || (below && isUnknownHeader(first, rest, below, options)) ? first : undefined;
  const columns = header ? below : columnsOf(rows);
  if (columns && hasTitle) warnOf(all[0], "a title", options);
  if (columns) return { columns, header, firstLine: header ? lineAfter(header, rows) : (first?.line ?? 1) };
  // A malformed row is the likelier cause of a doubt, and reading the rows reports it.
  const isMalformed = ({ fields }: Row): boolean => fields.length < needed || fields.length > needed + 1;
  const isFaulty = isAll ? rows.some(isMalformed) : rows.every(({ fields }) => fields.length < needed);
  return isFaulty ? { columns: aroundLabel(2), firstLine: first.line } : undefined;
}

/** Undefined if more rows are needed to tell. `isAll` says that no more will be given. */
export function layoutOf(all: readonly Row[], isAll: boolean, options: Reading): Layout | undefined {
  const { asked, file } = options;
  const rows = all.filter(({ isComment }) => !isComment);
  if (rows.length <= TITLE_ROWS && !isAll) return undefined;
  const named = options.header === false ? undefined : namedHeader(rows, options);
  if (named) return { ...named, firstLine: lineAfter(named.header, rows) };
  if (Object.keys(asked.names).length > 0 && rows.length > 0)
    throw new CfpqError("bad-graph", "no header has the names that the columns option gives", {
      file,
      line: rows[0].line,
    });
  const layout = unnamedLayout(rows, isAll, options);
  if (layout || !isAll) return layout;
  const message =
    'cannot tell which column holds the labels; give columns: "from,to,label" or columns: "from,label,to"';
  throw new CfpqError("bad-graph", message, { file });
}
