// What separates a table's columns. Extensions mislead, so each likely delimiter is tried on the first lines.
import { CfpqError } from "../../../support/errors.js";
import { fieldsNeeded, type Reading } from "../reading.js";
import { namedColumns } from "./column-names.js";
import { splitRows } from "./csv.js";
import { BLANKS } from "./dialect.js";

/** On equal evidence the earlier wins. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SPELLED: ReadonlyMap<string, string> = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", BLANKS],
]);

export function askedDelimiter(text: string): string {
  const delimiter = SPELLED.get(text) ?? text;
  if (/^[\t -~]$/.test(delimiter) && !/["\d]/.test(delimiter)) return delimiter;
  throw new CfpqError(
    "bad-option",
    `the delimiter option takes tab, space or one character such as ";", not "${text}"`,
  );
}

/** As `f(a` and `2 3` are, when `f(a,b)` and `1,2 3,4` are cut at their commas. */
const isMiscut = (field: string): boolean => /^\d+ \d+\b/.test(field) || /[([{]/.test(field) !== /[)\]}]/.test(field);

/** One point for each row with an edge's fields and one if it has a terminal. A header outweighs them. */
async function evidenceFor(delimiter: string, sample: string, options: Reading): Promise<number> {
  const { isTerminal, asked, label } = options;
  const split = await splitRows(sample, { delimiter }, 1);
  const rows = split.rows.filter(({ isComment }) => !isComment).map(({ fields }) => fields);
  const needed = fieldsNeeded(options);
  const widest = delimiter === BLANKS ? (asked.order?.width ?? needed + 1) : Infinity;
  // A header between tabs is one between blanks too. If every row fits under it, no space in a name casts doubt on it.
  const allFit = rows.length > 0 && rows.every(({ length }) => length >= needed && length <= rows[0].length);
  if (delimiter === "\t" && allFit && namedColumns(rows[0], asked)) return Infinity;
  let points = 0;
  // Where some rows are parted by tabs alone, one that is a field short is faulty, and not parted by its spaces too.
  const nearMiss = delimiter === "\t" && rows.some(({ length }) => length >= needed) ? 1 : 0.01;
  rows.forEach((fields, at) => {
    if ((at === 0 || (at < 3 && fields.length >= needed)) && namedColumns(fields, asked)) points += 2 * sample.length;
    if (fields.length < needed || fields.length > widest) points += fields.length > 1 ? nearMiss : 0;
    else {
      // The first row may be a title.
      points += (at === 0 ? 0.5 : 1) * (fields.some(isMiscut) ? 0.9 : 1);
      if (label === undefined && fields.some((field) => isTerminal(field))) points++;
    }
  });
  // A first row that stops at a quote is more likely a fault in a table of this kind than a sign of another kind.
  return Math.max(points, delimiter !== BLANKS && (split.fault || split.rest) ? 0.4 : 0);
}

export async function chooseDelimiter(sample: string, options: Reading): Promise<string> {
  // A quote beside a tab shows its table, whatever the quotes hold.
  if (/\t"|"\t/.test(sample) && /\.tsv(?:\.gz)?$/i.test(options.file ?? "")) return "\t";
  const present = DELIMITERS.filter((delimiter) => sample.includes(delimiter));
  if (present.length === 0) return BLANKS;
  if (present.length === 1 && !sample.includes(" ")) return present[0];
  let [best, most] = [BLANKS, 0];
  for (const delimiter of [...present, BLANKS]) {
    const points = await evidenceFor(delimiter, sample, options);
    if (points > most) [best, most] = [delimiter, points];
  }
  return best;
}
