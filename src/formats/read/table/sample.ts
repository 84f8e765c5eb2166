// The start of a table, which is read ahead to find its dialect and its layout.
import { CfpqError } from "../../../support/errors.js";
import { filledLines, type TextReader } from "../../io/text.js";
import type { Reading } from "../reading.js";
import { namedColumns } from "./column-names.js";
import { NONE } from "./columns.js";
import { splitRows } from "./csv.js";
import { askedDelimiter, chooseDelimiter } from "./delimiter.js";
import type { Dialect } from "./dialect.js";
import { type Layout, layoutOf } from "./layout.js";
import { COMMENT, type Row } from "./rows.js";
import { singleQuotedDelimiter } from "./single-quotes.js";

/** The first sample of a table. It grows while it leaves a doubt, up to the largest. */
const SAMPLE_LINES = 64;
const SAMPLE_GROWTH = 16;
const LARGEST_SAMPLE = 2 ** 22;
/** Excel's way to name the delimiter. */
const DECLARATION = /^"?sep=([\t ,;|:])"?(?=[\r\n])/i;
/** What NetworkX writes by default. */
const PYTHON_DICTIONARY = /^[^#\r\n{]+[\s,;|]\{'[^'\r\n]*': [^\r\n]*\}$/m;

export interface Sample {
  /** All that has been taken from the reader. */
  readonly text: string;
  readonly dialect: Dialect;
  /** The rows that were looked at. */
  readonly rows: readonly Row[];
  readonly layout: Layout;
}

/** Soufflé's, which are parted by tabs and have no header. */
export const isFactsFile = (file = ""): boolean => /\.facts(?:\.gz)?$/i.test(file);

function firstLines(text: string, count: number): string {
  const lineEnds = /[^\r\n](?:\r\n?|\n)/g;
  for (let seen = 0; seen < count; seen++) if (!lineEnds.test(text)) return text;
  return text.slice(0, lineEnds.lastIndex);
}

/** Without comments, and without a header that names a label. Pairs under `from,to` are what cfpq writes. */
function linesOfEdges(text: string, { asked }: Reading): string[] {
  const lines = filledLines(text, 1).flatMap((line) => (COMMENT.test(line.text) ? [] : line.text));
  const label = namedColumns(lines[0]?.trim().split(/\s*[\s,;|]\s*/) ?? [], asked)?.label ?? NONE;
  return label === NONE ? lines : lines.slice(1);
}

async function dialectOf(text: string, reading: Reading): Promise<Dialect> {
  const { file, delimiter: written = DECLARATION.exec(text)?.[1] } = reading;
  const asked = written === undefined ? undefined : askedDelimiter(written);
  // The comments at the top of a file may be longer than a sample.
  const remarks = /(?:#[^\r\n]*)?[\r\n]+/y;
  let start = 0;
  while (remarks.test(text)) start = remarks.lastIndex;
  const lines = firstLines(text.slice(start).replace(DECLARATION, ""), SAMPLE_LINES);
  if (asked === undefined && isFactsFile(file) && lines.includes("\t")) return { delimiter: "\t", isLiteral: true };
  const quoted = lines.includes("'") ? singleQuotedDelimiter(linesOfEdges(lines, reading), asked) : undefined;
  if (quoted !== undefined) return { delimiter: quoted, isSingleQuoted: true };
  if (asked !== undefined) return { delimiter: asked };
  if (!reading.asked.order && PYTHON_DICTIONARY.test(firstLines(lines, 1).slice(0, 4096))) {
    const message = 'Python dictionaries are not read; write the edges with write_edgelist(G, path, data=["label"])';
    throw new CfpqError("bad-graph", message, { file });
  }
  return { delimiter: await chooseDelimiter(lines, reading) };
}

export async function sampleOf(reader: TextReader, reading: Reading): Promise<Sample> {
  let text = (await reader.read())?.text ?? "";
  const dialect = await dialectOf(text, reading);
  text = text.replace(DECLARATION, "");
  let isEnded = false;
  const readAhead = async (): Promise<void> => {
    for (const wanted = 2 * text.length + 1; text.length < wanted && !isEnded; ) {
      const block = await reader.read();
      isEnded = !block;
      text += block?.text ?? "";
    }
  };
  const header = reading.header ?? (dialect.isLiteral ? false : undefined);
  for (let count = SAMPLE_LINES; ; count *= SAMPLE_GROWTH) {
    while (firstLines(text, count) === text && !isEnded && text.length < LARGEST_SAMPLE) await readAhead();
    const lines = firstLines(text, count);
    const { rows, fault, line } = await splitRows(lines, dialect, 1);
    if (fault) throw new CfpqError("bad-graph", fault, { file: reading.file, line });
    // Only the sample that decides has its warnings passed on.
    const warnings = new Set<string>();
    const layout = layoutOf(rows, lines === text, {
      ...reading,
      header,
      onWarning: (message) => warnings.add(message),
    });
    if (!layout) continue;
    for (const warning of warnings) reading.onWarning?.(warning);
    return { text, dialect, rows, layout };
  }
}
