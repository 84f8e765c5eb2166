// Splits lines whose quotes may hide delimiters and line ends, with csv-parse.
import { countLineEnds } from "../../io/lines.js";
import { isGuarded } from "../../io/spreadsheet.js";
import { BLANKS, type Dialect } from "./dialect.js";
import { addRow, COMMENT, type Row, type Rows, splitLines } from "./rows.js";

const AFTER_QUOTE = "text follows a closing quote; put the whole name in quotes, with its own quotes doubled";
/** A word in quotes that it does not need, as from a program that quotes every name. `from` may need them. */
const NEEDLESSLY_QUOTED = /(?:^|[,;\t])"(?!from")\w+"(?:$|[,;\t\r\n])/;

const inQuotes = (field: string): string => `"${field.replaceAll('"', '""')}"`;

/** The browser's build brings a Buffer of its own, which needs `__proto__`. Deno has none, but has the real Buffer. */
const loadCsv = () => (typeof Buffer === "function" ? import("csv-parse/sync") : import("csv-parse/browser/esm/sync"));
let csv: Awaited<ReturnType<typeof loadCsv>> | undefined;

/** A record's names, trimmed where they have no quotes. Undefined if stray quotes have swallowed a line end. */
function namesIn(fields: readonly string[], written: string): string[] | undefined {
  const names: string[] = [];
  let at = 0;
  let mayBeGuarded: boolean | undefined;
  for (const field of fields) {
    const hasLineEnd = /[\r\n]/.test(field);
    const isPlain = !hasLineEnd && field === field.trim() && !field.startsWith("'");
    const found = isPlain ? -1 : written.indexOf(inQuotes(field), at);
    if (found < 0 && hasLineEnd) return undefined;
    at = Math.max(at, found);
    if (found >= 0 && isGuarded(field)) {
      // A guard comes only from a writer that quotes where it must. From any other, `'90s` is a name.
      mayBeGuarded ??= !NEEDLESSLY_QUOTED.test(written);
      names.push(mayBeGuarded ? field.slice(1) : field);
    } else names.push(found < 0 ? field.trim() : field);
  }
  return names;
}

/** With `isLoose`, a field that goes on after its closing quote keeps its quotes, and is no fault. */
async function parseCsv(text: string, dialect: Dialect, firstLine: number, isLoose: boolean): Promise<Rows> {
  csv ??= await loadCsv();
  const { parse, CsvError } = csv;
  const rows: Row[] = [];
  let [at, line] = [0, firstLine];
  const remark = /[^\S\r\n]*(?:#[^\r\n]*)?(?:\r\n?|\n|$)/y;
  const passRemarks = (): void => {
    remark.lastIndex = at;
    for (let found = remark.exec(text); found?.[0]; found = remark.exec(text)) {
      rows.push(...splitLines(found[0], dialect, line++).rows);
      at = remark.lastIndex;
    }
  };
  const bytes = new TextEncoder().encode(text);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let [byteAt, end] = [0, 0];
  let isBroken = false;
  const take = (fields: string[], { bytes: byteEnd }: { bytes: number }): undefined => {
    end += decoder.decode(bytes.subarray(byteAt, byteEnd)).length;
    byteAt = byteEnd;
    passRemarks();
    if (at >= end || isBroken) return;
    const written = text.slice(at, end);
    const names = namesIn(fields, written);
    isBroken = !names;
    if (!names) return;
    addRow(rows, names, line, written.trimEnd(), COMMENT.test(written));
    line += countLineEnds(written);
    at = end;
  };
  try {
    parse(text, {
      delimiter: dialect.delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      comment: "#",
      comment_no_infix: true,
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      trim: !isLoose,
      on_record: take,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    isBroken ||= error.code !== "CSV_QUOTE_NOT_CLOSED";
  }
  passRemarks();
  return { rows, line, rest: text.slice(at), fault: isBroken ? AFTER_QUOTE : undefined };
}

/** Many programs write TSV with no quoting at all, so there a name such as `"Rome"@en` is taken as it stands. */
async function splitCsv(text: string, dialect: Dialect, firstLine: number): Promise<Rows> {
  const strict = await parseCsv(text, dialect, firstLine, false);
  return strict.fault && dialect.delimiter === "\t" ? parseCsv(text, dialect, firstLine, true) : strict;
}

/** Whether quotes in the text may hide delimiters and line ends. */
const needsCsv = (text: string, { delimiter, isLiteral, isSingleQuoted }: Dialect): boolean =>
  delimiter !== BLANKS && !isLiteral && !isSingleQuoted && text.includes('"');

/** Any lines of a table. Those that need no csv-parse are split at once, since a table may have millions. */
export const splitRows = (text: string, dialect: Dialect, firstLine: number): Rows | Promise<Rows> =>
  (needsCsv(text, dialect) ? splitCsv : splitLines)(text, dialect, firstLine);
