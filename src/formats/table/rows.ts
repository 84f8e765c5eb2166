// Splits any lines of a table into fields. wasm/loader/scan.ts is the fast path for plain ones, and must agree.
import { isGuarded } from "../spreadsheet.js";
import { countLineEnds } from "../text.js";

/** As a delimiter: any run of spaces and tabs. */
export const BLANKS = " ";

export interface Dialect {
  readonly delimiter: string;
  /** Quotes and comment marks are ordinary characters, as in Soufflé's facts. */
  readonly isLiteral?: boolean;
}

export interface Row {
  /** Without the empty ones at the end. */
  readonly fields: readonly string[];
  readonly line: number;
  readonly text: string;
  readonly isComment: boolean;
}

export interface Rows {
  /** Empty rows are left out. */
  readonly rows: Row[];
  /** The number of the line after them. */
  readonly line: number;
  /** The text from a quote that is still open, which more text may close. */
  readonly rest: string;
  /** Why `line` cannot be split. */
  readonly fault?: string;
}

export const excerpt = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);

/** Starts a comment between blanks, and is part of a name between other delimiters. */
export const INNER_COMMENT = " # ";
export const UNCLOSED = "a quote is never closed; write a name that holds one in quotes, with its own quote doubled";
const AFTER_QUOTE = "text follows a closing quote; put the whole name in quotes, with its own quotes doubled";
const LINE_END = /\r\n|\r|\n/;
/** `%1` and `//host` are names. */
const COMMENT = /^\s*(?:#|(?:%+|\/\/)(?:\s|$))/;
/** A name in either kind of quotes, with escapes; or else a literal such as `"a b"@en`, or a run with no blank. */
const SPACED_FIELD =
  /"((?:[^"\\]|\\.|""){0,65536})"(?![^ \t])|'([^' \t]* [^']{0,4096})'(?![^ \t])|(?:"[^"]*"[@^])?[^ \t]+/gs;

function spacedFields(text: string): string[] | undefined {
  if (!/["'#]|[^\S \t]/.test(text)) return text.trim().split(/[ \t]+/);
  const fields: string[] = [];
  for (const [written, double, single] of text.matchAll(SPACED_FIELD)) {
    if (written === "#" && fields.length > 1) break;
    if (double === undefined && written[0] === '"' && !written.includes('"', 1)) return undefined;
    const field = double?.replace(/\\(["\\])|"(")/g, "$1$2") ?? single ?? written.trim();
    if (field !== "" || double !== undefined) fields.push(field);
  }
  return fields;
}

function addRow(rows: Row[], fields: string[], line: number, text: string, isComment: boolean): void {
  while (fields.at(-1) === "") fields.pop();
  if (fields.length > 0) rows.push({ fields, line, text, isComment });
}

/** For text in which no quoted field holds a delimiter other than blanks, or a line end. */
export function splitLines(text: string, { delimiter, isLiteral }: Dialect, firstLine: number): Rows {
  const rows: Row[] = [];
  const lines = text.split(LINE_END);
  for (let at = 0; at < lines.length; at++) {
    const written = lines[at];
    if (written === "" || (isLiteral && /^ +$/.test(written))) continue;
    const isComment = !isLiteral && COMMENT.test(written);
    const fields =
      delimiter === BLANKS
        ? (spacedFields(written) ?? (isComment ? [written] : undefined))
        : written.split(delimiter).map((field) => (isLiteral ? field : field.trim()));
    if (!fields) return { rows, line: firstLine + at, rest: "", fault: UNCLOSED };
    addRow(rows, fields, firstLine + at, written, isComment);
  }
  return { rows, line: firstLine + lines.length - 1, rest: "" };
}

const inQuotes = (field: string): string => `"${field.replaceAll('"', '""')}"`;

/** The browser's build brings a Buffer of its own, which needs `__proto__`. Deno has none, but has the real Buffer. */
const loadCsv = () => (typeof Buffer === "function" ? import("csv-parse/sync") : import("csv-parse/browser/esm/sync"));
let csv: Awaited<ReturnType<typeof loadCsv>> | undefined;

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
    // Stray quotes are ordinary characters, but not ones that would swallow the lines between them.
    isBroken = fields.some((field) => LINE_END.test(field) && !written.includes(inQuotes(field)));
    if (isBroken) return;
    const names = fields.map((field) => {
      const name = isGuarded(field) ? field.slice(1) : field;
      if (name === field && field === field.trim()) return field;
      return written.includes(inQuotes(field)) ? name : field.trim();
    });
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
export async function splitCsv(text: string, dialect: Dialect, firstLine: number): Promise<Rows> {
  const strict = await parseCsv(text, dialect, firstLine, false);
  return strict.fault && dialect.delimiter === "\t" ? parseCsv(text, dialect, firstLine, true) : strict;
}

/** Whether quotes in the text may hide delimiters and line ends. */
export const needsCsv = (text: string, { delimiter, isLiteral }: Dialect): boolean =>
  delimiter !== BLANKS && !isLiteral && text.includes('"');

export const splitRows = async (text: string, dialect: Dialect, firstLine: number): Promise<Rows> =>
  (needsCsv(text, dialect) ? splitCsv : splitLines)(text, dialect, firstLine);
