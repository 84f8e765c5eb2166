// Edge lists: `from to label [index]` or `from label to` on each line.
import { GraphBuilder } from "../graph/builder.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import { type ColumnHints, chooseColumns } from "./columns.js";

export function readEdgeList(text: string, hints: ColumnHints): Graph {
  const rows = text
    .split(/\r\n|\r|\n/)
    .map((line, at) => ({ line: at + 1, fields: line.trim().split(/\s+/) }))
    .filter(({ fields: [first] }) => first !== "" && !first.startsWith("#"));
  for (const { line, fields } of rows)
    if (fields.length < 3 || fields.length > 4) {
      const message = `expected "from to label [index]" or "from label to", but the line has ${fields.length} fields`;
      throw new CfpqError("bad-graph", message, { file: hints.file, line });
    }
  const { from, to, label, index, hasHeader } = chooseColumns(
    rows.map(({ fields }) => fields),
    hints,
  );
  const builder = new GraphBuilder();
  for (const { fields } of rows.slice(hasHeader ? 1 : 0))
    builder.add(fields[from], fields[label], fields[to], fields[index]);
  return builder.build();
}
