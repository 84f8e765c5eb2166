// Edge lists and tables: one edge a row, in columns parted by blanks or a delimiter.
import type { EdgeSink } from "../../graph/assemble.js";
import { CfpqError } from "../../support/errors.js";
import type { Reading } from "../reading.js";
import { blockOf, type TextReader } from "../text.js";
import { readBody } from "./body.js";
import { NONE } from "./columns.js";
import { askedDelimiter, chooseDelimiter } from "./delimiter.js";
import { excerpt, type Layout, layoutOf } from "./layout.js";
import { Loader } from "./loader.js";
import { BLANKS, type Dialect, type Row, splitLines, splitRows } from "./rows.js";

/** The first sample of a table. It grows while it leaves a doubt, up to the largest. */
const SAMPLE_LINES = 64;
const SAMPLE_GROWTH = 16;
const LARGEST_SAMPLE = 2 ** 22;
/** This many comments are remembered, in case they prove to be edges. */
const SUSPECT_COMMENTS = 1000;
const NUMBER = /^[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

function firstLines(text: string, count: number): string {
  const lineEnds = /[^\r\n](?:\r\n?|\n)/g;
  for (let seen = 0; seen < count; seen++) if (!lineEnds.test(text)) return text;
  return text.slice(0, lineEnds.lastIndex);
}

/** Makes edges of the rows that the loader leaves, or says what is wrong with them. */
class RowTaker {
  readonly #comments: Row[] = [];

  constructor(
    readonly builder: EdgeSink,
    readonly layout: Layout,
    readonly options: Reading,
    /** No name has been seen to hold a space, so spaces and tabs may be mixed between columns. */
    readonly mayMixBlanks: boolean,
  ) {}

  take(row: Row): void {
    const { columns, header, firstLine } = this.layout;
    if (row.isComment) {
      if (this.#comments.length < SUSPECT_COMMENTS && !this.#faultIn(row.fields)) this.#comments.push(row);
      return;
    }
    if (row.line < firstLine || row.text === header?.text || row.text === "\x1a") return;
    let { fields } = row;
    const fault = this.#faultIn(fields);
    if (fault) {
      if (this.mayMixBlanks) fields = splitLines(row.text, { delimiter: BLANKS }, row.line).rows[0]?.fields ?? [];
      if (this.#faultIn(fields)) this.#fail(fault, row);
    }
    const written = fields[columns.label] ?? this.options.label;
    const [, label = written, index = fields[columns.index] || undefined] = /^(.+_i) (\d+)$/s.exec(written) ?? [];
    this.builder.add(fields[columns.from], label, fields[columns.to], index);
  }

  /** A line that starts with a vertex's name was probably not meant as a comment. */
  checkComments(): void {
    for (const row of this.#comments)
      if (this.builder.hasVertex(row.fields[0]))
        this.#fail(`this looks like a comment, but ${excerpt(row.fields[0])} is a vertex; put the name in quotes`, row);
  }

  #fail(message: string, { line }: Row): never {
    throw new CfpqError("bad-graph", message, { file: this.options.file, line });
  }

  #faultIn(fields: readonly string[]): string | undefined {
    const { columns, header } = this.layout;
    const { needed, width, index, isIndexAssumed } = columns;
    const roles = (["from", "to", "label"] as const).filter((role) => columns[role] !== NONE);
    if (fields.length < needed || fields.length > width) {
      const usual = columns.label === NONE ? '"from to [index]"' : '"from to label [index]" or "from label to"';
      const expected = header
        ? `${header.fields.length} fields as in the header`
        : isIndexAssumed
          ? usual
          : `${width} fields`;
      const isPair = fields.length === 2 && !header && this.builder.edgeCount === 0;
      const cure =
        fields.length > width
          ? "; quote names that hold a delimiter, or skip columns with --columns"
          : isPair
            ? "; for pairs, --columns from,to labels each by the file's name"
            : "";
      return `expected ${expected}, but the line has ${fields.length} field${fields.length === 1 ? "" : "s"}${cure}`;
    }
    const empty = roles.find((role) => fields[columns[role]] === "");
    if (empty) return `the "${empty}" field is empty; fill it in, or remove the row`;
    if (!isIndexAssumed || !fields[index] || NUMBER.test(fields[index])) return undefined;
    const label = fields[columns.label] ?? this.options.label;
    if (label.endsWith("_i")) return undefined;
    return `the last field, ${excerpt(fields[index])}, is no index; quote names that hold a delimiter, or give --columns, with "-" for a column to skip`;
  }
}

async function dialectOf(text: string, options: Reading): Promise<Dialect> {
  if (options.delimiter !== undefined) return { delimiter: askedDelimiter(options.delimiter) };
  // The comments at the top of a file may be longer than a sample.
  const remarks = /(?:#[^\r\n]*)?[\r\n]+/y;
  let start = 0;
  while (remarks.test(text)) start = remarks.lastIndex;
  const sample = firstLines(text.slice(start), SAMPLE_LINES);
  if (/\.facts(?:\.gz)?$/i.test(options.file ?? "") && sample.includes("\t"))
    return { delimiter: "\t", isLiteral: true };
  return { delimiter: await chooseDelimiter(sample, options) };
}

export async function readTable(reader: TextReader, builder: EdgeSink, given: Reading): Promise<void> {
  const { file, label } = given;
  let text = (await reader.read())?.text ?? "";
  // Excel's way to name the delimiter.
  const [declaration = "", declared] = /^"?sep=([\t ,;|:])"?(?=[\r\n])/i.exec(text) ?? [];
  text = text.slice(declaration.length);
  const dialect = await dialectOf(text, { ...given, delimiter: given.delimiter ?? declared });
  const options = dialect.isLiteral ? { ...given, header: given.header ?? false } : given;

  let layout: Layout | undefined;
  let rows: Row[] = [];
  for (let lines = SAMPLE_LINES, isEnded = false; !layout; lines *= SAMPLE_GROWTH) {
    let sample = firstLines(text, lines);
    while (sample === text && !isEnded && text.length < LARGEST_SAMPLE) {
      for (const wanted = 2 * text.length + 1; text.length < wanted && !isEnded; ) {
        const block = await reader.read();
        isEnded = !block;
        text += block?.text ?? "";
      }
      sample = firstLines(text, lines);
    }
    const split = await splitRows(sample, dialect, 1);
    if (split.fault) throw new CfpqError("bad-graph", split.fault, { file, line: split.line });
    rows = split.rows;
    layout = layoutOf(rows, sample === text, options);
  }

  const { columns, header, firstLine } = layout;
  const hasSpaces = rows.some(({ fields }) => fields.length >= columns.needed && /(?<!_i) /.test(fields.join()));
  const mayMixBlanks = dialect.delimiter === "\t" && !dialect.isLiteral && !header && !hasSpaces;
  const taker = new RowTaker(builder, layout, options, mayMixBlanks);
  for (const row of rows) if (row.line < firstLine) taker.take(row);
  const lineEnds = /\r\n?|\n|$/g;
  for (let line = 1; line < firstLine; line++) lineEnds.test(text);
  const loader = builder instanceof Loader ? builder : undefined;
  loader?.startTable({ dialect, columns, label, header: header?.text });
  const take = (row: Row): void => taker.take(row);
  await readBody(blockOf(text.slice(lineEnds.lastIndex)), Math.max(firstLine, 1), reader, {
    dialect,
    file,
    loader,
    take,
  });
  taker.checkComments();
}
