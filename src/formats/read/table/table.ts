// Edge lists and tables: one edge a row, in columns parted by blanks or a delimiter.
import type { EdgeSink } from "../../../graph/assemble.js";
import { blockOf, type TextReader } from "../../io/text.js";
import { type Reading, spareLabel } from "../reading.js";
import { readBody } from "./body.js";
import { warnOfSigns } from "./cautions.js";
import { Loader } from "./loader.js";
import { RowTaker } from "./row-taker.js";
import type { Row } from "./rows.js";
import { sampleOf } from "./sample.js";

function fromLine(text: string, firstLine: number): string {
  const lineEnds = /\r\n?|\n|$/g;
  for (let line = 1; line < firstLine; line++) lineEnds.test(text);
  return text.slice(lineEnds.lastIndex);
}

export async function readTable(reader: TextReader, sink: EdgeSink, given: Reading): Promise<void> {
  const sample = await sampleOf(reader, given);
  const reading = { ...given, label: given.label ?? spareLabel(given) };
  const { file, label } = reading;
  const { text, dialect, rows, layout } = sample;
  const { header, firstLine } = layout;
  warnOfSigns(rows, layout, reading);

  const taker = new RowTaker(sink, sample, reading);
  const loader = sink instanceof Loader ? sink : undefined;
  let plain = taker.plainColumns;
  const startLoader = (): void => loader?.startTable({ dialect, columns: plain, label, header: header?.text });
  const take = (row: Row): void => {
    taker.take(row);
    if (plain === taker.plainColumns) return;
    plain = taker.plainColumns;
    startLoader();
  };
  startLoader();
  for (const row of rows) if (row.line < firstLine) take(row);
  await readBody(blockOf(fromLine(text, firstLine)), firstLine, reader, { dialect, file, loader, take });
  taker.checkComments();
}
