// The formats in which a graph's edges are written. Each is read back as the same edges, whatever the names.
import type { Graph, NamedEdge } from "../../graph/graph.js";
import { quotedCell, tableCell } from "./pairs.js";

export const EDGE_FORMATS = ["tsv", "csv", "jsonl", "dot"] as const;
export type EdgeFormat = (typeof EDGE_FORMATS)[number];

/** With named keys, no reader has to guess which item is the label. */
export const edgeObject = ([from, label, to, index]: NamedEdge): object => ({ from, label, to, index });

/** A backslash is an escape only before a quote or the end of a line. */
const dotName = (name: string): string => `"${name.replace(/\\+(?=["\r\n]|$)/g, "$&$&").replaceAll('"', '\\"')}"`;

function* dotLines(graph: Graph): Generator<string> {
  yield "digraph {\n";
  for (const [from, label, to, index] of graph.edges()) {
    const indexed = index === undefined ? "" : ` index=${dotName(index)}`;
    yield `  ${dotName(from)} -> ${dotName(to)} [label=${dotName(label)}${indexed}]\n`;
  }
  yield "}\n";
}

function hasIndexColumn(graph: Graph): boolean {
  if (graph.parts.edges.index.length > 0) for (const edge of graph.edges()) if (edge.length > 3) return true;
  return false;
}

/** The header spares a reader from guessing the order of the columns. */
function* tableLines(graph: Graph, format: "tsv" | "csv"): Generator<string> {
  const between = format === "csv" ? "," : "\t";
  // Names that start with an apostrophe could make the table look like one in single quotes.
  const cell = (name: string): string => (name.startsWith("'") ? quotedCell(name) : tableCell(name, format));
  const isIndexed = hasIndexColumn(graph);
  yield `${["from", "label", "to", ...(isIndexed ? ["index"] : [])].join(between)}\n`;
  for (const [from, label, to, index] of graph.edges()) {
    const last = isIndexed ? between + (index === undefined ? "" : cell(index)) : "";
    yield `${cell(from)}${between}${cell(label)}${between}${cell(to)}${last}\n`;
  }
}

export function* graphLines(graph: Graph, format: EdgeFormat): Generator<string> {
  if (format === "jsonl") for (const edge of graph.edges()) yield `${JSON.stringify(edgeObject(edge))}\n`;
  else yield* format === "dot" ? dotLines(graph) : tableLines(graph, format);
}
