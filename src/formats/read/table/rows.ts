// Splits the lines of a table into fields. wasm/loader/scan.ts is the fast path for plain ones, and must agree.
import { BLANKS, type Dialect } from "./dialect.js";
import { singleQuotedFields } from "./single-quotes.js";

export interface Row {
  /** Without the empty ones at the end. */
  readonly fields: readonly string[];
  /** With them. */
  readonly width: number;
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
const LINE_END = /\r\n|\r|\n/;
/** `%1` and `//host` are names. */
export const COMMENT = /^\s*(?:#|(?:%+|\/\/)(?:\s|$))/;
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

/** Undefined if a quote is not closed. */
function fieldsOf(line: string, { delimiter, isLiteral, isSingleQuoted }: Dialect): string[] | undefined {
  if (isSingleQuoted) return singleQuotedFields(line, delimiter)?.fields;
  if (delimiter === BLANKS) return spacedFields(line);
  return line.split(delimiter).map((field) => (isLiteral ? field : field.trim()));
}

export function addRow(rows: Row[], fields: string[], line: number, text: string, isComment: boolean): void {
  const width = fields.length;
  while (fields.at(-1) === "") fields.pop();
  if (fields.length > 0) rows.push({ fields, width, line, text, isComment });
}

/** For text in which no quoted field holds a delimiter other than blanks, or a line end. */
export function splitLines(text: string, dialect: Dialect, firstLine: number): Rows {
  const { isLiteral } = dialect;
  const rows: Row[] = [];
  const lines = text.split(LINE_END);
  for (let at = 0; at < lines.length; at++) {
    const written = lines[at];
    if (written === "" || (isLiteral && /^ +$/.test(written))) continue;
    const isComment = !isLiteral && COMMENT.test(written);
    const fields = fieldsOf(written, dialect) ?? (isComment ? [written] : undefined);
    if (!fields) return { rows, line: firstLine + at, rest: "", fault: UNCLOSED };
    addRow(rows, fields, firstLine + at, written, isComment);
  }
  return { rows, line: firstLine + lines.length - 1, rest: "" };
}
