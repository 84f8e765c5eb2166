// The vertices that a folder's list of nodes declares. It is read after the edges, whose vertices show its column of ids.
import type { EdgeSink } from "../../../graph/assemble.js";
import { blockOf, type TextReader } from "../../io/text.js";
import type { Reading } from "../reading.js";
import { readBody } from "../table/body.js";
import { splitRows } from "../table/csv.js";
import { askedDelimiter } from "../table/delimiter.js";
import { BLANKS, type Dialect } from "../table/dialect.js";
import type { Row } from "../table/rows.js";
import { isFactsFile } from "../table/sample.js";
import { firstLinesOf, NODE_KEY } from "./shape.js";

const HEADING = /^(?:(?:node|vertex)s?[ _]?)?(?:id|key|name|index|idx)?$/i;

function dialectOf(lines: readonly string[], sink: EdgeSink, { file, delimiter }: Reading): Dialect {
  if (delimiter !== undefined) return { delimiter: askedDelimiter(delimiter) };
  if (isFactsFile(file)) return { delimiter: "\t", isLiteral: true };
  // A list of one column may have names with spaces and commas in them.
  if (lines.some((line) => sink.hasVertex(line))) return { delimiter: "\t" };
  return { delimiter: [..."\t;,|"].find((mark) => lines.every((line) => line.includes(mark))) ?? BLANKS };
}

export async function readNodeList(reader: TextReader, sink: EdgeSink, reading: Reading): Promise<void> {
  const lines = firstLinesOf(await reader.peek());
  const dialect = dialectOf(lines, sink, reading);
  const { rows } = await splitRows(lines.join("\n"), dialect, 1);
  const names = rows[0]?.fields ?? [];
  const vertexCounts = names.map((_, at) => rows.filter(({ fields }) => sink.hasVertex(fields[at] ?? "")).length);
  const column = Math.max(0, vertexCounts.indexOf(Math.max(...vertexCounts)));
  const heading = names[column] ?? "";
  let isHeaderNext = reading.header ?? (!dialect.isLiteral && (HEADING.test(heading) || NODE_KEY.test(heading)));
  const take = ({ fields, isComment }: Row): void => {
    if (isComment) return;
    if (!isHeaderNext && fields[column]) reading.declared.add(fields[column]);
    isHeaderNext = false;
  };
  await readBody(blockOf(""), 1, reader, { dialect, file: reading.file, take });
}
