// What a table's first rows say: where its edges start, after any title and header, and what its columns are.
import { CfpqError, located } from "../../support/errors.js";
import type { Reading } from "../reading.js";
import {
  aroundLabel,
  type Columns,
  columnsAt,
  isNumeric,
  labelColumn,
  NONE,
  namedColumns,
  roleCount,
} from "./columns.js";
import type { Row } from "./rows.js";

export interface Layout {
  readonly columns: Columns;
  readonly header?: Row;
  /** The rows before this line are no edges. */
  readonly firstLine: number;
}

/** A header is looked for this far down. */
const TITLE_ROWS = 10;
/** This many rows of numbers set a row of words above them apart. */
const TELLING_ROWS = 3;

export const excerpt = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

const cellCount = ({ fields }: Row): number => fields.filter((field) => field !== "").length;

function warn(message: string, { line, text }: Row, { file, onWarning }: Reading): void {
  onWarning?.(located(`${excerpt(text)} ${message}`, { file, line }));
}

/** How a row fits in with the rest, if it is read as an edge. */
function asEdge({ fields }: Row, rest: readonly Row[], { from, to, label }: Columns, { isTerminal }: Reading) {
  const vertices = rest.flatMap((row) => [row.fields[from], row.fields[to]]);
  const ends = [fields[from], fields[to]];
  return {
    hasLabel: label !== NONE && (isTerminal(fields[label]) || rest.some((row) => row.fields[label] === fields[label])),
    hasVertex: ends.some((end) => vertices.includes(end)),
    standsOut: vertices.length > 0 && vertices.every(isNumeric) && !ends.some(isNumeric),
  };
}

/** Whether a row of columns' names is what it seems, and not an edge from "source" to "target". */
function isHeader(row: Row, rest: readonly Row[], columns: Columns, options: Reading): boolean {
  if (options.header || /^from$/i.test(row.fields[columns.from])) return true;
  const others = rest.filter(({ text }) => text !== row.text);
  const { hasLabel, hasVertex, standsOut } = asEdge(row, others, columns, options);
  if (standsOut || (columns.label !== NONE && !hasLabel)) return true;
  if (hasVertex || (others.length === 0 && hasLabel)) {
    warn("is read as an edge; give --header if it is a header", row, options);
    return false;
  }
  if (hasLabel && !/^(?:label|predicate)$/i.test(row.fields[columns.label]))
    warn("is read as a header; give --no-header if it is an edge", row, options);
  return true;
}

/** Gives the label to the one column left over, where a header names only `from` and `to`. */
function withLabel(named: Columns, row: Row, rest: readonly Row[], options: Reading): Columns | undefined {
  if (named.label !== NONE || options.label !== undefined) return named;
  const { from, to, index, width } = named;
  const others = row.fields.map((_, at) => at).filter((at) => at !== from && at !== to && at !== index);
  const walked = others.filter((at) => rest.some(({ fields }) => options.isTerminal(fields[at])));
  const candidates = others.length === 1 ? others : walked;
  return candidates.length === 1 ? columnsAt(from, to, candidates[0], index, width) : undefined;
}

