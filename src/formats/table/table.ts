// Edge lists and tables: one edge a row, in columns parted by blanks or a delimiter.
import type { EdgeSink } from "../../graph/assemble.js";
import { CfpqError, located } from "../../support/errors.js";
import type { Reading } from "../reading.js";
import { blockOf, type TextReader } from "../text.js";
import { readBody } from "./body.js";
import { askedDelimiter, chooseDelimiter } from "./delimiter.js";
import { type Layout, layoutOf } from "./layout.js";
import { Loader } from "./loader.js";
import { RowTaker } from "./row-taker.js";
import { type Dialect, type Row, splitRows } from "./rows.js";

/** The first sample of a table. It grows while it leaves a doubt, up to the largest. */
const SAMPLE_LINES = 64;
const SAMPLE_GROWTH = 16;
const LARGEST_SAMPLE = 2 ** 22;

function firstLines(text: string, count: number): string {
  const lineEnds = /[^\r\n](?:\r\n?|\n)/g;
  for (let seen = 0; seen < count; seen++) if (!lineEnds.test(text)) return text;
  return text.slice(0, lineEnds.lastIndex);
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
  // Each sample is judged afresh, and a warning may come up more than once.
  const warnings = new Set<string>();
  const onWarning = (message: string): void => void warnings.add(message);
  const options = { ...given, onWarning, header: given.header ?? (dialect.isLiteral ? false : undefined) };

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

  for (const warning of warnings) given.onWarning?.(warning);
  const { columns, header, firstLine } = layout;
  // Gephi's tables have a column that says so.
  const undirected =
    header &&
    rows.find(({ fields }) =>
      fields.some((field, at) => field === "Undirected" && at !== columns.from && at !== columns.to),
    );
  if (undirected)
    given.onWarning?.(
      located("an edge marked Undirected is read one way only; write (x | ^x) to walk both", {
        file,
        line: undirected.line,
      }),
    );
  const hasSpaces = rows.some(({ fields }) => fields.length >= columns.needed && /(?<!_i) /.test(fields.join()));
  const mayMixBlanks = dialect.delimiter === "\t" && !dialect.isLiteral && !header && !hasSpaces;
  const taker = new RowTaker(builder, layout, options, mayMixBlanks);
  for (const row of rows) if (row.line < firstLine) taker.take(row);
  const lineEnds = /\r\n?|\n|$/g;
  for (let line = 1; line < firstLine; line++) lineEnds.test(text);
  const loader = builder instanceof Loader ? builder : undefined;
  loader?.startTable({ dialect, columns, label, header: header?.text });
  const take = (row: Row): void => taker.take(row);
  await readBody(blockOf(text.slice(lineEnds.lastIndex)), firstLine, reader, { dialect, file, loader, take });
  taker.checkComments();
}
