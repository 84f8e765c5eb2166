// Which column of a table holds what: from the user's word, from the columns' names, or from their values.
import { CfpqError } from "../../support/errors.js";

export const NONE = -1;
const ROLES = ["from", "to", "label", "index"] as const;
export type Role = (typeof ROLES)[number];

/** The position of each role's column, or NONE. */
export interface Columns extends Readonly<Record<Role, number>> {
  /** The fewest and the most fields that a row may have. */
  readonly needed: number;
  readonly width: number;
  /** Nothing says that the last column is an index, so its values must look like one. */
  readonly isIndexAssumed: boolean;
}

export function columnsAt(from: number, to: number, label: number, index?: number, width = 0): Columns {
  const needed = 1 + Math.max(from, to, label);
  const isIndexAssumed = index === undefined;
  return {
    from,
    to,
    label,
    index: index ?? needed,
    needed,
    width: isIndexAssumed ? needed + 1 : width,
    isIndexAssumed,
  };
}

/** What the `columns` option says: an order, or the names of some columns. */
export interface Asked {
  readonly order?: Columns;
  readonly names: Partial<Record<Role, string>>;
}

export function askedColumns(text: string | undefined): Asked {
  if (text === undefined) return { names: {} };
  const items = String(text)
    .split(",")
    .map((item) => item.split("=").map((part) => part.trim()));
  const roles = items.map(([role]) => role.toLowerCase());
  const [from, to, label, index] = ROLES.map((role) => roles.indexOf(role));
  const skipped = roles.filter((role) => role === "-" || role === "_" || role === "").length;
  const isEachOnce = [from, to, label, index].filter((at) => at !== NONE).length + skipped === roles.length;
  if (isEachOnce && skipped === 0 && items.every((item) => item.length === 2))
    return { names: Object.fromEntries(items.map(([, name], at) => [roles[at], name])) };
  if (isEachOnce && from !== NONE && to !== NONE && items.every((item) => item.length === 1))
    return {
      names: {},
      order: columnsAt(from, to, label, index === NONE && !skipped ? undefined : index, roles.length),
    };
  throw new CfpqError(
    "bad-option",
    `the columns option takes an order such as from,to,label,index or -,from,label,to, or names such as from=caller,to=callee, not "${text}"`,
  );
}

const anyOf = (...patterns: string[]): RegExp[] => patterns.map((pattern) => new RegExp(`^(?:${pattern})$`));
const SUFFIX = "(?:id|node|vertex|name)?";
/** The names of each role, from the surest to the least sure. */
const NAMES: Readonly<Record<Role, readonly RegExp[]>> = {
  from: anyOf(`(?:from|source|src|subject|subj)${SUFFIX}`, `(?:start|origin)${SUFFIX}|(?:node|vertex|id)1|caller`),
  to: anyOf(`(?:to|target|tgt|dst|dest|destination|object|obj)${SUFFIX}`, `end${SUFFIX}|(?:node|vertex|id)2|callee`),
  label: anyOf(
    "(?:edge)?label|predicate|pred",
    "(?:relation|relationship|rel)(?:type|name)?|edgetype|property|interaction",
    "type|kind|edge|symbol",
  ),
  index: anyOf("index|idx"),
};

const keyOf = (name: string): string => name.toLowerCase().replace(/[\s_:?#.-]/g, "");

export function positionOf(role: Role, names: readonly string[], asked: Asked): number {
  const keys = names.map(keyOf);
  const wanted = asked.names[role];
  if (wanted !== undefined) return names.includes(wanted) ? names.indexOf(wanted) : keys.indexOf(keyOf(wanted));
  const taken = Object.values(asked.names).map(keyOf);
  for (const pattern of NAMES[role]) {
    const position = keys.findIndex((key) => pattern.test(key) && !taken.includes(key));
    if (position !== NONE) return position;
  }
  return NONE;
}

export const roleCount = (names: readonly string[], asked: Asked): number =>
  ROLES.filter((role) => positionOf(role, names, asked) !== NONE).length;

/** The columns that a header or an object's keys name. There may be no label among them. */
export function namedColumns(names: readonly string[], asked: Asked): Columns | undefined {
  const [from, to, label, index] = ROLES.map((role) => positionOf(role, names, asked));
  if (from === NONE || to === NONE || (asked.names.label !== undefined && label === NONE)) return undefined;
  return columnsAt(from, to, label, index, names.length);
}

export const isNumeric = (field: string): boolean => /^-?\d+$/.test(field);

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
 * The label is in the one column that is not numeric, else the one whose values the grammar names. Failing that, it is
 * beside the one column that shares vertices with the first, or has far fewer values. `isAll` says that no more rows
 * will be given, so that one of these two signs must do.
 */
export function labelColumn(rows: Values, isAll: boolean, isTerminal: (label: string) => boolean): number {
  if (rows.length === 0) return isAll ? 2 : NONE;
  const textual = [0, 1, 2].filter((column) => rows.some((row) => !isNumeric(row[column])));
  if (textual.length === 1 && textual[0] > 0) return textual[0];
  const named = [1, 2].filter((column) => rows.some((row) => isTerminal(row[column])));
  if (named.length === 1) return named[0];
  if (named.length === 0 && textual.length === 1) return 0;
  const sources = new Set(rows.map((row) => row[0]));
  const shared = [1, 2].filter((column) => rows.some((row) => sources.has(row[column])));
  if (named.length + shared.length === 0 && rows.some(([first]) => isTerminal(first))) return 0;
  const apart = shared.length === 1 ? 3 - shared[0] : NONE;
  const repetitive = repetitiveColumn(rows);
  if (apart !== NONE && apart === repetitive) return apart;
  if (!isAll || textual.length === 0) return NONE;
  if (named.length === 0) return apart === NONE ? repetitive : repetitive === NONE ? apart : NONE;
  const wholly = named.filter((column) => rows.every((row) => isTerminal(row[column])));
  return wholly.length === 1 && shared.includes(3 - wholly[0]) ? wholly[0] : NONE;
}

export const aroundLabel = (label: number): Columns => columnsAt(label === 0 ? 1 : 0, label === 2 ? 1 : 2, label);
