// Signs in a table's first rows that its writer meant other edges than those that are read.
import { warnAt } from "../../options.js";
import type { Reading } from "../reading.js";
import { labelsOf, NEO4J_END, namedColumns, rivalEndpoints } from "./column-names.js";
import { isNumeric, NONE } from "./columns.js";
import type { Layout } from "./layout.js";
import { excerpt, type Row } from "./rows.js";

type Sign = (edges: readonly Row[], layout: Layout, reading: Reading) => [message: string, row: Row] | undefined;

/** How a spreadsheet saves a number of more than eleven digits. */
const ROUNDED = /^\d[.,]\d{1,5}E\+\d\d$/;

const otherEndpoints: Sign = (_, { header }, { asked }) => {
  const message = header && rivalEndpoints(header.fields, asked);
  return message ? [message, header] : undefined;
};

const otherLabel: Sign = (edges, { header, columns }, { asked, isTerminal }) => {
  const labels = header && !asked.order ? labelsOf(header.fields, asked) : [];
  const isWalked = (at: number): boolean => edges.some(({ fields }) => isTerminal(fields[at]));
  const walked = labels.length > 1 && !isWalked(columns.label) ? labels.find(isWalked) : undefined;
  if (!header || walked === undefined) return undefined;
  const [chosen, other] = [header.fields[columns.label], header.fields[walked]];
  return [
    `labels are read from "${chosen}", but the grammar names those of "${other}"; give columns: "label=${other}"`,
    header,
  ];
};

/** Neo4j numbers each kind of node apart. */
const twoIdSpaces: Sign = (_, { header, columns }) => {
  const [from, to] = [columns.from, columns.to].map((at) => NEO4J_END.exec(header?.fields[at] ?? "")?.[2]);
  if (!header || from === to) return undefined;
  return [
    "the two ends have separate id spaces, but equal ids are read as one vertex; give each space a prefix",
    header,
  ];
};

/** Gephi's tables have a column that says so. */
const undirected: Sign = (edges, { header, columns: { from, to } }) => {
  const isMark = (field: string, at: number): boolean => /^undirected$/i.test(field) && at !== from && at !== to;
  const row = header && edges.find(({ fields }) => fields.some(isMark));
  return row && ["an edge marked Undirected is read one way only; write (x | ^x) to walk both", row];
};

const roundedId: Sign = (edges, { columns: { from, to } }) => {
  const row = edges.find(({ fields }) => ROUNDED.test(fields[from]) || ROUNDED.test(fields[to]));
  return row && ["a spreadsheet seems to have rounded an id, so two may have become one; export the ids as text", row];
};

/** A data frame writes a column of whole numbers with points if it has gaps. */
const mixedNumbers: Sign = (edges, { columns: { from, to } }) => {
  const row = edges.find(({ fields }) => /^\d+\.0$/.test(fields[from]) || /^\d+\.0$/.test(fields[to]));
  const isMixed = row && edges.some(({ fields }) => isNumeric(fields[from]) || isNumeric(fields[to]));
  return isMixed ? ['names are text, so "1.0" and "1" are two vertices; write all ids alike', row] : undefined;
};

/** A comment is never taken for a header, but one above the edges should not contradict their columns. */
function contraryComment(comment: Row | undefined, { header, columns }: Layout, { asked }: Reading): ReturnType<Sign> {
  if (!comment || header || asked.order) return undefined;
  const names = comment.fields.map((field) => field.replace(/^[#%/]+\s*/, "")).filter((name) => name !== "");
  const named = names.length <= columns.width ? namedColumns(names, asked) : undefined;
  if (!named || named.from < named.to || (named.label === NONE) !== (columns.label === NONE)) return undefined;
  return [
    `${excerpt(comment.text)} is read as a comment, so each edge runs from left to right; remove its mark if it is a header`,
    comment,
  ];
}

export function warnOfSigns(rows: readonly Row[], layout: Layout, reading: Reading): void {
  const edges = rows.filter(({ isComment, line }) => !isComment && line >= layout.firstLine);
  const above = rows.findLast(({ isComment, line }) => isComment && line < layout.firstLine);
  const signs = [otherEndpoints, otherLabel, twoIdSpaces, undirected, roundedId, mixedNumbers];
  for (const found of [...signs.map((sign) => sign(edges, layout, reading)), contraryComment(above, layout, reading)])
    if (found) warnAt(reading, found[0], found[1].line);
}
