// Which column of a table holds what, and how the user says so.
import { CfpqError } from "../../../support/errors.js";

export const NONE = -1;
const ROLES = ["from", "to", "label", "index"] as const;
type Role = (typeof ROLES)[number];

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
  /** Whether the grammar walks the file's name, so that a column with a vague name, such as `type`, is not the label. */
  readonly isFileLabel?: () => boolean;
}

export function askedColumns(text: string | undefined, option = "columns"): Asked {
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
    `the ${option} option takes an order such as from,to,label,index or -,from,label,to, or names such as from=caller,to=callee, not "${text}"`,
  );
}

export const isNumeric = (field: string): boolean => /^-?\d+$/.test(field);

export const aroundLabel = (label: number): Columns => columnsAt(label === 0 ? 1 : 0, label === 2 ? 1 : 2, label);
