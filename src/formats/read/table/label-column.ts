// Which of a table's first three columns holds the labels, by their values.
import { isNumeric, NONE } from "./columns.js";

type Values = readonly (readonly string[])[];

/** In this many rows, a column with this many times fewer values than the other is not one of vertices. */
const MANY_ROWS = 500;
const FEWER_VALUES = 10;

/** Of the second and third columns, the one with far fewer values. */
function repetitiveColumn(rows: Values): number {
  if (rows.length < MANY_ROWS) return NONE;
  const [second, third] = [1, 2].map((column) => new Set(rows.map((row) => row[column])).size);
  return FEWER_VALUES * second <= third ? 1 : FEWER_VALUES * third <= second ? 2 : NONE;
}

/**
 * The label is in the one column that is not numeric, else the one whose values the grammar names. Failing that, the
 * graph's shape has two signs: the labels share no value with the first column, and have far fewer values.
 * NONE is a doubt. `isAll` says that no more rows will be given to settle it, so that weaker evidence must do.
 */
export function labelColumn(rows: Values, isAll: boolean, isTerminal: (label: string) => boolean): number {
  if (rows.length === 0) return isAll ? 2 : NONE;
  const textual = [0, 1, 2].filter((column) => rows.some((row) => !isNumeric(row[column])));
  if (textual.length === 1 && textual[0] > 0) return textual[0];
  const walked = [0, 1, 2].map((column) => (column === 0 ? 0 : rows.filter((row) => isTerminal(row[column])).length));
  const named = [1, 2].filter((column) => walked[column] > 0);
  const sources = new Set(rows.map((row) => row[0]));
  const shared = [1, 2].filter((column) => rows.some((row) => sources.has(row[column])));
  const signs = [shared.length === 1 ? 3 - shared[0] : NONE, repetitiveColumn(rows)].filter((sign) => sign !== NONE);

  if (named.length === 1) {
    // A vertex may bear a terminal's name, and the labels that the grammar walks may all lie further down.
    const against = signs.filter((sign) => sign !== named[0]).length;
    const isBacked = against === 0 && (signs.length > 0 || 2 * walked[named[0]] > rows.length);
    return isBacked || (isAll && against < 2) ? named[0] : NONE;
  }
  const isFirstWalked = (): boolean => shared.length === 0 && rows.some(([first]) => isTerminal(first));
  if (named.length === 0 && (textual.length === 1 || isFirstWalked())) return 0;
  if (signs.length === 2 && signs[0] === signs[1]) return signs[0];
  if (!isAll || textual.length === 0) return NONE;
  if (named.length === 0) return signs.length === 1 ? signs[0] : NONE;
  if (signs.length === 1 && walked[signs[0]] > 2 * walked[3 - signs[0]]) return signs[0];
  const wholly = named.filter((column) => walked[column] === rows.length);
  return wholly.length === 1 && shared.includes(3 - wholly[0]) ? wholly[0] : NONE;
}
