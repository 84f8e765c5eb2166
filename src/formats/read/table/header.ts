// Whether a row is a header or an edge. Its words alone cannot tell, since "source" may be a vertex and "type" a label,
// so it is also held against the rows below it and the grammar. A choice that could be wrong gets a warning.
import { CfpqError } from "../../../support/errors.js";
import { warnAt } from "../../options.js";
import { type Reading, spareLabel } from "../reading.js";
import { namedColumns, roleCount } from "./column-names.js";
import { type Columns, columnsAt, isNumeric, NONE } from "./columns.js";
import { excerpt, type Row } from "./rows.js";

/** A header is looked for this far down. */
export const TITLE_ROWS = 10;
/** This many rows are enough to set an unlike row above them apart. */
const TELLING_ROWS = 3;
/** Names of a first column that are as likely to be vertices. */
const VERTEX_WORD = /^(?:start|origin|caller)$/i;
/** Names of columns that do not show their role. */
const COLUMN_WORD = /^(?:child|parent|head|tail|left|right|id|\w+\.(?:id|name)|type\(\w+\))$/i;

export const cellCount = ({ fields }: Row): number => fields.filter((field) => field !== "").length;

export const warnOf = ({ line, text }: Row, reading: string, options: Reading): void =>
  warnAt(options, `${excerpt(text)} is read as ${reading}`, line);

function doubtfully(isHeader: boolean, row: Row, options: Reading): boolean {
  const reading = isHeader
    ? "a header; give header: false if it is an edge"
    : "an edge; give header: true if it is a header";
  warnOf(row, reading, options);
  return isHeader;
}

/** How a row fits in with the rest, if it is read as an edge. */
function asEdge({ fields }: Row, rest: readonly Row[], { from, to, label }: Columns, { isTerminal }: Reading) {
  const vertices = rest.flatMap((row) => [row.fields[from], row.fields[to]]);
  const endpoints = [fields[from], fields[to]];
  return {
    hasLabel: label !== NONE && (rest.some((row) => row.fields[label] === fields[label]) || isTerminal(fields[label])),
    hasVertex: endpoints.some((end) => vertices.includes(end)),
    /** Words above numbers. */
    standsOut: vertices.length > 0 && vertices.every(isNumeric) && !endpoints.some(isNumeric),
  };
}

function fitsAsEdge(row: Row, rest: readonly Row[], columns: Columns, options: Reading): boolean {
  const { hasLabel, hasVertex } = asEdge(row, rest, columns, options);
  return hasLabel || hasVertex;
}

/** For a row that names every column needed. */
function isFullHeader(row: Row, rest: readonly Row[], columns: Columns, options: Reading): boolean {
  const first = row.fields[columns.from];
  if (/^from$/i.test(first)) return true;
  const others = rest.filter(({ text }) => text !== row.text);
  const { hasLabel, hasVertex, standsOut } = asEdge(row, others, columns, options);
  if (standsOut || (columns.label !== NONE && !hasLabel)) return true;
  const isLikeEdge = VERTEX_WORD.test(first) || (hasLabel && !/^(?:label|predicate)$/i.test(row.fields[columns.label]));
  if (hasVertex) return doubtfully(false, row, options);
  return isLikeEdge ? doubtfully(others.length > 0, row, options) : true;
}

/** For a row that names the endpoints but not the label, as the edge `start end call` does too. */
function isPartialHeader(row: Row, rest: readonly Row[], columns: Columns, options: Reading): boolean {
  if (fitsAsEdge(row, rest, columns, options) || rest.length === 0 || row.fields.some(options.isTerminal)) return false;
  return /^from$/i.test(row.fields[columns.from]) || doubtfully(true, row, options);
}

/** For a first row that does not name its columns in any known way. */
export function isUnknownHeader(row: Row, rest: readonly Row[], columns: Columns, options: Reading): boolean {
  const { hasLabel, hasVertex, standsOut } = asEdge(row, rest, columns, options);
  if (hasLabel || hasVertex) return false;
  const roles = roleCount(row.fields, options.asked);
  const isTelling = rest.length >= TELLING_ROWS;
  if (roles > 1 || (standsOut && (isTelling || roles > 0))) return doubtfully(true, row, options);
  const isLoneInCsv = isTelling && columns.label !== NONE && /[,;]/.test(row.text);
  const isSuspect = roles > 0 || standsOut || isLoneInCsv || row.fields.some((field) => COLUMN_WORD.test(field));
  return isSuspect && doubtfully(false, row, options);
}

/**
 * Where a header names only `from` and `to`, the label is in the one column left, or the one that the grammar walks.
 * If the user named those two, it may also be the file's name.
 */
function withLabel(named: Columns, header: Row, rest: readonly Row[], options: Reading): Columns | undefined {
  if (named.label !== NONE || options.label !== undefined) return named;
  const { from, to, index, width } = named;
  const others = header.fields.map((_, at) => at).filter((at) => at !== from && at !== to && at !== index);
  const isWalked = (at: number): boolean => rest.some(({ fields }) => options.isTerminal(fields[at]));
  const spare = spareLabel(options);
  if (spare !== undefined && (others.length === 0 || (options.isTerminal(spare) && !others.some(isWalked))))
    return named;
  const candidates = others.length === 1 ? others : others.filter(isWalked);
  return candidates.length === 1 ? columnsAt(from, to, candidates[0], index, width) : undefined;
}

/** The row that names the columns, below any title, and the columns that it names. */
export function namedHeader(rows: readonly Row[], options: Reading): { header: Row; columns: Columns } | undefined {
  const { asked, file, isTerminal } = options;
  for (const [at, header] of rows.slice(0, TITLE_ROWS).entries()) {
    if (header.fields.filter(isNumeric).length > 1) break;
    const named = namedColumns(header.fields, asked);
    if (!named) continue;
    const rest = rows.slice(at + 1);
    // Words such as `s p o` name columns only together, and are as likely to be an edge's.
    const isFaint = roleCount(header.fields, asked) < 2;
    if (isFaint && (at > 0 || fitsAsEdge(header, rest, named, options))) continue;
    const given = asked.order && { ...asked.order, width: Math.max(asked.order.width, named.width) };
    const columns = given ?? withLabel(named, header, rest, options);
    if (!columns && (at > 0 || header.fields.some(isTerminal))) continue;
    if (!columns) {
      const message =
        'the header names no label column; give columns: "label=NAME", or columns: "from,to" to label edges by file';
      throw new CfpqError("bad-graph", message, { file, line: header.line });
    }
    const isPartial = named.label === NONE && columns.label !== NONE;
    // With no label to go by, any two cells may be an edge.
    const isEdge = (row: Row): boolean =>
      columns.label === NONE ? cellCount(row) > 1 : cellCount(row) > 2 && fitsAsEdge(row, rest, columns, options);
    if (at > 0 && (isPartial || rows.slice(0, at).some(isEdge))) break;
    const isNamed = asked.names.from !== undefined && asked.names.to !== undefined;
    const isHeader =
      options.header || isNamed || (isPartial ? isPartialHeader : isFullHeader)(header, rest, columns, options);
    return isHeader ? { header, columns } : undefined;
  }
  return undefined;
}
