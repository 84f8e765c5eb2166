// Tables that have every name in single quotes, as CFPQ_Data writes them. In any other, `'a'` is a name as it stands.
import { getOrInsert } from "../../../support/collections.js";
import { BLANKS } from "./dialect.js";

/** What stands between the first two names. */
const SEAM = /^\s*'.+?'(?: *([\t;,|]) *|[ \t]+)'/;

const patterns = new Map<string, RegExp>();

/** CFPQ_Data escapes nothing, so a name ends only at a quote that a delimiter or the line's end follows. */
function fieldPattern(delimiter: string): RegExp {
  if (delimiter === BLANKS) return /[ \t]*(?:'(.*?)'(?![^ \t])|([^ \t]+))[ \t]*/sy;
  const mark = `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, "0")}`;
  const padding = delimiter === "\t" ? " *" : "[ \\t]*";
  return new RegExp(`${padding}(?:'(.*?)'${padding}|([^${mark}]*))(?:${mark}|$)`, "sy");
}

interface Fields {
  readonly fields: string[];
  readonly quotedCount: number;
}

/** Undefined if a quote is not closed. Between other delimiters than blanks, `''` is one quote, as in SQL. */
export function singleQuotedFields(line: string, delimiter: string): Fields | undefined {
  const pattern = getOrInsert(patterns, delimiter, () => fieldPattern(delimiter));
  const fields: string[] = [];
  let quotedCount = 0;
  pattern.lastIndex = 0;
  for (let found = pattern.exec(line); found?.[0]; found = pattern.exec(line)) {
    const [, quoted, bare] = found;
    if (bare?.startsWith("'")) return undefined;
    if (bare === "#" && delimiter === BLANKS && fields.length > 1) break;
    fields.push(bare?.trim() ?? (delimiter === BLANKS ? quoted : quoted.replaceAll("''", "'")));
    if (bare === undefined) quotedCount++;
  }
  return { fields, quotedCount };
}

/** The delimiter, if these lines have all their names in single quotes. An index that follows them may have none. */
export function singleQuotedDelimiter(lines: readonly string[], asked?: string): string | undefined {
  const seam = SEAM.exec(lines[0] ?? "");
  const delimiter = asked ?? seam?.[1] ?? BLANKS;
  // Pairs between tabs are what cfpq writes, and there the quotes belong to the names.
  const fewest = delimiter === "\t" ? 3 : 2;
  const isQuoted = (line: string): boolean => {
    const { fields = [], quotedCount = 0 } = singleQuotedFields(line, delimiter) ?? {};
    return quotedCount >= fewest && fields.slice(quotedCount).every((field) => /^\d*$/.test(field));
  };
  return seam && lines.every(isQuoted) ? delimiter : undefined;
}
