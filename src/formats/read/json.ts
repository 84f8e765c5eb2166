// JSON: a list of edges, an object that holds one, or JSON Lines with an edge a line.
import type { EdgeSink } from "../../graph/assemble.js";
import { MAX_JSON_BYTES } from "../../graph/limits.js";
import { CfpqError, type Place } from "../../support/errors.js";
import { parseJson } from "../io/parse-json.js";
import { filledLines, type TextReader } from "../io/text.js";
import type { Reading } from "./reading.js";
import { isObject, RecordReader } from "./records.js";
import { namedColumns, roleCount } from "./table/column-names.js";
import { aroundLabel, type Columns, NONE } from "./table/columns.js";
import { labelColumn } from "./table/label-column.js";

/** The arrays that show which item is the label. */
const SAMPLE_EDGES = 1000;

/** A double might not give back a whole number of this many digits as it was written. */
const LONG_DIGITS = /\d{16}/;
const LONG_INTEGER = /^-?[1-9]\d{15,}$/;

/** Not by `replace`, which first lists all of its matches, and runs out of room for those of a large file. */
function withLongIntegersQuoted(text: string): string {
  const tokens = /"|\\.|-?\d[\d.eE+-]*/g;
  const pieces: string[] = [];
  let copied = 0;
  let isInString = false;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    if (token[0] === '"') isInString = !isInString;
    if (isInString || !LONG_INTEGER.test(token[0])) continue;
    pieces.push(text.slice(copied, token.index), token[0]);
    copied = tokens.lastIndex;
  }
  pieces.push(text.slice(copied));
  return pieces.join('"');
}

/** Long integers become strings, and so keep every digit. A fault is reported from the text as it was written. */
function parseEdges(text: string, place: Place): unknown {
  try {
    return JSON.parse(LONG_DIGITS.test(text) ? withLongIntegersQuoted(text) : text);
  } catch {
    return parseJson(text, "bad-graph", place);
  }
}

const isJsonLd = (value: unknown): boolean =>
  isObject(value) && ["@context", "@graph", "@id"].some((key) => key in value);

/** Arrays are `[from, label, to]`, as in the library, unless their values show `[from, to, label]`. */
function orderOf(records: readonly unknown[], { asked, isInFolder, isTerminal }: Reading): Columns | undefined {
  if (asked.order || isInFolder) return undefined;
  const rows = records
    .slice(0, SAMPLE_EDGES)
    .filter((record): record is unknown[] => Array.isArray(record) && record.length >= 3)
    .map((items) => items.slice(0, 3).map((item) => (isObject(item) ? "" : String(item))));
  const column = rows.length === 0 ? NONE : labelColumn(rows, true, isTerminal);
  return column === 2 ? aroundLabel(column) : undefined;
}

/** Cytoscape may list its nodes among its edges. */
const isElementEdge = (element: unknown): boolean =>
  !isObject(element) || !isObject(element.data) || "source" in element.data || "target" in element.data;

/** A list of nodes, or an object with a node under each id. graphology has `key`, and Cytoscape `data.id`. */
function idsOf(nodes: unknown): unknown[] {
  if (!Array.isArray(nodes)) return isObject(nodes) ? Object.keys(nodes) : [];
  return nodes.map((node) => {
    if (!isObject(node)) return node;
    return Array.isArray(node) ? node[0] : (node.id ?? node.key ?? (isObject(node.data) ? node.data.id : undefined));
  });
}

interface Lists {
  readonly edges: unknown[];
  readonly nodeIds: unknown[];
  readonly isUndirected: boolean;
}

/** The edges and nodes in the forms of d3, NetworkX, graphology, Cytoscape and JSON Graph. */
function listsIn(document: unknown): Lists | undefined {
  if (Array.isArray(document)) return { edges: document, nodeIds: [], isUndirected: false };
  if (!isObject(document)) return undefined;
  const { elements, graph } = document;
  const holders = [document, elements, graph].filter(isObject);
  const lists = holders.flatMap((holder) => [holder.edges, holder.links, holder.relationships]);
  const mixed = Array.isArray(elements) ? elements : undefined;
  const edges = lists.find(Array.isArray) ?? mixed?.filter(isElementEdge);
  const nodes = holders.flatMap((holder) => [holder.nodes, holder.vertices]).find(isObject);
  const isUndirected = holders.some(
    ({ directed, options }) => directed === false || (isObject(options) && options.type === "undirected"),
  );
  return edges && { edges, nodeIds: idsOf(nodes ?? mixed?.filter((element) => !isElementEdge(element))), isUndirected };
}

/** A table's rows may come with their header, unless the other rows or the grammar use its words. */
function headerOf(records: readonly unknown[], { asked, header, isTerminal }: Reading): Columns | undefined {
  const [first, ...others] = records.slice(0, SAMPLE_EDGES);
  if (header === false || asked.order || !Array.isArray(first)) return undefined;
  const columns = first.every((name) => typeof name === "string") ? namedColumns(first, asked) : undefined;
  if (!columns || columns.label === NONE) return undefined;
  const words = [columns.from, columns.to, columns.label].map((at) => first[at]);
  const isUsed = isTerminal(first[columns.label]) || others.flat().some((value) => words.includes(value));
  return header || (others.length > 0 && !isUsed && roleCount(first, asked) > 2) ? columns : undefined;
}

/** A reader for the records that start with these, and how many of them are no edges. */
function readerFor(first: readonly unknown[], sink: EdgeSink, reading: Reading): [RecordReader, skipped: number] {
  const named = headerOf(first, reading);
  return [new RecordReader(sink, reading, named ?? orderOf(first, reading)), named ? 1 : 0];
}

/** Whether the first line is an edge by itself. */
function isJsonLines(start: string): boolean {
  const first = /\S[^\r\n]*/.exec(start)?.[0] ?? "";
  if (/^\[\s*[[{\]]|"(?:edges|links|relationships|nodes|elements)"\s*:\s*\[|"@(?:context|graph)"/.test(first))
    return false;
  if (first.length > MAX_JSON_BYTES) return false;
  try {
    return isObject(JSON.parse(first));
  } catch {
    return false;
  }
}

async function readLines(reader: TextReader, sink: EdgeSink, reading: Reading): Promise<void> {
  let records: RecordReader | undefined;
  for (let block = await reader.read(); block; block = await reader.read()) {
    const lines = filledLines(block.text, reader.line);
    const values = lines.map(({ text, line }) => parseEdges(text, { file: reading.file, line }));
    let at = 0;
    if (!records) [records, at] = readerFor(values, sink, reading);
    for (; at < values.length; at++) records.add(values[at], lines[at].line);
  }
}

export async function readJson(reader: TextReader, sink: EdgeSink, reading: Reading): Promise<void> {
  const { file } = reading;
  if (isJsonLines(await reader.peek())) return readLines(reader, sink, reading);
  const text = await reader.readAll(MAX_JSON_BYTES, "write one edge a line, as JSON Lines");
  const document = parseEdges(text, { file });
  if (isJsonLd(Array.isArray(document) ? document[0] : document))
    throw new CfpqError("bad-graph", "JSON-LD is not read; convert it to Turtle or N-Quads", { file });
  const found = listsIn(document);
  if (!found)
    throw new CfpqError("bad-graph", 'expected a list of edges, or an object with one as "edges" or "links"', { file });
  const [records, skipped] = readerFor(found.edges, sink, reading);
  for (let at = skipped; at < found.edges.length; at++) records.add(found.edges[at], undefined, found.isUndirected);
  for (const id of found.nodeIds) records.declare(id);
}