function underNamedHeader(rows: readonly Row[], options: Reading): Layout | undefined {
  const { asked, file, isTerminal } = options;
  for (let at = 0; at < Math.min(rows.length, TITLE_ROWS); at++) {
    const header = rows[at];
    if (isNumeric(header.fields[0]) && isNumeric(header.fields[1] ?? "")) break;
    const named = namedColumns(header.fields, asked);
    if (!named) continue;
    const rest = rows.slice(at + 1);
    const given = asked.order && { ...asked.order, width: Math.max(asked.order.width, named.width) };
    const columns = given ?? withLabel(named, header, rest, options);
    if (!columns) {
      if (at > 0 || header.fields.some((field) => isTerminal(field))) continue;
      const message = "the header names no label column; give --columns label=NAME, or from,to to label edges by file";
      throw new CfpqError("bad-graph", message, { file, line: header.line });
    }
    const isEdge = (row: Row): boolean => {
      const { hasLabel, hasVertex } = asEdge(row, rest, columns, options);
      return cellCount(row) >= (columns.label === NONE ? 2 : 3) && (hasLabel || hasVertex);
    };
    // Below the first row, only a full set of names makes a header.
    if (at > 0 && ((named.label === NONE && columns.label !== NONE) || rows.slice(0, at).some(isEdge))) break;
    // So it does above rows of other words: `start end call` is an edge.
    if (named.label === NONE && columns.label !== NONE && !options.header) {
      const { hasLabel, hasVertex } = asEdge(header, rest, columns, options);
      if (hasLabel || hasVertex || header.fields.some((field) => isTerminal(field))) break;
      if (rest.length === 0) break;
      if (!/^from$/i.test(header.fields[columns.from]))
        warn("is read as a header; give --no-header if it is an edge", header, options);
    }
    return isHeader(header, rest, columns, options) ? { columns, header, firstLine: header.line + 1 } : undefined;
  }
  return undefined;
}

/** Undefined if more rows are needed to tell. `isAll` says that no more will be given. */
export function layoutOf(all: readonly Row[], isAll: boolean, options: Reading): Layout | undefined {
  const { asked, file, isTerminal, label } = options;
  let rows = all.filter(({ isComment }) => !isComment);
  if (rows.length <= TITLE_ROWS && !isAll) return undefined;
  const named = options.header === false ? undefined : underNamedHeader(rows, options);
  if (named) return named;
  if (Object.keys(asked.names).length > 0 && rows.length > 0)
    throw new CfpqError("bad-graph", "no header has the names that --columns gives", { file, line: rows[0].line });

  const needed = asked.order?.needed ?? (label === undefined ? 3 : 2);
  // In a table with a delimiter, a first row of one cell of several words is its title.
  const title = rows.length > 1 && cellCount(rows[0]) === 1 && /[a-z] +[a-z]/i.test(rows[0].fields[0]) && rows[0];
  if (title) rows = rows.slice(1);
  const [first, ...rest] = rows;
  const values = (some: readonly Row[]) => some.map(({ fields }) => fields).filter(({ length }) => length >= needed);
  const columnsOf = (some: readonly Row[], isLast: boolean): Columns | undefined => {
    if (asked.order || label !== undefined) return asked.order ?? columnsAt(0, 1, NONE);
    const column = labelColumn(values(some), isLast, isTerminal);
    return column === NONE ? undefined : aroundLabel(column);
  };
  let header = options.header ? first : undefined;
  let columns = columnsOf(header ? rest : rows, isAll);
  if (options.header === undefined && rest.length > 0 && !first.fields.some(isNumeric)) {
    const below = columnsOf(rest, isAll);
    const found = below && first.fields.length >= needed && asEdge(first, rest, below, options);
    const isApart = found && !found.hasLabel && !found.hasVertex;
    const roles = roleCount(first.fields, asked);
    if (isApart && ((found.standsOut && (rest.length >= TELLING_ROWS || roles > 0)) || roles > 1)) {
      [header, columns] = [first, below];
      warn("is read as a header; give --no-header if it is an edge", first, options);
    } else if (isApart && columns && (roles > 0 || (rest.length >= TELLING_ROWS && /[,;]/.test(first.text))))
      warn("is read as an edge; give --header if it is a header", first, options);
  }
  if (columns && title) warn("is read as a title", title, options);
  if (columns) return { columns, header, firstLine: header ? header.line + 1 : (first?.line ?? 0) };
  if (!isAll) return undefined;
  // A malformed row is the likelier cause, and reading the rows reports it.
  if (rows.some(({ fields }) => fields.length < needed || fields.length > needed + 1))
    return { columns: aroundLabel(2), firstLine: first.line };
  throw new CfpqError(
    "bad-graph",
    "cannot tell which column holds the labels; give --columns from,to,label or --columns from,label,to",
    { file },
  );
}
