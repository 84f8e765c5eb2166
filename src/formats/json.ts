// JSON: a list of edges, an object that holds one, or JSON Lines with an edge a line.
import type { EdgeSink } from "../graph/assemble.js";
import { CfpqError } from "../support/errors.js";
import type { Reading } from "./reading.js";
import { isObject, RecordReader } from "./records.js";
import { aroundLabel, type Columns, labelColumn, NONE } from "./table/columns.js";
import { countLineEnds, type TextReader } from "./text.js";

/** Parsed JSON takes up to twenty times its text, and must fit Node's default heap. JSON Lines has no limit. */
const MAX_JSON_BYTES = 2 ** 27;
/** The arrays that show which item is the label. */
const SAMPLE_EDGES = 1000;
/** A string, or a number that a double might not give back as written. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

function parseJson(text: string, file: string | undefined, firstLine: number): unknown {
  try {
    const value = JSON.parse(text);
    if (!/\d{16}/.test(text)) return value;
    return JSON.parse(text.replace(TOKEN, (token) => (/^-?\d{16,}$/.test(token) ? `"${token}"` : token)));
  } catch (cause) {
    const { message } = cause as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const isOneLine = !/[\r\n]/.test(text);
    const line = position || isOneLine ? firstLine + countLineEnds(text.slice(0, Number(position ?? 0))) : undefined;
    const reason = message.replace(/(?: in JSON)? at position.*| is not valid JSON$/s, "").replace(/\s+/g, " ");
    throw new CfpqError("bad-graph", `not valid JSON: ${reason}`, { file, line, cause });
  }
}

/** Arrays are `[from, label, to]`, as in the library, unless their values show `[from, to, label]`. */
function orderOf(records: readonly unknown[], { asked, label, isTerminal }: Reading): Columns | undefined {
  if (asked.order || label !== undefined) return undefined;
  const rows = records
    .slice(0, SAMPLE_EDGES)
    .filter((record): record is unknown[] => Array.isArray(record) && record.length >= 3)
    .map((items) => items.slice(0, 3).map((item) => (isObject(item) ? "" : String(item))));
  const column = rows.length === 0 ? NONE : labelColumn(rows, true, isTerminal);
  return column === 2 ? aroundLabel(column) : undefined;
}

/** The list of edges in the forms of d3, NetworkX, graphology, Cytoscape and JSON Graph. */
function edgesIn(document: unknown): { edges: unknown[]; isUndirected: boolean } | undefined {
  if (Array.isArray(document)) return { edges: document, isUndirected: false };
  if (!isObject(document)) return undefined;
  for (const holder of [document, document.elements, document.graph].filter(isObject)) {
    const edges = [holder.edges, holder.links, holder.relationships].find(Array.isArray);
    const isUndirected =
      holder.directed === false || (isObject(holder.options) && holder.options.type === "undirected");
    if (edges) return { edges, isUndirected };
  }
  return undefined;
}

/** Whether the first line is an edge by itself. */
function isJsonLines(start: string): boolean {
  const first = /\S[^\r\n]*/.exec(start)?.[0] ?? "";
  if (/^\[\s*[[{\]]|"(?:edges|links|relationships)"\s*:\s*\[|"@(?:context|graph)"/.test(first)) return false;
  try {
    return isObject(JSON.parse(first));
  } catch {
    return false;
  }
}

async function readLines(reader: TextReader, builder: EdgeSink, reading: Reading): Promise<void> {
  let records: RecordReader | undefined;
  for (let block = await reader.read(); block; block = await reader.read()) {
    const values = block.text
      .split(/\r\n|\r|\n/)
      .map((text, at) => (text.trim() === "" ? undefined : parseJson(text, reading.file, reader.line + at)));
    records ??= new RecordReader(builder, reading, orderOf(values, reading));
    for (const [at, value] of values.entries()) if (value !== undefined) records.add(value, reader.line + at);
  }
}

export async function readJson(reader: TextReader, builder: EdgeSink, reading: Reading): Promise<void> {
  const { file } = reading;
  if (isJsonLines(await reader.peek())) return readLines(reader, builder, reading);
  const text = await reader.readAll(MAX_JSON_BYTES, "write one edge a line, as JSON Lines");
  const found = /"@(?:context|graph|id)"\s*:/.test(text) ? "JSON-LD" : edgesIn(parseJson(text, file, 1));
  if (found === "JSON-LD")
    throw new CfpqError("bad-graph", "JSON-LD is not read; convert it to Turtle or N-Quads", { file });
  if (!found)
    throw new CfpqError("bad-graph", 'expected a list of edges, or an object with one as "edges" or "links"', { file });
  const records = new RecordReader(builder, reading, orderOf(found.edges, reading));
  for (const edge of found.edges) records.add(edge, undefined, found.isUndirected);
}
